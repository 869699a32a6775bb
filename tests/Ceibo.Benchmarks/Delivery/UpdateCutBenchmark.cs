using System.CommandLine;
using Ceibo.Simulation.Updates;

namespace Ceibo.Benchmarks.Delivery;

internal sealed class UpdateCutBenchmark : IBenchmark
{
    public Command Build()
    {
        var seeds = Counts.AtLeast(1, "--seeds", "In how many ways to tear each write.", 5);
        var command = new Command("update-cuts", "Cuts the power at every write of an update, and of each kind of rollback.") { seeds };
        command.SetAction(result => Run(result.GetValue(seeds)));
        return command;
    }

    // A broken guarantee ends it with an exception that names the seed and the write.
    private static void Run(int seeds)
    {
        int total = 0;
        foreach (var fault in Enum.GetValues<BuildFault>())
        {
            foreach (bool isSecondUpdate in (bool[])[false, true])
            {
                int cuts = Enumerable.Range(1, seeds).Sum(seed => UpdateCuts.Run(fault, isSecondUpdate, seed));
                Console.WriteLine($"{cuts,6:N0} cuts  fault {fault}, into slot {(isSecondUpdate ? 'a' : 'b')}");
                total += cuts;
            }
        }

        Console.WriteLine($"{total,6:N0} cuts in all. No guarantee was broken.");
    }
}
