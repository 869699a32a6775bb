using System.CommandLine;
using System.Diagnostics;
using Ceibo.TestSupport;

namespace Ceibo.Benchmarks.Loads;

/// <summary>
/// <c>ceibo run</c> with its default limits, given samples as fast as a pseudo-terminal takes them, which is far
/// faster than any radio. Each sample carries its own number, so a loss cannot hide behind a duplicate.
/// </summary>
internal sealed class BurstBenchmark : IBenchmark
{
    private const int Samples = 20_000;

    // 100 samples from each, which is under the default limit of 120 a minute.
    private const int Nodes = 200;

    public Command Build()
    {
        var command = new Command("burst", $"{Samples:N0} samples at once, through a pseudo-terminal and ceibo run to Mosquitto.");
        command.SetAction((_, _) => RunAsync());
        return command;
    }

    private static async Task<int> RunAsync()
    {
        using var bench = await GatewayBench.StartAsync(sampleIntervalMs: 0);
        var gateway = bench.StartGateway();
        await bench.WaitForRadioAsync();
        using var subscriber = await TopicRecorder.StartAsync(bench.Broker.Address, GatewayBench.Readings);
        byte[] burst = [.. Enumerable.Range(0, Samples).SelectMany(number => NumberedSample.Frame(number, Nodes))];

        var sentAt = DateTimeOffset.UtcNow;
        bench.Radio.SendRaw(burst);
        await subscriber.WaitForQuietAsync(TimeSpan.FromSeconds(5));

        var readings = subscriber.On(GatewayBench.Readings);
        var numbers = readings.ConvertAll(NumberedSample.NumberOf);
        var lost = Enumerable.Range(0, Samples).Except(numbers).Count();
        var seconds = (readings[^1].ReceivedAt - sentAt).TotalSeconds;
        using var process = Process.GetProcessById(gateway.Id);
        Console.WriteLine($"{Samples} samples from {Nodes} nodes: {lost} lost, {numbers.Count - numbers.Distinct().Count()} twice, "
            + $"{numbers.Zip(numbers.Skip(1)).Count(pair => pair.First > pair.Second)} out of order");
        Console.WriteLine($"The last arrived after {seconds:F1} s: {readings.Count / seconds:F0} readings a second");
        Console.WriteLine($"The gateway used {process.TotalProcessorTime.TotalSeconds:F1} s of processor time, its start included, "
            + $"and at most {process.PeakWorkingSet64 >> 20} MB");
        return lost == 0 ? 0 : 1;
    }
}
