using System.CommandLine;
using Ceibo.Simulation.Faults;

namespace Ceibo.Benchmarks.Delivery;

internal sealed class FaultBenchmark : IBenchmark
{
    public Command Build()
    {
        var schedules = Counts.AtLeast(1, "--schedules", "How many seeds to run.", 1000);
        var seed = new Option<int>("--seed") { Description = "The first seed.", DefaultValueFactory = _ => 1 };
        var command = new Command("faults", "Runs the gateway through seeded schedules of faults, and accounts for every event.")
        {
            schedules, seed,
        };
        command.SetAction(result => Run(result.GetValue(seed), result.GetValue(schedules)));
        return command;
    }

    private static int Run(int firstSeed, int schedules)
    {
        var tally = new Tally();
        int failures = 0;
        for (int i = 0; i < schedules; i++)
        {
            try
            {
                FaultSchedule.Run(firstSeed + i, tally);
            }
            catch (BrokenGuaranteeException error)
            {
                failures++;
                Console.Error.WriteLine(error.Message);
            }
        }

        foreach (var (name, count) in tally.Counts)
        {
            Console.WriteLine($"{count,12:N0}  {name}");
        }

        Console.WriteLine(
            failures == 0
                ? "No guarantee was broken."
                : $"{failures} of {schedules} schedules failed. Run one again with --schedules 1 --seed N.");
        return failures == 0 ? 0 : 1;
    }
}
