using Ceibo.Config;
using Ceibo.Emulator;

namespace Ceibo.Simulation;

/// <summary>A drop on one link. <paramref name="Samples"/> is null when no alarm came.</summary>
internal sealed record DropResult(string Link, int? Samples, bool Cleared, List<Publication> OtherAlarms);

/// <summary>A router's death. <paramref name="Seconds"/> is null when no alarm named it.</summary>
internal sealed record DeathResult(double? Seconds, List<Publication> OfflineAlarms);

/// <summary>
/// Faults on the emulated 42-node forest with the default config, one after another, judged only by what reaches the broker.
/// The scatter is 4.5 dB and the daily swing ±2 dB.
/// </summary>
internal sealed class ForestTrials
{
    private const int ProbeIntervalMs = 120_000;
    private const int MostDropRounds = 90;

    private readonly Random _random;
    private readonly List<Publication> _events;

    public ForestTrials(int seed, MeshOptions? options = null)
    {
        _random = new Random(seed);
        Rig = new GatewayRig(Scenarios.Forest(42, seed), seed, options).LongRun(250);
        _events = Rig.Collect("alarms");
    }

    public GatewayRig Rig { get; }

    public TimeSpan LongestPause { get; init; } = TimeSpan.FromHours(3);

    /// <summary>Leaves the mesh alone, and returns the alarms raised.</summary>
    public List<Publication> Quiet(TimeSpan duration) => RaisedDuring(() => Rig.Run(duration));

    /// <summary>
    /// Whether the emulator's own figures bear an alarm out. Chance leaves some forests with a link or a corner that is weak from the
    /// start.
    /// </summary>
    public bool IsTrue(Publication alarm)
    {
        var limits = new AlarmConfig();
        bool IsWeak(EmulatedLink link) => link.SilentSinceMs is not null || link.LastLqi < limits.WeakLqi;
        var subject = ((string)alarm["subject"]!).Split('/');
        switch ((string?)alarm["kind"])
        {
            case "low_margin" or "weak_lqi":
                var link = Rig.Mesh.Link(Rig.Mesh.Node(subject[0]), Rig.Mesh.Node(subject[1]));
                return (string?)alarm["kind"] == "weak_lqi"
                    ? IsWeak(link)
                    : link.BaseDbm - link.To.Family.SensitivityDbm < limits.LowMarginDb;
            case "no_redundancy":
                var dependents = alarm["evidence"]!["dependents"]!.AsArray().Select(address => Rig.Mesh.Node((string)address!)).ToList();
                return dependents.SelectMany(node => node.Links)
                    .All(way => dependents.Contains(way.To) || way.To.Address == subject[0] || IsWeak(way));
            default:
                return false;
        }
    }

    /// <summary>Takes 10 dB off the link that a random router uses at this moment, and mends it after the alarm.</summary>
    public DropResult Drop()
    {
        Pause();
        var link = Pick(node => node.Uplink is not null).Uplink!;
        string[] subjects = [$"{link.From.Address}/{link.To.Address}", $"{link.To.Address}/{link.From.Address}"];
        bool IsIt(Publication alarm) => (string?)alarm["kind"] == "degraded" && subjects.Contains((string?)alarm["subject"]);

        // The coordinator's register is read for other links too, so only the router's end is counted.
        int readings = 0;
        void Count(DbRecord answer) => readings += answer.Radio == link.From && answer.From == link.To ? 1 : 0;
        Rig.Mesh.Truth.DbAnswered += Count;

        long startMs = Rig.NowMs;
        int? samples = null;
        bool cleared = false;
        var raised = RaisedDuring(() =>
        {
            Rig.Mesh.Attenuate(link.From, link.To, 10);
            if (Await("raised", IsIt, TimeSpan.FromMilliseconds(MostDropRounds * ProbeIntervalMs)))
            {
                // A round in which the link gave no reading counts as a sample too.
                samples = Math.Max(readings, (int)Math.Ceiling((Rig.NowMs - startMs) / (double)ProbeIntervalMs));
            }

            Rig.Mesh.Truth.DbAnswered -= Count;
            Rig.Mesh.Attenuate(link.From, link.To, 0);
            cleared = samples is not null && Await("cleared", IsIt, TimeSpan.FromHours(24));
        });
        return new DropResult($"{link} at {link.BaseDbm:F1} dBm", samples, cleared, raised.FindAll(alarm => !IsIt(alarm)));
    }

    /// <summary>Switches off a random router that relays for others, for 20 minutes.</summary>
    public DeathResult Kill()
    {
        Pause();
        var router = Pick(node => Rig.Mesh.Nodes.Any(other => other.Uplink?.To == node));
        long startMs = Rig.NowMs;
        var offline = RaisedDuring(() =>
        {
            router.Kill();
            Rig.RunMinutes(20);
            router.Revive();
            Rig.RunMinutes(10);
        }).FindAll(alarm => (string?)alarm["kind"] is "node_offline" or "mesh_silent");
        return new DeathResult((offline.Find(alarm => (string?)alarm["subject"] == router.Address)?.TimeMs - startMs) / 1000.0, offline);
    }

    /// <summary>Takes 8 dB off every link at once, and returns the alarms raised during the rain and for as long after.</summary>
    public List<Publication> Rain(TimeSpan duration)
    {
        Pause();
        return RaisedDuring(() =>
        {
            Rig.Mesh.RainDb = 8;
            Rig.Run(duration);
            Rig.Mesh.RainDb = 0;
            Rig.Run(duration);
        });
    }

    // Spreads the faults over the hours of the day and the phases of the probe round.
    private void Pause() => Rig.RunSeconds(_random.Next(1800, (int)LongestPause.TotalSeconds));

    private EmulatedNode Pick(Func<EmulatedNode, bool> suits)
    {
        var routers = Rig.Mesh.Nodes.Skip(1).Where(suits).ToList();
        return routers[_random.Next(routers.Count)];
    }

    private bool Await(string state, Predicate<Publication> wanted, TimeSpan limit)
    {
        int next = _events.Count;
        return Rig.TryRunUntil(Arrived, limit);

        bool Arrived()
        {
            while (next < _events.Count && !((string?)_events[next]["state"] == state && wanted(_events[next])))
            {
                next++;
            }

            return next < _events.Count;
        }
    }

    private List<Publication> RaisedDuring(Action run)
    {
        int first = _events.Count;
        run();
        return _events[first..].FindAll(alarm => (string?)alarm["state"] == "raised");
    }
}
