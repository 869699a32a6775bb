using System.CommandLine;
using Ceibo.Benchmarks.Delivery;
using Ceibo.Emulator;
using Ceibo.Propagation;
using Ceibo.Survey.Refitting;
using Ceibo.TestSupport;

namespace Ceibo.Benchmarks;

/// <summary>How often a refit's intervals hold the truth of an emulated forest, and how far off a plain fit is.</summary>
internal sealed class RefitBenchmark : IBenchmark
{
    private const double WetLossDb = 5;

    private static readonly LeeModel Truth = new(exponent: 3.2, offsetDb: 32);

    public Command Build()
    {
        var seeds = Counts.AtLeast(1, "--seeds", "How many forests.", 40);
        var firstSeed = Counts.AtLeast(1, "--first-seed", "The seed of the first.", 1);
        var nodes = Counts.AtLeast(7, "--nodes", "In each forest.", 42);
        var hours = Counts.AtLeast(1, "--hours", "Of each period.", 1);
        var windy = new Option<bool>("--windy") { Description = "Slow fading of 6 dB." };
        var beacons = new Option<bool>("--beacons") { Description = "Neighbours' beacons overwrite DB, which spoils inferred RSSI." };
        var command = new Command("refit", "Coverage and bias of a refit from the history.")
        {
            seeds, firstSeed, nodes, hours, windy, beacons,
        };
        command.SetAction(parsed =>
        {
            // A daily swing or a shower would move the truth of so short a period.
            MeshOptions Options() => new()
            {
                DailySwingDb = 0,
                SlowFadingSigmaDb = parsed.GetValue(windy) ? 6 : 0,
                LinkStatusOverwritesDb = parsed.GetValue(beacons),
            };
            Print([.. Enumerable.Range(parsed.GetValue(firstSeed), parsed.GetValue(seeds))
                .Select(seed => Run(parsed.GetValue(nodes), parsed.GetValue(hours), seed, Options()))]);
        });
        return command;
    }

    private static Comparison Run(int nodes, int hours, int seed, MeshOptions options)
    {
        using var site = new RecordedSite(Scenarios.Forest(nodes, seed) with { Model = Truth }, seed, options);
        var dry = site.Run(hours);
        site.Rig.Mesh.RainDb = WetLossDb;

        // The gateway's running means take this long to forget the dry weather.
        site.Run(hours: 1);
        var wet = site.Run(hours);
        return new Comparison(
            new Refit($"dry seed {seed}", site.Links(dry), new RefitSettings()),
            new Refit($"wet seed {seed}", site.Links(wet), new RefitSettings()));
    }

    private static void Print(List<Comparison> runs)
    {
        Console.WriteLine($"{"",-16}{"covered",10}{"bias",8}{"RMSE",8}{"± stated",10}{"plain bias",12}");
        foreach (var (name, lossDb, refits) in new[]
        {
            ("dry", 0, runs.ConvertAll(run => run.First)), ("wet", WetLossDb, runs.ConvertAll(run => run.Second)),
        })
        {
            Row($"{name} exponent", refits.ConvertAll(refit => (refit.Exponent, Truth.Exponent, refit.Plain?.Exponent)));
            Row($"{name} power", refits.ConvertAll(refit =>
                (refit.PowerDbm(refit.ReferenceM), Truth.ExpectedDbm(refit.ReferenceM) - lossDb, refit.Plain?.ReferenceDbm)));
        }

        Row("exponent change", runs.ConvertAll(run => (run.Exponent!, 0.0, run.Second.Plain?.Exponent - run.First.Plain?.Exponent)));
        Row("power change", runs.ConvertAll(run =>
            (run.PowerDb, -WetLossDb, run.Second.Plain?.ReferenceDbm - run.First.Plain?.ReferenceDbm)));
    }

    private static void Row(string name, List<(Estimate Fit, double Truth, double? Plain)> trials)
    {
        var errors = trials.ConvertAll(trial => trial.Fit.Value - trial.Truth);
        var covered = trials.Count(trial => Math.Abs(trial.Fit.Value - trial.Truth) <= trial.Fit.HalfWidth);
        Console.WriteLine(
            $"{name,-16}{$"{covered}/{trials.Count}",10}{errors.Average(),8:0.00}{Math.Sqrt(errors.Average(error => error * error)),8:0.00}"
            + $"{trials.Average(trial => trial.Fit.HalfWidth),10:0.00}{trials.Average(trial => trial.Plain - trial.Truth),12:0.00}");
    }
}
