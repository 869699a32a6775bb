using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ceibo.Planning.Audit;

/// <summary>An audit for scripts. What is unknown is absent.</summary>
internal static class AuditJson
{
    private const int FlushBytes = 1 << 16;

    private static readonly JsonWriterOptions Readable = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Writes one device or link at a time, since a large layout has a million.</summary>
    public static void Write(AuditReport report, Stream output)
    {
        using var json = new Utf8JsonWriter(output, Readable);
        json.WriteStartObject();
        foreach (var (name, value) in Figures(report))
        {
            json.WritePropertyName(name);
            value!.WriteTo(json);
        }

        WriteList(json, "devices", report.Devices.Select(Device));
        WriteList(json, "links", report.Links.Select(link => Link(link, report)));
        if (report.Limits.Ground is not null)
        {
            WriteList(json, "blocked_links", report.Blocked.Select(link => Link(link, report)));
        }

        if (report.Wet is { } wet)
        {
            json.WriteStartObject("wet_season");
            json.WriteNumber("least_dbm", Math.Round(wet.LeastDbm, 2));
            json.WriteNumber("lasting_link_m", Math.Round(wet.LastingM, 2));
            WriteList(json, "cut_off", wet.CutOff.Select(device => JsonValue.Create(report.Devices[device].Device.Name)));
            WriteList(json, "failing_links", wet.Failing.Select(link => Link(link, report)));
            json.WriteEndObject();
        }

        json.WriteEndObject();
        json.Flush();
        output.Write("\n"u8);
    }

    public static JsonObject Device(AuditedDevice audited) => Known(new JsonObject
    {
        ["role"] = audited.Device.RoleName,
        ["name"] = audited.Device.Name,
        ["address"] = audited.Device.Address,
        ["gateway"] = audited.Device.Gateway,
        ["hops"] = audited.Hops,
        ["hops_after_failure"] = audited.WorstHops,
        ["delivery_percent"] = Rounded(audited.Delivery * 100, 1),
    });

    public static JsonObject Link(AuditedLink link, AuditReport report) => Known(new JsonObject
    {
        ["from"] = report.Devices[link.From].Device.Name,
        ["to"] = report.Devices[link.To].Device.Name,
        ["distance_m"] = Rounded(link.DistanceM, 2),
        ["measured"] = link.Measured,
        ["terrain_loss_db"] = report.Limits.Ground is null ? null : Rounded(link.LossDb, 2),
        ["expected_dbm"] = Rounded(link.ExpectedDbm, 2),
        ["margin_db"] = Rounded(link.MarginDb, 2),
        ["delivery_percent"] = double.IsNaN(link.MarginDb) ? null : Rounded(report.Limits.Delivery(link.MarginDb) * 100, 1),
    });

    private static JsonObject Figures(AuditReport report) => Known(new JsonObject
    {
        ["passed"] = report.Passed,
        ["faults"] = Texts(report.Faults),
        ["warnings"] = Texts(report.Warnings),
        ["ground"] = report.Limits.Ground is null ? "flat" : "terrain",
        ["antenna_height_m"] = report.Limits.Ground?.AntennaM,
        ["link_max_m"] = report.Limits.LinkMaxM,
        ["reach_m"] = report.Limits.ReachM,
        ["reached_ha"] = Rounded(report.ReachedM2 / Units.SquareMetresPerHectare, 4),
        ["area_ha"] = Rounded(report.Coverage?.Area.Area / Units.SquareMetresPerHectare, 4),
        ["covered_percent"] = Rounded(report.Coverage?.Share * 100, 3),
        ["shadow_percent"] = Rounded(report.Coverage?.ShadedShare * 100, 1),
        ["mean_delivery_percent"] = Rounded(report.Delivery?.Mean * 100, 1),
        ["worst_delivery_percent"] = Rounded(report.Delivery?.Worst * 100, 1),
        ["single_points_of_failure"] = Texts(
            report.Devices.Where(device => device.Dependants.Count > 0).Select(device => device.Device.Name)),
    });

    private static void WriteList(Utf8JsonWriter json, string name, IEnumerable<JsonNode> items)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            item.WriteTo(json);
            if (json.BytesPending > FlushBytes)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    private static JsonArray Texts(IEnumerable<string> texts) => [.. texts.Select(text => JsonValue.Create(text))];

    private static double? Rounded(double? value, int decimals) =>
        value is { } known && double.IsFinite(known) ? Math.Round(known, decimals) : null;

    private static JsonObject Known(JsonObject members)
    {
        members.Where(member => member.Value is null).ToList().ForEach(member => members.Remove(member.Key));
        return members;
    }
}
