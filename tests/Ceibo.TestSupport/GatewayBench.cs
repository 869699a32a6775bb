using System.Text.Json.Nodes;
using Ceibo.Emulator;

namespace Ceibo.TestSupport;

/// <summary>
/// Everything around <c>ceibo run</c>: Mosquitto, a subscriber, and the study's five emulated nodes behind a
/// pseudo-terminal. Change <see cref="Config"/> before starting the gateway.
/// </summary>
internal sealed class GatewayBench : IDisposable
{
    public const string Prefix = "ceibo/prosperina/";
    public const string Readings = Prefix + "nodes/+/reading";

    private readonly Stack<IDisposable> parts = new();

    private GatewayBench() => Folder = Own(new TempFolder());

    public TempFolder Folder { get; }

    public Mosquitto Broker { get; private set; } = null!;

    public PseudoTerminalPair Terminals { get; private set; } = null!;

    public WiredMesh Radio { get; private set; } = null!;

    public TopicRecorder Topics { get; private set; } = null!;

    public JsonObject Config { get; private set; } = null!;

    public static async Task<GatewayBench> StartAsync(int sampleIntervalMs = 1000)
    {
        var bench = new GatewayBench();
        try
        {
            var scenario = Scenarios.Study() with { SampleIntervalMs = sampleIntervalMs };
            bench.Broker = bench.Own(await Mosquitto.StartAsync());
            bench.Terminals = bench.Own(await PseudoTerminalPair.StartAsync());
            bench.Radio = bench.Own(new WiredMesh(new EmulatedMesh(scenario, options: MeshOptions.Calm()), bench.Terminals.RadioPath));
            bench.Config = scenario.Config("127.0.0.1", bench.Broker.Port);
            await bench.SubscribeAfreshAsync();
            return bench;
        }
        catch
        {
            bench.Dispose();
            throw;
        }
    }

    /// <summary>Replaces <see cref="Topics"/> with a new subscriber, which knows only what is retained.</summary>
    public async Task SubscribeAfreshAsync() => Topics = Own(await TopicRecorder.StartAsync(Broker.Address));

    public ChildProcess StartGateway(params string[] moreArguments) => Own(CeiboProcess.Start(
        [
            "run", "--config", Folder.Write("gateway.json", Config.ToJsonString()), "--port", Terminals.HostPath, "--data",
            Folder.PathOf("data"), .. moreArguments,
        ]));

    public Task<RecordedMessage> WaitForRadioAsync(string state = "ready") =>
        Topics.WaitForAsync(Prefix + "health", health => health.Json.GetProperty("radio").GetProperty("state").GetString() == state);

    public void Dispose()
    {
        while (parts.TryPop(out var part))
        {
            part.Dispose();
        }
    }

    private T Own<T>(T part)
        where T : IDisposable
    {
        parts.Push(part);
        return part;
    }
}
