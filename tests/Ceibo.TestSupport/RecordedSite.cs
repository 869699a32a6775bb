using Ceibo.Cli.Calibrate;
using Ceibo.Emulator;
using Ceibo.Simulation;
using Ceibo.Station;
using Ceibo.Station.Recording;
using Ceibo.Station.Storage;
using Ceibo.Survey.Refitting;

namespace Ceibo.TestSupport;

/// <summary>An emulated site under the real gateway logic, whose nodes and links go into a station's real store.</summary>
internal sealed class RecordedSite : IDisposable
{
    private static readonly long EpochMs = VirtualClock.Epoch.ToUnixTimeMilliseconds();

    private readonly TempFolder folder = new();
    private readonly List<Arrival> arrivals = [];
    private readonly Store store;

    public RecordedSite(Scenario scenario, int seed, MeshOptions options)
    {
        store = Store.Open(new StoreAddress.Folder(Data));
        Rig = new GatewayRig(scenario, seed, options).LongRun(pollIntervalMs: 250);
        Rig.Broker.Published += message =>
        {
            if (Publication.Matches("ceibo/+/links/#", message.Topic) || Publication.Matches("ceibo/+/nodes/+/info", message.Topic))
            {
                arrivals.Add(new Arrival(message.Topic, message.Payload, EpochMs + message.TimeMs, Retained: false));
            }
        };
    }

    public GatewayRig Rig { get; }

    /// <summary>The folder of the history.</summary>
    public string Data => folder.PathOf("data");

    /// <summary>Runs on, and returns the period that this took.</summary>
    public Period Run(int hours)
    {
        var fromMs = EpochMs + Rig.NowMs;
        Rig.Run(TimeSpan.FromHours(hours));
        new Recorder(store).Record(arrivals);
        arrivals.Clear();
        return new Period(fromMs, EpochMs + Rig.NowMs);
    }

    public List<MeshLink> Links(Period period) => StoredLinks.Read(store, period, gateway: null);

    public void Dispose()
    {
        store.Dispose();
        folder.Dispose();
    }
}
