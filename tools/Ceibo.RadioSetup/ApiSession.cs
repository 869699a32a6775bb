using System.Text;
using Ceibo.XBee;

namespace Ceibo.RadioSetup;

/// <summary>Commands as API frames. They are queued frames, so that the radio keeps its speed and its network until all are in.</summary>
internal sealed class ApiSession(BenchLine line, int apiMode) : AtSession(line)
{
    private const int Attempts = 2;
    private const int ProbeRoundTripBytes = 18;
    private const int ApplyMs = 500;

    private readonly FrameWriter writer = new();
    private readonly FrameReader reader = new(apiMode);
    private readonly ApiFrame reply = new();
    private int frameId;

    /// <summary>Asks for AP. Neither that frame nor its answer holds a byte that needs escaping, so one probe finds both modes.</summary>
    public static ApiSession? Probe(BenchLine line, int waitMs)
    {
        var probe = new ApiSession(line, Framing.EscapedMode);
        var answered = probe.Exchange(FrameType.QueuedCommand, "AP", [], waitMs + line.TravelMs(ProbeRoundTripBytes));
        return answered && probe.reply.HasValue ? new ApiSession(line, probe.reply.Value) { frameId = probe.frameId } : null;
    }

    public override string? Query(string command)
    {
        if (!Run(command))
        {
            return null;
        }

        var value = reply.Data.AsSpan(reply.Offset, reply.Count);
        return command == NameCommand ? Encoding.Latin1.GetString(value) : WithoutLeadingZeros(Convert.ToHexString(value));
    }

    public override bool Run(string command, string value = "")
    {
        var bytes = command == NameCommand
            ? Encoding.ASCII.GetBytes(value)
            : Convert.FromHexString(value.Length % 2 == 0 ? value : '0' + value);
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            if (Exchange(FrameType.QueuedCommand, command, bytes, AnswerMs))
            {
                return reply.Status == Zigbee.Ok;
            }
        }

        throw Silence(command);
    }

    public override void Apply() => Exchange(FrameType.Command, "AC", [], ApplyMs);

    public override void Leave()
    {
        // API mode has no state to leave.
    }

    private bool Exchange(int type, string command, byte[] value, int waitMs)
    {
        frameId = (frameId % byte.MaxValue) + 1;
        var request = new ApiFrame { Type = type, FrameId = frameId, Command = (command[0] << 8) | command[1] };
        request.SetPayload(value);
        var length = writer.Write(request, reader.ApiMode);
        Line.Write(writer.Wire[..length]);
        return Line.ReadUntil(Take, waitMs) || FindReply(request, quiet: true);

        bool Take(byte next)
        {
            reader.MakeRoom();
            reader.Buffer[reader.End++] = next;
            return FindReply(request, quiet: false);
        }
    }

    // A radio that is in a network puts its traffic between the answers.
    private bool FindReply(ApiFrame request, bool quiet)
    {
        for (int length; (length = reader.Next(quiet)) > 0;)
        {
            if (FrameParser.Parse(reader.Body, length, reply) == ParseResult.Parsed
                && reply.Type == FrameType.CommandResponse && reply.FrameId == request.FrameId && reply.Command == request.Command)
            {
                return true;
            }
        }

        return false;
    }
}
