using System.CommandLine;
using Ceibo.Emulator;
using Ceibo.Outbox;
using Ceibo.Simulation;
using Ceibo.Simulation.Faults;

namespace Ceibo.Benchmarks.Delivery;

/// <summary>One gateway on an emulated forest for a year without a restart, with the same troubles every week.</summary>
internal sealed class YearBenchmark : IBenchmark
{
    private const int WeeksPerRow = 4;
    private const double MaxGrowthPercent = 2;

    public Command Build()
    {
        var weeks = Counts.AtLeast(2 * WeeksPerRow, "--weeks", "How long to run.", 53);
        var nodes = Counts.AtLeast(2, "--nodes", "The size of the mesh.", 42);
        var command = new Command("year", "Looks for growing memory and leaked frame ids in an emulated year.") { weeks, nodes };
        command.SetAction(result => Run(result.GetValue(weeks), result.GetValue(nodes)));
        return command;
    }

    private static int Run(int weeks, int nodes)
    {
        var rig = new GatewayRig(Scenarios.Forest(nodes, seed: 1) with { SampleIntervalMs = 300_000 }).LongRun(pollIntervalMs: 2000);
        rig.Configure("""{ "rules": [ { "name": "intrusion", "sensor": "motion", "edge": "rising" } ] }""");
        long accepted = 0;
        long delivered = 0;
        List<int> idsInUse = [];
        rig.Started += gateway => gateway.Delivery.Events.Accepted = (_, _) => accepted++;
        rig.Broker.Published += publication =>
        {
            string topic = publication.Topic[rig.Prefix.Length..];
            delivered += topic is "alarms" or "range-test/result" || topic.EndsWith("/reading", StringComparison.Ordinal) ? 1 : 0;
            if (topic == "health")
            {
                idsInUse.Add((int)publication["counters"]!["frame_ids_in_use"]!);
            }
        };

        List<Footprint> weights = [];
        int leakedIds = 0;
        Console.WriteLine("week      events  objects    bytes  flash bytes  frame ids  grew most");
        for (int week = 1; week <= weeks; week++)
        {
            idsInUse.Clear();
            RunWeek(rig, week);
            var weight = new Footprint(rig.Gateway!);
            weights.Add(weight);

            // An id that is never given back would keep the count above zero for good.
            leakedIds = idsInUse.TakeLast(60).Min();
            if (week % WeeksPerRow == 1 || week == weeks)
            {
                Console.WriteLine(
                    $"{week,4} {accepted,11:N0} {weight.Objects,8:N0} {weight.Bytes,8:N0} {rig.Files.TotalBytes,12:N0}  {idsInUse.Min()} "
                        + $"to {idsInUse.Max(),-3} {MostGrown(weights[Math.Max(0, week - 1 - WeeksPerRow)], weight)}");
            }
        }

        // The tables fill up at first, as rare routes are seen, so the comparison is with the middle of the run.
        EventOutbox outbox = rig.Gateway!.Delivery.Events;
        rig.RunUntil(() => outbox.Depth == 0);
        double growthPercent = (100 * weights.TakeLast(WeeksPerRow).Average(weight => weight.Bytes)
            / weights.Take(weeks / 2).TakeLast(WeeksPerRow).Average(weight => weight.Bytes)) - 100;
        long lost = outbox.Ledger.Totals.Sum();
        Console.WriteLine(
            $"Memory grew {growthPercent:F2}% over the second half (limit {MaxGrowthPercent}%). Frame ids leaked: {leakedIds}. Restarts: "
                + $"{rig.Board.Restarts}.");
        Console.WriteLine($"Events: {accepted:N0} accepted, {delivered:N0} delivered, {lost:N0} reported lost in the long outages.");
        return growthPercent <= MaxGrowthPercent && leakedIds == 0 && rig.Board.Restarts == 0 && delivered + lost == accepted
            ? 0
            : 1;
    }

    private static string MostGrown(Footprint before, Footprint after)
    {
        var grown = after.Parts.Counts.Select(part => (Name: part.Key, Bytes: part.Value - before.Parts[part.Key]))
            .Where(part => part.Bytes > 0);
        return string.Join(", ", grown.OrderByDescending(part => part.Bytes).Take(3).Select(part => $"{part.Name} +{part.Bytes}"));
    }

    private static void RunWeek(GatewayRig rig, int week)
    {
        long endMs = rig.NowMs + (long)TimeSpan.FromDays(7).TotalMilliseconds;
        var router = rig.Mesh.Nodes[1 + (week * 7 % (rig.Mesh.Nodes.Count - 1))];
        rig.Run(TimeSpan.FromHours(24));
        router.Kill();
        rig.Run(TimeSpan.FromHours(6));
        rig.Request("range-test", $$"""{"node":"{{router.Address}}","count":5,"transaction":{{week}}}""");
        rig.RunMinutes(10);
        router.Revive();
        router.Rejoin();
        rig.Mesh.RainDb = 5;
        rig.Mesh.Options.LineNoiseChance = 0.001;
        rig.Run(TimeSpan.FromHours(6));
        rig.Mesh.RainDb = rig.Mesh.Options.LineNoiseChance = 0;
        rig.Mesh.ResetCoordinator();
        rig.Broker.GoDown();
        router.Pins.Pulse(Provisioning.MotionPin, 5000);
        rig.Run(TimeSpan.FromHours(10));
        rig.Broker.GoUp();
        rig.Mesh.HangCoordinator();
        rig.Clock.Step(TimeSpan.FromSeconds(week % 2 == 0 ? 30 : -30));
        rig.Run(TimeSpan.FromHours(2));
        rig.Request("range-test", $$"""{"node":"{{router.Address}}","count":20}""");
        rig.Run(TimeSpan.FromMilliseconds(endMs - rig.NowMs));
    }
}
