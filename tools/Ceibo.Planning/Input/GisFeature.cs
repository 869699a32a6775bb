using Ceibo.Propagation;
using NetTopologySuite.Geometries;

namespace Ceibo.Planning.Input;

/// <summary>A row of a Shapefile or a GeoPackage: a shape in the layer's own coordinates, and its attributes.</summary>
/// <param name="Shape">As the library read it.</param>
/// <param name="Attribute">The text of the field that has this name in any case, or null.</param>
internal sealed record GisFeature(Geometry Shape, Func<string, string?> Attribute)
{
    public void AddTo(SiteFile site)
    {
        switch (Shape)
        {
            case { IsEmpty: true }:
                break;
            case GeometryCollection parts:
                Array.ForEach(parts.Geometries, part => new GisFeature(part, Attribute).AddTo(site));
                break;
            case Polygon polygon:
                site.AddPolygon([site.System.Corners(polygon.Shell), .. polygon.Holes.Select(site.System.Corners)]);
                break;
            case Point point:
                var corner = site.System.Corner(point.X, point.Y);
                site.AddDevice(
                    First("name", "nombre"),
                    First("role", "rol"),
                    new GeoPoint(corner.Y, corner.X),
                    First("address", "mac"),
                    First("gateway"));
                break;
            default:
                site.AddLine(site.System.Corners(Shape), First("name", "nombre"));
                break;
        }
    }

    private string? First(params string[] names) => names.Select(Attribute).FirstOrDefault(text => !string.IsNullOrWhiteSpace(text));
}
