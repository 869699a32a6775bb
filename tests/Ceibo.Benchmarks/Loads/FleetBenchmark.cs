using System.CommandLine;
using System.Diagnostics;
using Ceibo.Emulator;
using Ceibo.TestSupport;

namespace Ceibo.Benchmarks.Loads;

/// <summary>
/// Fifty gateways on one Mosquitto, with a subscriber that counts their readings and an operator who uses <c>ceibo watch</c> meanwhile.
/// </summary>
internal sealed class FleetBenchmark : IBenchmark
{
    private const int Gateways = 50;
    private const int NodesEach = 42;
    private const int SampleIntervalMs = 10_000;
    private const int SampleForMs = 90_000;
    private const string Readings = "ceibo/+/nodes/+/reading";

    public Command Build()
    {
        var command = new Command("fleet", $"{Gateways} emulated gateways on one Mosquitto, with ceibo watch open in Chromium.");
        command.SetAction((_, _) => RunAsync());
        return command;
    }

    private static async Task<int> RunAsync()
    {
        using var folder = new TempFolder();
        using var broker = await Mosquitto.StartAsync();
        using var subscriber = await TopicRecorder.StartAsync(broker.Address, Readings);
        using var watch = CeiboProcess.Start("watch", "--broker", $"{broker.Address}", "--http-port", "0");
        var url = (await watch.WaitForTextAsync(@"^http://\S+")).Value;
        var fleet = Enumerable.Range(1, Gateways)
            .Select(
                seed => new FleetGateway(
                    Scenarios.Forest(NodesEach, seed) with { Name = $"site-{seed:00}", SampleIntervalMs = SampleIntervalMs },
                    seed,
                    SampleForMs))
            .ToList();

        using var stop = new CancellationTokenSource();
        var running = Task.WhenAll(fleet.Select(gateway => gateway.RunAsync(broker.Port, folder.Path, stop.Token)));
        bool usable;
        try
        {
            var sampling = Task.Delay(SampleForMs);
            await Task.Delay(3 * SampleIntervalMs);
            usable = await OperatorVisit.RunAsync(url, fleet, NodesEach);
            await sampling;
            await subscriber.WaitForQuietAsync(TimeSpan.FromMilliseconds(SampleIntervalMs));
        }
        finally
        {
            await stop.CancelAsync();
            await running;
        }

        using var watchProcess = Process.GetProcessById(watch.Id);
        Console.WriteLine(
            $"ceibo watch used {watchProcess.TotalProcessorTime.TotalSeconds:F1} s of processor time and at most "
                + $"{watchProcess.PeakWorkingSet64 >> 20} MB");
        return ReportDelivery(fleet, subscriber) && usable ? 0 : 1;
    }

    private static bool ReportDelivery(List<FleetGateway> fleet, TopicRecorder subscriber)
    {
        var all = subscriber.On(Readings);
        var once = all.DistinctBy(reading => (reading.Topic, reading.Field("boot"), reading.Field("seq"))).ToList();
        var byGateway = once.ToLookup(reading => reading.Topic.Split('/')[1]);
        var delaysMs = once.Select(reading => (reading.ReceivedAt - reading.Time).TotalMilliseconds).Order().ToList();
        var wrong = fleet.Where(gateway => byGateway[gateway.Name].Count() != gateway.SamplesSent).ToList();

        Console.WriteLine(
            $"{Gateways} gateways of {NodesEach} nodes for {SampleForMs / 1000} s: "
                + $"{fleet.Sum(gateway => gateway.SamplesSent)} samples sent, "
            + $"{once.Count} readings received, {all.Count - once.Count} twice");
        Console.WriteLine(
            $"From a reading's time to the subscriber: median {delaysMs[delaysMs.Count / 2]:F0} ms, 99th percentile "
                + $"{delaysMs[delaysMs.Count * 99 / 100]:F0} ms");
        wrong.ForEach(gateway => Console.WriteLine(
            $"{gateway.Name} delivered {byGateway[gateway.Name].Count()} of {gateway.SamplesSent}; "
                + $"{gateway.BytesOverflowed} bytes overflowed its serial buffer"));
        return wrong.Count == 0;
    }
}
