using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Common;
using Ceibo.Planning.Audit;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace Ceibo.Planning.Output;

/// <summary>The plan for programs and for GIS: devices, links and the area, one feature to a line.</summary>
internal static class GeoJsonWriter
{
    private static readonly JsonSerializerOptions Options = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new GeoJsonConverterFactory() },
    };

    public static string Write(PlanRequest request, AuditReport plan)
    {
        var corners = plan.Devices.Select(device => new Coordinate(device.Device.Position.Lon, device.Device.Position.Lat)).ToList();
        var devices = plan.Devices.Select((device, index) => Feature(AuditJson.Device(device), new Point(corners[index])));
        var links = plan.Links.Select(link => Feature(AuditJson.Link(link, plan), new LineString([corners[link.From], corners[link.To]])));
        var features = devices.Concat(links)
            .Concat(request.Area.IsEmpty ? [] : [Feature(new JsonObject { ["name"] = "Area" }, request.Area)]);
        var settings = PlanSettings.Write(request.Limits, request.Seed);
        settings["terrain"]?["losses_db"] = new JsonArray([.. TerrainLosses.All(plan).Select(link =>
            new JsonArray(plan.Devices[link.From].Device.Name, plan.Devices[link.To].Device.Name, link.LossDb))]);

        return $$"""
            {"type":"FeatureCollection",
            "{{PlanFile.SettingsKey}}":{{settings.ToJsonString(Options)}},
            "features":[
            {{string.Join(",\n", features)}}
            ]}

            """;
    }

    private static string Feature(JsonObject properties, Geometry geometry) => new JsonObject
    {
        ["type"] = "Feature",
        ["properties"] = properties,
        ["geometry"] = JsonSerializer.SerializeToNode(geometry, Options),
    }.ToJsonString(Options);
}
