using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Ceibo.Contracts;
using Ceibo.Outbox;

namespace Ceibo.Simulation.Faults;

/// <summary>
/// The record that a gateway is judged by, kept outside it: what crossed the serial line, what was accepted, what
/// reached the flash and the broker, and what the clock said. Ages leave out the time that the gateway was frozen.
/// </summary>
internal sealed class Books
{
    private readonly GatewayRig _rig;
    private readonly FaultyFlash _flash;
    private readonly Dictionary<byte[], long> _offeredMs = [];
    private readonly HashSet<ulong> _senders;
    private long _frozenMs;

    public Books(GatewayRig rig, FaultyFlash flash, FaultyBroker broker)
    {
        _rig = rig;
        _flash = flash;
        rig.Started += Begin;
        rig.Broker.Published += Receive;
        broker.Offered += payload => _offeredMs.TryAdd(payload, AwakeMs);
        flash.Failed += () => LastFlashFailureMs = AwakeMs;
        flash.RecordWritten += (id, isConfirmed) => Written[id] = isConfirmed || Written.GetValueOrDefault(id);
        _senders = [.. rig.Mesh.Nodes.Select(node => node.Address64)];
        rig.Ports.Serial = new LineTap(rig.Ports.Serial, _senders, mark => Heard.Add((mark, AwakeMs, Boots[^1])));
    }

    public List<Boot> Boots { get; } = [];

    public List<Entry> Accepted { get; } = [];

    public List<(string Mark, long AwakeMs, Boot Boot)> Heard { get; } = [];

    /// <summary>The events that reached the flash whole, and whether the write reported success.</summary>
    public Dictionary<long, bool> Written { get; } = [];

    /// <summary>Every event as the broker took it, repeats included.</summary>
    public List<Arrival> Arrivals { get; } = [];

    public long LastFlashFailureMs { get; private set; } = long.MinValue;

    public int RottenRecords { get; set; }

    public long AwakeMs => _rig.NowMs - _frozenMs;

    public static long IdOf(JsonNode stamped) => ((long)stamped["boot"]! << 32) | (long)stamped["seq"]!;

    public static string Show(long id) => $"(boot {id >> 32}, seq {id & int.MaxValue})";

    /// <summary>The gateway ignores what a radio sends after it has been told to leave.</summary>
    public void StopListeningTo(string address) => _senders.Remove(Convert.ToUInt64(address, 16));

    public void Freeze(int durationMs)
    {
        _rig.Freeze(TimeSpan.FromMilliseconds(durationMs));
        _frozenMs += durationMs;
    }

    /// <summary>Takes down what the wall clock now says, if it is a time at all.</summary>
    public void NoteClock()
    {
        if (_rig.Clock.UnixMs > VirtualClock.Epoch.AddYears(-4).ToUnixTimeMilliseconds())
        {
            Boots[^1].Clock.Add((AwakeMs, _rig.Clock.UnixMs - _rig.NowMs));
        }
    }

    public void EndBoot(bool isCut)
    {
        if (Boots is [.., { EndMs: long.MaxValue } boot])
        {
            (boot.EndMs, boot.WasCut, boot.LastFlashFailureMs) = (AwakeMs, isCut, LastFlashFailureMs);
        }
    }

    private void Begin(Gateway gateway)
    {
        EndBoot(isCut: false);
        var boot = new Boot(Boots.Count, gateway.Delivery.Boot, AwakeMs) { HadFaultyFlash = LastFlashFailureMs == AwakeMs };
        Boots.Add(boot);
        NoteClock();
        gateway.Delivery.Events.Accepted = (kind, accepted) => Accepted.Add(new Entry(accepted.Id, kind, boot, _rig.NowMs, AwakeMs)
        {
            Text = kind == EventKind.Alarm ? Encoding.UTF8.GetString(accepted.Body) : LineTap.MarkIn(accepted.Body),
            WasCutShort = _flash.IsPowerCut,
        });
    }

    private void Receive(Publication publication)
    {
        string topic = publication.Topic[_rig.Prefix.Length..];
        EventKind? kind = topic == "alarms" ? EventKind.Alarm
            : topic == "range-test/result" ? EventKind.Result
            : topic.EndsWith("/reading", StringComparison.Ordinal) ? EventKind.Reading
            : null;
        if (kind is not null || topic == "loss")
        {
            long? unixMs = (string?)publication["time"] is { } time
                ? DateTimeOffset.Parse(time, CultureInfo.InvariantCulture).ToUnixTimeMilliseconds()
                : null;
            Arrivals.Add(
                new Arrival(IdOf(publication.Json), kind, unixMs, publication, _offeredMs[publication.Payload], LastFlashFailureMs));
        }
    }

    internal sealed record Boot(int Index, int Number, long StartMs)
    {
        /// <summary>Each setting of the wall clock, as its lead over the mesh's time.</summary>
        public List<(long AwakeMs, long OffsetMs)> Clock { get; } = [];

        public bool HadFaultyFlash { get; init; }

        public long EndMs { get; set; } = long.MaxValue;

        public bool WasCut { get; set; }

        public long LastFlashFailureMs { get; set; } = long.MinValue;
    }

    internal sealed record Entry(long Id, EventKind Kind, Boot Boot, long MeshMs, long AwakeMs)
    {
        /// <summary>A reading's mark, or an alarm's stored form.</summary>
        public string? Text { get; init; }

        /// <summary>The power went before the outbox had taken it, so it may arrive but need not.</summary>
        public bool WasCutShort { get; init; }

        public override string ToString() => $"{Kind} {Show(Id)}, accepted at {MeshMs} ms,";
    }

    /// <summary>A loss report has no <paramref name="Kind"/>.</summary>
    internal sealed record Arrival(long Id, EventKind? Kind, long? UnixMs, Publication Message, long SentMs, long LastFlashFailureMs);
}
