using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace Ceibo.Planning;

/// <summary>Overlays that always give an area, if only an empty one. The library's also give null, points and lines.</summary>
internal static class Shapes
{
    public static Geometry Nothing => MultiPolygon.Empty;

    public static Geometry Union(IEnumerable<Geometry> parts) => OverlayNGRobust.Union(parts.ToList()) ?? Nothing;

    public static Geometry Overlay(Geometry first, Geometry second, SpatialFunction function) =>
        first.Factory.CreateMultiPolygon([.. Polygons(OverlayNGRobust.Overlay(first, second, function))]);

    public static IEnumerable<Polygon> Polygons(Geometry shape) =>
        PolygonExtracter.GetPolygons(shape).Cast<Polygon>().Where(polygon => !polygon.IsEmpty);
}
