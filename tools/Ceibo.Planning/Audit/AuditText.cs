namespace Ceibo.Planning.Audit;

/// <summary>An audit for people. Names come last on each line, so that their width cannot upset the columns.</summary>
internal static class AuditText
{
    public static void WriteTables(AuditReport report, TextWriter output)
    {
        output.WriteLine("Hops  After a failure  Device");
        foreach (var device in report.Devices)
        {
            output.WriteLine($"{Hops(device.Hops),4}  {Hops(device.WorstHops),15}  {device.Device.Name}");
        }

        output.WriteLine();
        output.WriteLine("Metres  Expected dBm  Margin dB  Link");
        foreach (var link in report.Links)
        {
            var ends = $"{report.Devices[link.From].Device.Name} – {report.Devices[link.To].Device.Name}";
            output.WriteLine(
                $"{link.DistanceM,6:0.0}  {link.ExpectedDbm,12:0.0}  {link.MarginDb,9:0.0}  {ends}{(link.Measured ? " (measured)" : "")}");
        }

        output.WriteLine();
    }

    public static void WriteSummary(AuditReport report, TextWriter output)
    {
        var limits = report.Limits;
        output.WriteLine($"Devices   {report.Devices.Count}: the coordinator and {Units.Count(report.Devices.Count - 1, "router")}");
        output.WriteLine(report.Coverage is { } coverage
            ? $"Coverage  {Units.Percent(coverage.Share)} of {Units.Hectares(coverage.Area.Area)} within {limits.ReachM:0.##} m of a device"
            : $"Coverage  {Units.Hectares(report.ReachedM2)} within {limits.ReachM:0.##} m of a device");

        if (report.Links.MaxBy(link => link.DistanceM) is { } longest)
        {
            var scatter = limits.SigmaDb is { } sigmaDb ? $" (samples scatter by {sigmaDb:0.0} dB)" : "";
            output.WriteLine(
                $"Links     {report.Links.Count} within {limits.LinkMaxM:0.##} m; "
                    + $"least margin {longest.MarginDb:0.0} dB over {limits.SensitivityDbm} dBm{scatter}");
            output.WriteLine($"Spacing   the closest two devices are {report.Devices.Min(device => device.NearestM):0.0} m apart");
            var afterFailure = report.Devices.Any(device => device.WorstHops is null)
                ? ""
                : $", and {report.Devices.Max(device => device.WorstHops)} after any one router fails";
            output.WriteLine($"Hops      at most {report.Devices.Max(device => device.Hops)}{afterFailure}");
        }

        output.WriteLine(report.Passed ? "Audit     passed: no single point of failure among the routers" : "Audit     FAILED");
        foreach (var fault in report.Faults)
        {
            output.WriteLine($"  {fault}");
        }
    }

    private static string Hops(int? hops) => hops is { } count ? $"{count}" : "none";
}
