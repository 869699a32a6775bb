using System.CommandLine;
using Ceibo.Benchmarks.Planning;
using Ceibo.Planning;
using Ceibo.Planning.Input;
using Ceibo.TestSupport;
using static Ceibo.Benchmarks.Planning.PlanTimer;

namespace Ceibo.Benchmarks;

/// <summary>How few devices the planner needs, how long it takes, and how that grows with the area.</summary>
internal sealed class PlanBenchmark : IBenchmark
{
    private const int MostDevices = 36;
    private const double MostSeconds = 30;
    private const double MostGrowth = 15;

    public Command Build()
    {
        var seeds = new Option<uint>("--seeds") { Description = "Plans of the 25 ha square.", DefaultValueFactory = _ => 5 };
        var command = new Command("plan", "Devices and time on the study's area, on concave areas and on ten times the area.") { seeds };
        command.SetAction(result => Run((int)Math.Clamp(result.GetValue(seeds), 1, 1000)) ? 0 : 1);
        return command;
    }

    private static bool Run(int seeds)
    {
        Console.WriteLine(PlanTimer.Titles);
        var square = Sites.Request(Sites.Square(Sites.StudySideM));
        var squares = Enumerable.Range(1, seeds).Select(seed => Measure("Square", square with { Seed = seed })).ToList();
        Measure("Square, 95% links", square with { Limits = new LimitChoice { Reliability = 0.95 }.Over(new RadioLimits()) });
        Measure("L", Sites.Request(Sites.Ell));
        Measure("Horseshoe", Sites.Request(Sites.Horseshoe));
        Measure("Around a lake", Sites.Request(Sites.Lake));

        // Eleven hops of 75 m do not reach the corners of the large square, so both sizes get longer links.
        var longer = new RadioLimits { LinkMaxM = 100 };
        var small = Measure("Square", square with { Limits = longer });
        var large = Measure("Ten times", Sites.Request(Sites.Square(Sites.StudySideM * Math.Sqrt(10))) with { Limits = longer });
        var growth = large.CpuSeconds / small.CpuSeconds;
        Console.WriteLine($"Ten times the area takes {growth:0.0} times the CPU time.");

        // CPU time is judged, because it bounds the elapsed time on an idle machine and does not depend on the load.
        Console.WriteLine(
            $"Targets: at most {MostDevices} devices and {MostSeconds} s on the square; at most {MostGrowth} times the time.");
        return squares.TrueForAll(run => run.Plan.Devices.Count <= MostDevices && run.CpuSeconds < MostSeconds) && growth <= MostGrowth;
    }
}
