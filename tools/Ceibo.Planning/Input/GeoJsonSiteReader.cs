using System.Text.Json;
using Ceibo.Common;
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
        if (root.Text("type") is null)
        {
            throw site.Fault("this JSON is neither GeoJSON nor a gateway config: it has no \"type\" and no \"gateway\"");
        }

        var file = new PlanFile(root, site.Path);
        foreach (var feature in file.Features)
        {
            Add(Parse(feature.Geometry, feature.Number, site), feature, site);
        }

        if (file.Settings is { } plan)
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

    private static void Add(Geometry geometry, PlanFeature feature, SiteFile site)
    {
        Array.ForEach(geometry.Coordinates, corner => site.Position(corner.Y, corner.X));
        switch (geometry)
        {
            case GeometryCollection parts:
                Array.ForEach(parts.Geometries, part => Add(part, feature, site));
                break;
            case Point { IsEmpty: false } point:
                site.AddDevice(feature.Name, feature.Role, site.Position(point.Y, point.X), feature.Address, feature.Gateway);
                break;
            default:
                geometry.UserData = feature.Name;
                site.Shapes.Add(geometry);
                break;
        }
    }
}
