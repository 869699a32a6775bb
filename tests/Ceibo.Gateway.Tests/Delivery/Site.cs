using Ceibo.Contracts;
using Ceibo.Delivery;
using Ceibo.Emulator;
using Ceibo.Json;
using Ceibo.Sensors;
using Ceibo.Simulation;
using Ceibo.Simulation.Faults;

namespace Ceibo.Tests.Delivery;

/// <summary>A gateway whose flash and uplink can fail, on a mesh that sends only what the test tells it to.</summary>
internal sealed class Site
{
    /// <summary>The kind of the tests' alarms. No monitor knows it, so none confirms or clears it.</summary>
    public const string Kind = "smoke";

    /// <summary>With its framing a reading takes 64 bytes, so this many fill a file.</summary>
    public const int ReadingsPerFile = 64;

    public static readonly AlarmKind Smoke = AlarmKind.OfRule(Kind, Severity.Critical);

    private const int TextBytes = 33;

    private int _readings;

    public Site(int budgetKb = 128, int seed = 1)
    {
        Rig = new GatewayRig(Scenarios.Study() with { SampleIntervalMs = 0 }, seed, MeshOptions.Calm()) { PollIntervalMs = 100 };
        Rig.Configure($$"""{ "limits": { "outbox_kb": {{budgetKb}}, "readings_per_minute": 60000 } }""");
        Volume = new BlockVolume(Rig.Files);
        Rig.Ports.Files = Flash = new FaultyFlash(Volume, new Random(seed));
        Rig.Ports.Broker = Uplink = new FaultyBroker(Rig.Broker, () => Rig.NowMs, new Random(seed)) { IsPowerCut = () => Flash.IsPowerCut };
    }

    public GatewayRig Rig { get; }

    public BlockVolume Volume { get; }

    public FaultyFlash Flash { get; }

    public FaultyBroker Uplink { get; }

    public DeliveryStage Stage => Rig.Gateway!.Delivery;

    /// <summary>The numbers of the readings that the broker has taken, in order and with repeats.</summary>
    public List<int> Delivered => Rig.Readings().ConvertAll(reading => int.Parse(((string)reading["text"]!).Split(' ')[1], provider: null));

    public List<Simulation.Publication> Losses => Rig.Published("loss");

    /// <summary>The tests' alarms as <c>state subject</c>, each event once.</summary>
    public string[] Announced =>
        [
            .. Rig.Published("alarms")
            .Where(alarm => (string?)alarm["kind"] == Kind)
            .DistinctBy(alarm => Books.IdOf(alarm.Json))
            .Select(alarm => $"{alarm["state"]} {alarm["subject"]}"),
        ];

    public string[] Active =>
        [.. Rig.ActiveAlarms().Where(alarm => (string?)alarm["kind"] == Kind).Select(alarm => (string)alarm["subject"]!)];

    public static List<int> Numbers(int first, int last) => [.. Enumerable.Range(first, last - first + 1)];

    public Site Online()
    {
        Rig.RunSeconds(5);
        return this;
    }

    public Site Offline()
    {
        Rig.Broker.GoDown();
        return Online();
    }

    /// <summary>Hands numbered readings straight to the outbox, which is far quicker than the mesh can carry them.</summary>
    public void AddReadings(int count, string node = Scenarios.R1)
    {
        for (int i = 0; i < count; i++)
        {
            byte[] address = BitConverter.GetBytes(Convert.ToInt64(node, 16));
            Stage.Events.AddReading([.. address, ReadingRecord.DataFormat, .. LineTap.Mark(++_readings, TextBytes)], Rig.Clock.MonotonicMs);
        }
    }

    public void SendReadingByRadio() => Rig.Mesh.Node(Scenarios.R2).SendSerial(LineTap.Mark(++_readings, TextBytes));

    public bool Raise(string subject, string severity = Severity.Critical) =>
        Stage.Alarms.Raise(Smoke, subject, "Go and look.", null, Rig.Clock.MonotonicMs, severity);

    public void Clear(string subject) => Stage.Alarms.Clear(Smoke, subject, "It is over.", Rig.Clock.MonotonicMs);

    public void AddResult(int paddingBytes = 0) =>
        Stage.Events.AddRangeTestResult(new JsonFields().Text("name", new string('x', paddingBytes)), Rig.Clock.MonotonicMs);

    public void CutPower()
    {
        Rig.PowerOff();
        Flash.IsPowerCut = false;
        Flash.CutAtChange = 0;
        Rig.PowerOn();
        Rig.RunSeconds(0.1);
    }

    /// <summary>Brings the uplink back, and runs until everything has been delivered.</summary>
    public void CatchUp()
    {
        Rig.Broker.GoUp();
        Rig.RunUntil(() =>
            Rig.Gateway?.Delivery is { Uplink.IsConnected: true, Events: { IsOpen: true, Depth: 0, Ledger.Losses.Count: 0 } });
        Rig.RunSeconds(3);
    }

    public string[] Files(string start) => Array.FindAll(Rig.Files.List(), name => name.StartsWith(start, StringComparison.Ordinal));

    public void FlipBit(string name, int at)
    {
        byte[] bytes = Rig.Files.Read(name)!;
        bytes[at] ^= 0x10;
        Rig.Files.Write(name, bytes, bytes.Length);
    }

    public long Counter(string name) => (long)Rig.NextHealth()["counters"]![name]!;

    public string[] LossLines() => [.. Losses.Select(loss => $"{loss["count"]} {loss["kind"]} {loss["reason"]}")];
}
