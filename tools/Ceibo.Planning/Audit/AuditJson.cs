using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ceibo.Planning.Audit;

/// <summary>An audit for scripts. What is unknown is absent.</summary>
internal static class AuditJson
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Write(AuditReport report) => Known(new JsonObject
    {
        ["passed"] = report.Passed,
        ["faults"] = new JsonArray([.. report.Faults.Select(fault => JsonValue.Create(fault))]),
        ["warnings"] = new JsonArray([.. report.Warnings.Select(warning => JsonValue.Create(warning))]),
        ["link_max_m"] = report.Limits.LinkMaxM,
        ["reach_m"] = report.Limits.ReachM,
        ["reached_ha"] = Rounded(report.ReachedM2 / Units.SquareMetresPerHectare, 4),
        ["area_ha"] = Rounded(report.Coverage?.Area.Area / Units.SquareMetresPerHectare, 4),
        ["covered_percent"] = Rounded(report.Coverage?.Share * 100, 3),
        ["single_points_of_failure"] = new JsonArray(
            [.. report.Devices.Where(device => device.Strands.Count > 0).Select(device => JsonValue.Create(device.Device.Name))]),
        ["devices"] = new JsonArray([.. report.Devices.Select(Device)]),
        ["links"] = new JsonArray([.. report.Links.Select(link => Link(link, report))]),
    }).ToJsonString(Readable);

    public static JsonObject Device(AuditedDevice audited) => Known(new JsonObject
    {
        ["role"] = audited.Device.RoleName,
        ["name"] = audited.Device.Name,
        ["address"] = audited.Device.Address,
        ["hops"] = audited.Hops,
        ["hops_after_failure"] = audited.WorstHops,
    });

    public static JsonObject Link(AuditedLink link, AuditReport report) => new()
    {
        ["from"] = report.Devices[link.From].Device.Name,
        ["to"] = report.Devices[link.To].Device.Name,
        ["distance_m"] = Rounded(link.DistanceM, 2),
        ["measured"] = link.Measured,
        ["expected_dbm"] = Rounded(link.ExpectedDbm, 2),
        ["margin_db"] = Rounded(link.MarginDb, 2),
    };

    private static double? Rounded(double? value, int decimals) => value is { } known ? Math.Round(known, decimals) : null;

    private static JsonObject Known(JsonObject members)
    {
        members.Where(member => member.Value is null).ToList().ForEach(member => members.Remove(member.Key));
        return members;
    }
}
