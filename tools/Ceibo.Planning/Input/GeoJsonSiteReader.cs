using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace Ceibo.Planning.Input;

/// <summary>Takes outlines and devices from GeoJSON: a collection, one feature or a bare geometry.</summary>
internal static class GeoJsonSiteReader
{
    private static readonly JsonSerializerOptions Options = new()
    {
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        Converters = { new GeoJsonConverterFactory() },
    };

    public static void Read(JsonElement root, SiteFile site)
    {
        var type = root.Text("type")
            ?? throw site.Fault("this JSON is neither GeoJSON nor a gateway config: it has no \"type\" and no \"gateway\"");
        var features = type == "FeatureCollection" ? root.Items("features", site.Path) : [root];
        foreach (var (index, feature) in features.Index())
        {
            if ((type is "FeatureCollection" or "Feature" ? feature.Member("geometry") : feature) is { } geometry)
            {
                Add(Parse(geometry, index + 1, site), feature.Member("properties") ?? default, site);
            }
        }

        if (root.Member(PlanSettings.Key) is { } plan)
        {
            site.Limits = PlanSettings.Read(plan, site.Path);
        }
    }

    private static Geometry Parse(JsonElement geometry, int number, SiteFile site)
    {
        try
        {
            return geometry.Deserialize<Geometry>(Options)!;
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException or FormatException)
        {
            throw site.Fault(
                $"feature {number} is not a valid GeoJSON geometry. Positions are [longitude, latitude] in numbers, " +
                "and a polygon's ring has at least four and ends where it starts");
        }
    }

    private static void Add(Geometry geometry, JsonElement properties, SiteFile site)
    {
        Array.ForEach(geometry.Coordinates, corner => site.Position(corner.Y, corner.X));
        switch (geometry)
        {
            case GeometryCollection parts:
                Array.ForEach(parts.Geometries, part => Add(part, properties, site));
                break;
            case Point { IsEmpty: false } point:
                site.AddDevice(
                    properties.Text("name"), properties.Text("role"), site.Position(point.Y, point.X), properties.Text("address"));
                break;
            default:
                site.Shapes.Add(geometry);
                break;
        }
    }
}
