using System.Diagnostics;
using Ceibo.Planning;
using Ceibo.Planning.Audit;

namespace Ceibo.Benchmarks.Planning;

/// <summary>Makes a plan, and prints its size and its cost as one row of a table.</summary>
internal static class PlanTimer
{
    public const string Titles = "Area                  Hectares  Links, m  Seed  Gateways  Devices  Reached  Elapsed, s  CPU, s";

    public static (AuditReport Plan, double CpuSeconds) Measure(string name, PlanRequest request)
    {
        var (clock, cpuBefore) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        var plan = Planner.Plan(request);
        var cpuSeconds = (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds;
        Console.WriteLine(
            $"{name,-20}  {plan.Coverage!.Area.Area / Units.SquareMetresPerHectare,8:0.0}  {request.Limits.LinkMaxM,8}  {request.Seed,4}  "
            + $"{plan.Count(DeviceRole.Coordinator),8}  {plan.Devices.Count,7}  {Units.Percent(plan.Coverage.Share),7}  "
            + $"{clock.Elapsed.TotalSeconds,10:0.0}  {cpuSeconds,6:0.0}");
        return (plan, cpuSeconds);
    }
}
