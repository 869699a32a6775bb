using System.CommandLine;
using Ceibo.Emulator;
using Ceibo.Simulation;

namespace Ceibo.Benchmarks;

/// <summary>What a long run on the emulator costs. Processor time, so that a busy machine distorts it less.</summary>
internal sealed class EmulatorBenchmark : IBenchmark
{
    private const int Nodes = 42;
    private const int Days = 5;

    public Command Build()
    {
        var command = new Command("emulator", $"Processor time for one emulated day of the gateway and a {Nodes}-node forest.");
        command.SetAction(_ =>
        {
            // The first day pays for the compiler's warm-up and for learning the mesh.
            var rig = new GatewayRig(Scenarios.Forest(Nodes, 1)).LongRun().Run(TimeSpan.FromDays(1));
            var seconds = Enumerable.Range(0, Days).Select(_ => SecondsForOneDay(rig)).Order().ToList();
            Console.WriteLine(
                $"One emulated day: median {seconds[Days / 2]:F2} s, from {seconds[0]:F2} to {seconds[^1]:F2} s over {Days} days.");
        });
        return command;
    }

    private static double SecondsForOneDay(GatewayRig rig)
    {
        var before = Environment.CpuUsage.TotalTime;
        rig.Run(TimeSpan.FromDays(1));
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }
}
