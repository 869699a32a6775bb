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
        WriteLinks(report, [.. report.Links, .. report.Blocked], output);
    }

    /// <summary>The links that will not last the wet season, if there are any, with their figures then.</summary>
    public static void WriteWetLinks(AuditReport report, TextWriter output)
    {
        if (report.Wet is { Failing.Count: > 0 } wet)
        {
            output.WriteLine("These links will not last the wet season:");
            WriteLinks(report, wet.Failing.Select(link => link with { IsUsable = true }), output);
        }
    }

    public static void WriteSummary(AuditReport report, TextWriter output)
    {
        foreach (var (label, text) in Summary(report))
        {
            output.WriteLine($"{label,-10}{text}");
        }

        foreach (var fault in report.Faults)
        {
            output.WriteLine($"  {fault}");
        }
    }

    public static IEnumerable<(string Label, string Text)> Summary(AuditReport report) =>
        [("Devices", Devices(report)), .. Reach(report), .. Links(report), .. Wet(report), ("Audit", Verdict(report))];

    /// <summary>Rounded down, so that it never promises more than was worked out.</summary>
    public static string WholePercent(double share) => $"{Math.Floor(share * 100)}%";

    private static void WriteLinks(AuditReport report, IEnumerable<AuditedLink> links, TextWriter output)
    {
        var hasGround = report.Limits.Ground is not null;
        output.WriteLine($"Metres  {(hasGround ? "Ground dB  " : "")}Expected dBm  Margin dB  Link");
        foreach (var link in links)
        {
            var remarks = $"{(link.Measured ? " (measured)" : "")}{(link.IsUsable ? "" : " (blocked)")}";
            output.WriteLine(
                $"{link.DistanceM,6:0.0}  {(hasGround ? $"{Db(link.LossDb),9}  " : "")}{Db(link.ExpectedDbm),12}  {Db(link.MarginDb),9}  "
                    + $"{report.NameOf(link)}{remarks}");
        }

        output.WriteLine();
    }

    private static string Devices(AuditReport report)
    {
        var (coordinators, sensors) = (Math.Max(1, report.Count(DeviceRole.Coordinator)), report.Count(DeviceRole.Sensor));
        var gateways = coordinators == 1 ? "the coordinator" : $"{coordinators} coordinators";
        var routers = Units.Count(report.Devices.Count - coordinators - sensors, "router");
        return $"{report.Devices.Count}: "
            + $"{(sensors == 0 ? $"{gateways} and {routers}" : $"{gateways}, {routers} and {Units.Count(sensors, "sleeping sensor")}")}";
    }

    private static IEnumerable<(string, string)> Reach(AuditReport report)
    {
        var ground = report.Coverage is { } coverage
            ? $"{Units.Percent(coverage.Share)} of {Units.Hectares(coverage.Area.Area)}"
            : Units.Hectares(report.ReachedM2);
        yield return ("Reach",
            $"{ground} within {report.Limits.ReachM:0.##} m of a radio; this is radio reach, not what the sensors detect");
        if (report.Coverage?.ShadedShare is { } shaded)
        {
            yield return ("Shadow",
                $"about {shaded * 100:0}% of the area is within reach, but the ground would block a sensor added there");
        }
    }

    private static IEnumerable<(string, string)> Links(AuditReport report)
    {
        var limits = report.Limits;
        var blocked = limits.Ground is null ? "" : $" are usable and {report.Blocked.Count} blocked by the ground";
        if (report.Links.MinBy(link => link.MarginDb) is not { } weakest)
        {
            if (report.Blocked.Count > 0)
            {
                yield return ("Links", $"0 within {limits.LinkMaxM:0.##} m{blocked}");
            }

            yield break;
        }

        var scatter = limits.SigmaDb is { } sigmaDb ? $" (samples scatter by {sigmaDb:0.0} dB)" : "";
        yield return ("Links",
            $"{report.Links.Count} within {limits.LinkMaxM:0.##} m{blocked}; "
                + $"least margin {weakest.MarginDb:0.0} dB over {limits.SensitivityDbm} dBm{scatter}");
        yield return ("Delivery", limits.Delivery(weakest.MarginDb) is { } share
            ? $"expected before retries: {WholePercent(share)} on the weakest link{OverRoutes(report)}"
            : "not known without the site's scatter; give --calibration");
        if (report.Devices.Min(device => device.NearestM) is { } closestM)
        {
            yield return ("Spacing", $"the closest two devices are {closestM:0.0} m apart");
        }

        var afterFailure = report.Devices.Any(device => device.WorstHops is null)
            ? ""
            : $", and {report.Devices.Max(device => device.WorstHops)} after any one router fails";
        yield return ("Hops", $"at most {report.Devices.Max(device => device.Hops)}{afterFailure}");
    }

    private static string OverRoutes(AuditReport report) =>
        report.Delivery is var (mean, worst)
            ? $"; over whole routes {WholePercent(mean)} on average and {WholePercent(worst)} at worst"
            : "";

    private static IEnumerable<(string, string)> Wet(AuditReport report)
    {
        if (report.Wet is { } wet)
        {
            var cutOff = wet.CutOff.Count == 0
                ? "every node keeps a route"
                : $"that cuts off {Units.Few([.. wet.CutOff.Select(device => report.Devices[device].Device.Name)])}";
            yield return ("Wet", wet.Failing.Count == 0
                ? $"every link stays above {wet.LeastDbm:0.0} dBm in the wet season"
                : $"{wet.Failing.Count} of {Units.Count(report.Links.Count, "link")} fall under {wet.LeastDbm:0.0} dBm in the wet season; "
                    + $"{cutOff}");
        }
    }

    private static string Verdict(AuditReport report)
    {
        var ground = report.Limits.Ground is { } known
            ? $"on the terrain of {Path.GetFileName(known.Relief.Name)} with antennas at {known.AntennaM:0.##} m"
            : "with the ground taken as flat";
        return report.Passed ? $"passed: no single point of failure among the routers, {ground}" : $"FAILED, {ground}";
    }

    private static string Db(double value) => double.IsNaN(value) ? "void" : $"{value:0.0}";

    private static string Hops(int? hops) => hops is { } count ? $"{count}" : "none";
}
