using System.CommandLine;
using Ceibo.Planning;
using Ceibo.Planning.Audit;
using Ceibo.Planning.Input;
using Ceibo.Terrain;
using Ceibo.TestSupport;

namespace Ceibo.Benchmarks.Planning;

/// <summary>What terrain costs in devices, against two plainer ways to plan on a hill.</summary>
internal sealed class HillBenchmark : IBenchmark
{
    private const double SideM = 436;
    private const int Seeds = 3;
    private const double MostShareOfBaseline = 0.75;

    public Command Build()
    {
        var terrain = new Option<string>("--terrain")
        {
            Description = "A grid around the study's coordinator, in place of the made-up hills.",
        };
        var command = new Command("plan-hills", "Devices on 19 ha of hill, against a greedy search and against shorter flat links.")
        {
            terrain,
        };
        command.SetAction(result => Run(result.GetValue(terrain)) ? 0 : 1);
        return command;
    }

    private static bool Run(string? path)
    {
        var flat = Sites.Request(Sites.Square(SideM));
        (string Name, Ground Ground)[] hills = path is null
            ? [("Crater", Hills.Ground(Hills.Crater, SideM)), ("Ranges", Hills.Ground(Hills.Ranges, SideM, cellM: 30))]
            : [(Path.GetFileName(path), SiteGround.Add(flat.Limits, new TerrainChoice(path), flat.Area, flat.Fixed, []).Ground!)];

        Console.WriteLine(PlanTimer.Titles);
        var flatPlan = PlanTimer.Measure("Flat", flat).Plan;
        var shorter = Enumerable.Range(1, 4)
            .Select(
                step => PlanTimer.Measure(
                    "Flat, shorter links", flat with { Limits = new RadioLimits { LinkMaxM = 75 - (10 * step) }, Effort = 0.3 }).Plan)
            .ToList();
        var passed = true;
        foreach (var (name, ground) in hills)
        {
            var request = flat with { Limits = new RadioLimits { Ground = ground } };
            AuditReport OnTheHill(AuditReport plan) =>
                Auditor.Audit([.. plan.Devices.Select(audited => audited.Device)], request.Limits, flat.Area);

            // With no work allowed, the search only takes out of its first sound layout each router that can go with no other moving.
            var greedy = PlanTimer.Measure($"{name}, greedy", request with { Effort = 0 }).Plan.Devices.Count;
            var most = Enumerable.Range(1, Seeds).Max(seed => PlanTimer.Measure(name, request with { Seed = seed }).Plan.Devices.Count);
            var (ignored, holding) = (OnTheHill(flatPlan), shorter.Find(plan => OnTheHill(plan).Passed));
            Console.WriteLine(
                $"On {name}, the flat plan has {ignored.Blocked.Count} of {flatPlan.Links.Count} links blocked and "
                + $"{ignored.Devices.Count(device => device.Hops is null)} routers cut off. The first with shorter links that holds has "
                + (holding is null ? "not been found." : $"{holding.Devices.Count} devices, at {holding.Limits.LinkMaxM} m."));
            passed &= most <= MostShareOfBaseline * greedy && !(holding?.Devices.Count < most);
        }

        Console.WriteLine($"Target: at most {MostShareOfBaseline:0%} of the greedy search's devices, and no more than with shorter links.");
        return passed;
    }
}
