using System.CommandLine;
using Ceibo.Config;
using Ceibo.Emulator;
using Ceibo.Outbox;
using Ceibo.Simulation;
using Ceibo.Simulation.Faults;

namespace Ceibo.Benchmarks.Delivery;

/// <summary>
/// Room and wear on a model of the board's volume, with 41 emulated nodes that each report three values every five minutes.
/// </summary>
internal sealed class StorageBenchmark : IBenchmark
{
    private const int Sensors = 41;
    private const int IntervalMs = 300_000;
    private const int Hours = 72;
    private const int Readings = Sensors * Hours * (3_600_000 / IntervalMs);
    private const int LargeBudgetKb = 1536;
    private const int SmallVolumeBlocks = 256 * 1024 / BlockVolume.BlockBytes;
    private const int LargeVolumeBlocks = 2048 * 1024 / BlockVolume.BlockBytes;

    public Command Build()
    {
        var command = new Command("storage", "Measures the flash that an outage of 72 hours takes, and the wear of a year.");
        command.SetAction(_ => HoldsThreeDays() & FitsSmallVolume() & Wear(isOnline: true) & Wear(isOnline: false) ? 0 : 1);
        return command;
    }

    private static bool HoldsThreeDays()
    {
        var (rig, volume) = Site(LargeVolumeBlocks);
        rig.Configure($$"""{ "limits": { "outbox_kb": {{LargeBudgetKb}} } }""");
        int accepted = 0;
        int delivered = 0;
        rig.Started += gateway => gateway.Delivery.Events.Accepted = (kind, _) => accepted += kind == EventKind.Reading ? 1 : 0;
        rig.Broker.Published += publication => delivered += publication.Topic.EndsWith("/reading", StringComparison.Ordinal) ? 1 : 0;
        rig.Broker.GoDown();

        // A sample that the mesh drops must not flatter the figure.
        rig.RunUntil(() => accepted >= Readings, limitSeconds: 2 * Hours * 3600);
        rig.Gateway!.Flush();
        string[] files = Array.FindAll(rig.Files.List(), name => name.StartsWith("readings-", StringComparison.Ordinal));
        Console.WriteLine(
            $"{Hours} hours offline: {accepted:N0} readings in {files.Sum(rig.Files.Length):N0} bytes, which take {files.Length} blocks "
                + $"or {files.Length * BlockVolume.BlockBytes:N0} bytes");
        Console.WriteLine(
            $"  with alarms: {volume.PeakOutboxFiles * 4:N0} KB of a budget of {LargeBudgetKb:N0} KB; whole volume: "
                + $"{volume.PeakBlocks} of {LargeVolumeBlocks} blocks");
        Console.WriteLine($"  erases at this rate: {PerYear(volume.Erases, rig):N0} a year");
        rig.Broker.GoUp();
        rig.RunUntil(() => rig.Gateway.Delivery.Events.Depth == 0);
        Console.WriteLine($"  replayed: {delivered:N0} of {accepted:N0}");
        return delivered == accepted;
    }

    private static bool FitsSmallVolume()
    {
        var (rig, volume) = Site(SmallVolumeBlocks);
        rig.Configure(
            """
            { "rules": [ { "name": "warm", "sensor": "temperature", "above": 0,
                           "message": "Every node raises this alarm and keeps it raised." } ] }
            """);
        rig.Broker.GoDown();
        rig.RunUntil(() => rig.Gateway?.Delivery.Events.Ledger.Totals[(int)LossReason.Evicted] > 0, limitSeconds: Hours * 3600);
        double hoursHeld = rig.NowMs / 3_600_000.0;
        rig.Run(TimeSpan.FromHours(24));
        Console.WriteLine(
            $"Default budget of {new LimitConfig().OutboxKb} KB, with an alarm raised on every node: "
                + $"first eviction after {hoursHeld:F1} hours");
        Console.WriteLine($"  whole volume: at most {volume.PeakBlocks} of {SmallVolumeBlocks} blocks; writes refused: {volume.Refusals}");
        return volume.Refusals == 0;
    }

    private static bool Wear(bool isOnline)
    {
        var (rig, volume) = Site(SmallVolumeBlocks);
        int turningBlocks = SmallVolumeBlocks - volume.UsedBlocks;
        if (!isOnline)
        {
            rig.Broker.GoDown();
        }

        rig.Run(TimeSpan.FromHours(Hours));
        long erases = PerYear(volume.Erases, rig);
        Console.WriteLine(
            $"A year {(isOnline ? "online" : "offline")}, from {Hours} hours: {PerYear(volume.Changes, rig):N0} writes and deletes, "
                + $"{erases:N0} erases, {erases / turningBlocks:N0} for each of {turningBlocks} blocks");
        return volume.Refusals == 0;
    }

    private static long PerYear(long count, GatewayRig rig) => (long)(count * (TimeSpan.FromDays(365).TotalMilliseconds / rig.NowMs));

    private static (GatewayRig Rig, BlockVolume Volume) Site(int blocks)
    {
        var rig = new GatewayRig(Scenarios.Forest(Sensors + 1, seed: 1) with { SampleIntervalMs = IntervalMs }).LongRun();
        foreach (var node in rig.Mesh.Nodes)
        {
            // The supply voltage would be a fourth value.
            node.Settings.Preset("V+", 0);
        }

        var volume = new BlockVolume(rig.Files) { CapacityBlocks = blocks };
        rig.Ports.Files = volume;

        // What else a board keeps there: the config, three PEM files, and the runtime's network settings.
        volume.Write("config.json", rig.InstalledConfig!, rig.InstalledConfig!.Length);
        foreach (string name in (string[])["ca.pem", "cert.pem", "key.pem", "con_1.sys", "con_2.sys"])
        {
            volume.Write(name, new byte[2000], 2000);
        }

        return (rig, volume);
    }
}
