using System.CommandLine;
using Ceibo.Planning;
using Ceibo.TestSupport;

namespace Ceibo.Benchmarks.Planning;

/// <summary>An area as large as the whole Prosperina forest, with the gateways left to the planner.</summary>
internal sealed class ForestBenchmark : IBenchmark
{
    private const double AreaM2 = 5_600_000;
    private const int MostGateways = 6;
    private const int MostDevices = 700;
    private const double MostCpuSeconds = 60;
    private const int Corners = 120;

    public Command Build()
    {
        var shape = new Option<string>("--shape") { Description = "One of square, ragged, strip and hills. Default: all." };
        var command = new Command("plan-forest", "Gateways, devices and time for 560 ha.") { shape };
        command.SetAction(result => Run(result.GetValue(shape)) ? 0 : 1);
        return command;
    }

    private static bool Run(string? shape)
    {
        var square = Sites.Square(Math.Sqrt(AreaM2));
        (string Name, string Metres)[] areas =
            [("square", square), ("ragged", Ragged()), ("strip", "POLYGON((0 0, 4000 0, 4000 1400, 0 1400, 0 0))"), ("hills", square)];

        Console.WriteLine(PlanTimer.Titles);
        var passed = true;
        foreach (var (name, metres) in areas.Where(area => (shape ?? area.Name) == area.Name))
        {
            var ground = name == "hills" ? Hills.Ground(Hills.Ranges, Math.Sqrt(AreaM2) * 0.55, cellM: 30) : null;
            var (plan, cpuSeconds) = PlanTimer.Measure(
                name,
                Sites.Request(metres) with
                {
                    Fixed = [],
                    Gateways = new GatewayChoice("forest"),
                    Limits = new RadioLimits { Ground = ground },
                });
            passed &= cpuSeconds < MostCpuSeconds
                && (ground is not null || (plan.Count(DeviceRole.Coordinator) <= MostGateways && plan.Devices.Count <= MostDevices));
        }

        // CPU time is judged, because it bounds the elapsed time on an idle machine.
        Console.WriteLine($"Targets: under {MostCpuSeconds} s; on flat ground, at most {MostGateways} gateways and {MostDevices} devices.");
        return passed;
    }

    /// <summary>An outline with lobes and bays, half as wide again in one direction as in the other.</summary>
    private static string Ragged()
    {
        var angles = Enumerable.Range(0, Corners + 1).Select(corner => Math.Tau * (corner % Corners) / Corners).ToList();
        var radii = angles.ConvertAll(angle =>
            1 + (0.25 * Math.Sin((2 * angle) + 1)) + (0.15 * Math.Sin(3 * angle)) + (0.08 * Math.Sin(7 * angle)));
        var scale = Math.Sqrt(AreaM2 / (radii.Zip(radii.Skip(1), (one, next) => one * next).Sum() * Math.Sin(Math.Tau / Corners) / 2));
        var corners = angles.Zip(radii, (angle, radius) => $"{scale * radius * Math.Cos(angle)} {scale * radius * Math.Sin(angle)}");
        return $"POLYGON(({string.Join(", ", corners)}))";
    }
}
