using System.Text.Json;
using Ceibo.Common;
using Ceibo.Propagation;

namespace Ceibo.Planning.Input;

/// <summary>
/// Takes the layout from a gateway config. The gateway's own reader will not do,
/// because it drops the planned nodes that have no address yet.
/// </summary>
internal static class ConfigSiteReader
{
    public static void Read(JsonElement root, SiteFile site)
    {
        if (root.Member("coordinator") is { } coordinator && PositionOf(coordinator, site) is { } hub)
        {
            site.AddDevice(coordinator.Text("name"), "coordinator", hub, coordinator.Text("address"));
        }

        foreach (var node in root.Items("nodes", site.Path))
        {
            var name = node.Text("name") is { Length: > 0 } given ? given : node.Text("address");
            if (PositionOf(node, site) is { } position)
            {
                // A node that sleeps between reports relays nothing.
                var sleeps = node.Number("report_interval_s", site.Path) > 0;
                site.AddDevice(name, sleeps ? "sensor" : "router", position, node.Text("address"));
            }
            else
            {
                site.Notes.Add($"'{name}' is left out: it has no position.");
            }
        }

        foreach (var link in root.Items("links", site.Path))
        {
            if (link.Text("from") is { } from && link.Text("to") is { } to && link.Number("distance_m", site.Path) is > 0 and var distanceM)
            {
                var (a, b) = (RadioAddress.Normalise(from), RadioAddress.Normalise(to));
                site.MeasuredM[(a, b)] = site.MeasuredM[(b, a)] = distanceM;
            }
        }

        // A config does not record the scatter, and the study's belongs to the study's model.
        var model = ModelJson.Read(root.Member("model"), site.Path);
        site.Limits = new RadioLimits
        {
            Model = model,
            SensitivityDbm = root.Member("radio")?.Number("sensitivity_dbm", site.Path) ?? new RadioLimits().SensitivityDbm,
            SigmaDb = model is { Exponent: LeeModel.DefaultExponent, OffsetDb: LeeModel.DefaultOffsetDb } ? RadioLimits.StudySigmaDb : null,
        };
    }

    private static GeoPoint? PositionOf(JsonElement node, SiteFile site) =>
        node.Number("lat", site.Path) is { } lat && node.Number("lon", site.Path) is { } lon ? site.Position(lat, lon) : null;
}
