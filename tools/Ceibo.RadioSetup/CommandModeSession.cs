using System.Text;

namespace Ceibo.RadioSetup;

/// <summary>Commands as lines of text, which is all that a radio in transparent mode takes.</summary>
internal sealed class CommandModeSession : AtSession
{
    // The factory's guard time is one second on each side of +++.
    private const int GuardMs = 1200;
    private const int ShortAnswerMs = 300;

    private CommandModeSession(BenchLine line)
        : base(line)
    {
    }

    public static CommandModeSession? Enter(BenchLine line)
    {
        var session = new CommandModeSession(line);
        line.Wait(GuardMs);

        // A radio that an interrupted run left in command mode ignores +++, but answers a bare AT.
        return session.AnswersOk("+++", GuardMs + ShortAnswerMs) || session.AnswersOk("\rAT\r", ShortAnswerMs) ? session : null;
    }

    public override string? Query(string command)
    {
        var answer = Ask(command, "");
        return command == NameCommand ? answer : answer.Length > 0 && answer.All(char.IsAsciiHexDigit) ? WithoutLeadingZeros(answer) : null;
    }

    public override bool Run(string command, string value = "") => Ask(command, value) == "OK";

    public override void Apply() => AnswersOk("ATCN\r", AnswerMs);

    public override void Leave() => Apply();

    private bool AnswersOk(string text, int waitMs)
    {
        var heard = "";
        Line.Write(Encoding.ASCII.GetBytes(text));
        return Line.ReadUntil(next => (heard = heard[Math.Max(0, heard.Length - 2)..] + (char)next) == "OK\r", waitMs);
    }

    private string Ask(string command, string value)
    {
        var answer = new StringBuilder();
        Line.Write(Encoding.ASCII.GetBytes($"AT{command}{value}\r"));
        return Line.ReadUntil(next => answer.Append((char)next)[^1] == '\r', AnswerMs)
            ? answer.ToString().TrimEnd('\r')
            : throw Silence(command);
    }
}
