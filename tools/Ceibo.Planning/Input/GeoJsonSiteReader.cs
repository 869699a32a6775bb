using System.Text.Json;
using Ceibo.Common;
using Ceibo.Propagation;
using Ceibo.Survey.Reading;
using NetTopologySuite.Geometries;

namespace Ceibo.Planning.Input;

/// <summary>
/// Takes outlines and devices from GeoJSON: a collection, one feature or a bare geometry.
/// The library's reader will not do, because it refuses a ring that does not close.
/// </summary>
internal sealed class GeoJsonSiteReader(PlanFeature feature, SiteFile site)
{
    private string? Name => feature.Name ?? feature.Properties.Text("nombre");

    public static void Read(JsonElement root, SiteFile site)
    {
        if (root.Text("type") is null)
        {
            throw site.Fault("this JSON is neither GeoJSON nor a gateway config: it has no \"type\" and no \"gateway\"");
        }

        // The standard has dropped this member, but QGIS and GDAL still write it for anything other than WGS 84.
        if (root.Member("crs")?.Member("properties") is { } crs && (crs.Text("name") ?? crs.Text("code")) is { } system)
        {
            site.System.Declare(CoordinateSystems.Named(system), system);
        }

        var file = new PlanFile(root, site.Path);
        foreach (var feature in file.Features)
        {
            new GeoJsonSiteReader(feature, site).Add(feature.Geometry);
        }

        if (file.Settings is { } plan)
        {
            site.Limits = PlanSettings.Read(plan, site.Path);
        }
    }

    private void Add(JsonElement geometry)
    {
        var type = geometry.Text("type") ?? "";
        if (type == "GeometryCollection")
        {
            Array.ForEach(geometry.Items("geometries", site.Path), Add);
            return;
        }

        var coordinates = geometry.Member("coordinates") ?? throw Invalid();
        var isMany = type.StartsWith("Multi", StringComparison.Ordinal);
        foreach (var part in (isMany ? [.. Items(coordinates)] : new[] { coordinates }).Where(part => Items(part).Any()))
        {
            switch (isMany ? type["Multi".Length..] : type)
            {
                case "Point":
                    var corner = Corner(part);
                    site.AddDevice(Name, feature.Role, new GeoPoint(corner.Y, corner.X), feature.Address, feature.Gateway);
                    break;
                case "LineString":
                    site.AddLine(Corners(part), Name);
                    break;
                case "Polygon":
                    site.AddPolygon([.. Items(part).Select(Corners)]);
                    break;
                default:
                    throw Invalid();
            }
        }
    }

    private JsonElement.ArrayEnumerator Items(JsonElement list) =>
        list.ValueKind == JsonValueKind.Array ? list.EnumerateArray() : throw Invalid();

    private Coordinate[] Corners(JsonElement list) => [.. Items(list).Select(Corner)];

    private Coordinate Corner(JsonElement position) => position.ValueKind == JsonValueKind.Array && position.GetArrayLength() >= 2
        && position[0] is { ValueKind: JsonValueKind.Number } x && position[1] is { ValueKind: JsonValueKind.Number } y
        ? site.System.Corner(x.GetDouble(), y.GetDouble())
        : throw Invalid();

    private InputException Invalid() => site.Fault(
        $"feature {feature.Number} is not a valid GeoJSON geometry. Positions are [longitude, latitude] in numbers, "
            + "and a polygon is a list of rings of them");
}
