using System.CommandLine;
using Ceibo.Simulation;

namespace Ceibo.Benchmarks;

/// <summary>How often the alarms cry wolf and how fast they find a fault, on the emulated 42-node forest.</summary>
internal sealed class AlarmBenchmark : IBenchmark
{
    private const int DaysPerMonth = 30;

    public Command Build()
    {
        var firstSeed = new Option<int>("--first-seed")
        {
            Description = "Seeds below 3000 were used for tuning.",
            DefaultValueFactory = _ => 3001,
        };
        var seeds = new Option<int>("--seeds") { Description = "Forests to run.", DefaultValueFactory = _ => 10 };
        var days = new Option<int>("--days")
        {
            Description = "Days without a fault in each forest, from its first start.",
            DefaultValueFactory = _ => DaysPerMonth,
        };
        var faults = new Option<int>("--faults")
        {
            Description = "Drops, and dead routers, in each forest. It rains a fifth as often.",
            DefaultValueFactory = _ => 20,
        };
        var verbose = new Option<bool>("--verbose")
        {
            Description = "Print each alarm that was not wanted, and each drop that was found late.",
        };
        var command = new Command("alarms", "False alarms, time to detect a fault, and monitoring's airtime.")
        {
            firstSeed, seeds, days, faults, verbose,
        };
        foreach (var count in new[] { seeds, days, faults })
        {
            count.Validators.Add(result =>
            {
                if (result.Tokens.Count == 1 && int.TryParse(result.Tokens[0].Value, out int value) && value < 1)
                {
                    result.AddError($"{count.Name} must be at least 1.");
                }
            });
        }

        command.SetAction(result =>
        {
            var forests = Enumerable.Range(result.GetValue(firstSeed), result.GetValue(seeds)).AsParallel()
                .Select(seed => Run(seed, result.GetValue(days), result.GetValue(faults), result.GetValue(verbose)));
            return Report([.. forests], result.GetValue(days)) ? 0 : 1;
        });
        return command;
    }

    private static Forest Run(int seed, int days, int faults, bool verbose)
    {
        var trials = new ForestTrials(seed);
        var quiet = trials.Quiet(TimeSpan.FromDays(days));
        double airtimePercent = trials.Rig.Mesh.Truth.MonitoringAirtimePercent;
        var forest = new Forest(
            quiet.FindAll(alarm => !trials.IsTrue(alarm)),
            quiet.FindAll(trials.IsTrue),
            airtimePercent,
            Repeat(faults, trials.Drop),
            Repeat(faults, trials.Kill),
            Repeat((faults + 4) / 5, () => trials.Rain(TimeSpan.FromHours(3))));
        Console.Error.WriteLine(
            $"seed {seed}: without a fault {Kinds(forest.FalseAlarms)} (true: {Kinds(forest.Findings)}); "
                + $"samples to a drop {string.Join(' ', forest.Drops.Select(drop => drop.Samples ?? -1))}");
        var unwanted = quiet.Concat(forest.Drops.SelectMany(drop => drop.OtherAlarms))
            .Concat(forest.Deaths.Where(death => death.OfflineAlarms.Count != 1).SelectMany(death => death.OfflineAlarms))
            .Concat(forest.Rains.Where(rain => rain.Count != 1).SelectMany(rain => rain));
        foreach (var alarm in verbose ? unwanted : [])
        {
            Console.Error.WriteLine($"  {alarm.TimeMs / 3_600_000.0:F2} h {alarm["id"]} {alarm["evidence"]!.ToJsonString()}");
        }

        foreach (var drop in forest.Drops.Where(drop => verbose && drop.Samples is null or > 20))
        {
            Console.Error.WriteLine($"  slow to find: {drop.Link}");
        }

        return forest;
    }

    private static bool Report(List<Forest> forests, int days)
    {
        var quiet = forests.SelectMany(forest => forest.FalseAlarms).ToList();
        double months = forests.Count * days / (double)DaysPerMonth;
        var drops = forests.SelectMany(forest => forest.Drops).ToList();
        var samples = drops.Select(drop => drop.Samples ?? double.PositiveInfinity).ToList();
        var deaths = forests.SelectMany(forest => forest.Deaths).ToList();
        var seconds = deaths.Select(death => death.Seconds ?? double.PositiveInfinity).ToList();
        int namedAlone = deaths.Count(death => death.Seconds is not null && death.OfflineAlarms.Count == 1);
        var rains = forests.SelectMany(forest => forest.Rains).ToList();
        int soundRains = rains.Count(rain => rain.Count(Is("site_attenuation")) == 1 && !rain.Any(Is("degraded")));
        double airtimePercent = forests.Max(forest => forest.AirtimePercent);

        bool met = Row(
            quiet.Count <= months, $"false alarms: {quiet.Count / months:F2} a month over {months:F1} months ({Kinds(quiet)}); target 1");
        Console.WriteLine($"       besides, true of the forest as it was built: {Kinds(forests.SelectMany(forest => forest.Findings))}");
        met &= Row(
            Rank(samples, 0.5) <= 10 && Rank(samples, 0.95) <= 20,
            $"10 dB drop: median {Rank(samples, 0.5)} samples, 95% within {Rank(samples, 0.95)}; targets 10 and 20");
        Console.WriteLine(
            $"       {drops.Count} drops, {drops.Count(drop => drop.Samples is null)} missed for 3 hours, "
                + $"{drops.Count(drop => drop.Cleared)} cleared once mended; other alarms: "
                + $"{Kinds(drops.SelectMany(drop => drop.OtherAlarms))}");
        met &= Row(
            seconds.Max() <= 300 && namedAlone == deaths.Count,
            $"dead router: median {Rank(seconds, 0.5):F0} s, slowest {seconds.Max():F0} s, in one alarm {namedAlone} of {deaths.Count} "
                + "times; target 300 s");
        met &= Row(
            soundRains == rains.Count,
            $"8 dB of rain: one site alarm and no degraded link {soundRains} of {rains.Count} times "
                + $"({Kinds(rains.SelectMany(rain => rain))})");
        return met & Row(airtimePercent <= 3, $"monitoring airtime: at most {airtimePercent:F2}%; target 3%");
    }

    private static bool Row(bool met, string text)
    {
        Console.WriteLine((met ? "met    " : "MISSED ") + text);
        return met;
    }

    private static List<T> Repeat<T>(int times, Func<T> trial) => [.. Enumerable.Range(0, times).Select(_ => trial())];

    private static double Rank(List<double> values, double fraction) =>
        values.Order().ElementAt((int)Math.Ceiling(fraction * values.Count) - 1);

    private static Func<Publication, bool> Is(string kind) => alarm => (string?)alarm["kind"] == kind;

    private static string Kinds(IEnumerable<Publication> alarms)
    {
        return string.Join(
            ", ", alarms.CountBy(alarm => (string)alarm["kind"]!).Select(kind => $"{kind.Value} {kind.Key}").DefaultIfEmpty("none"));
    }

    private sealed record Forest(
        List<Publication> FalseAlarms,
        List<Publication> Findings,
        double AirtimePercent,
        List<DropResult> Drops,
        List<DeathResult> Deaths,
        List<List<Publication>> Rains);
}
