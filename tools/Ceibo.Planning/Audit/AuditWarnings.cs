namespace Ceibo.Planning.Audit;

/// <summary>The doubts about a layout that break no rule, each as a sentence that says what to do.</summary>
internal static class AuditWarnings
{
    // A Series 2 coordinator takes ten sleeping children, and a router twelve.
    private const int MostChildren = 10;

    public static IEnumerable<string> For(AuditReport report) =>
        [.. Margins(report), .. Terrain(report), .. Children(report), .. Wet(report)];

    private static IEnumerable<string> Margins(AuditReport report)
    {
        var limits = report.Limits;
        if (report.Links.Count(link => link.MarginDb < 0) is > 0 and var dead)
        {
            yield return $"The model puts {Units.Count(dead, "link")} below the radio's sensitivity, which it reaches at " +
                $"{limits.Model.DistanceM(limits.SensitivityDbm):0} m. Calibrate the site, or shorten --link-max.";
        }
        else if (limits.SigmaDb is { } sigmaDb && report.Links.Count(link => link.MarginDb < sigmaDb) is > 0 and var weak)
        {
            yield return $"The margin of {Units.Count(weak, "link")} is less than the site's scatter of {sigmaDb:0.0} dB, so expect "
                + "losses there. "
                + $"Links of at most {Math.Floor(limits.Model.DistanceM(limits.SensitivityDbm + sigmaDb))} m keep that much; "
                + "see --link-max.";
        }
    }

    private static IEnumerable<string> Terrain(AuditReport report)
    {
        if (report.Limits is { Ground: null, RecordedTerrain: { } recorded })
        {
            yield return $"The earlier plan was made on the terrain of {recorded.Path}, but here the ground is taken as flat. "
                + "Add --terrain.";
        }

        if (report.Blocked.Count(link => double.IsNaN(link.LossDb)) is > 0 and var unknown)
        {
            yield return $"The terrain has voids outside the area, so {Units.Count(unknown, "link")} across them cannot be relied on.";
        }
    }

    /// <summary>Gives each sensor to the least busy device that it can reach.</summary>
    private static IEnumerable<string> Children(AuditReport report)
    {
        bool Sleeps(int device) => report.Devices[device].Device.Role == DeviceRole.Sensor;

        var children = new int[report.Devices.Count];
        var parentsBySensor = report.Links.Where(link => Sleeps(link.From) || Sleeps(link.To))
            .GroupBy(link => Sleeps(link.From) ? link.From : link.To, link => Sleeps(link.From) ? link.To : link.From);
        foreach (var parents in parentsBySensor.OrderBy(parents => parents.Count()))
        {
            children[parents.MinBy(parent => children[parent])]++;
        }

        List<string> crowded =
        [
            .. report.Devices.Where((_, device) => children[device] > MostChildren).Select(device => device.Device.Name),
        ];
        if (crowded.Count > 0)
        {
            yield return $"More than {MostChildren} sleeping sensors depend on {Units.Few(crowded)}, which may refuse the rest. "
                + "Space the sensors wider, or add routers there.";
        }
    }

    private static IEnumerable<string> Wet(AuditReport report)
    {
        if (report.Wet is { Failing.Count: > 0 } wet)
        {
            yield return $"{Units.Count(wet.Failing.Count, "link")} will not last the wet season. "
                + $"On flat ground, links of at most {Math.Floor(wet.LastingM)} m will; plan with that --link-max.";
        }
    }
}
