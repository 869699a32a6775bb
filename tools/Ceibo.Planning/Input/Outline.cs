using Ceibo.Common;
using Ceibo.Propagation;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace Ceibo.Planning.Input;

/// <summary>
/// An area with no more corners than a plan has use for. An outline traced from a picture or a GPS log can have a million.
/// </summary>
/// <param name="Area">In degrees.</param>
/// <param name="ErrorM">How far the file's own outline may lie from it.</param>
internal sealed record Outline(Geometry Area, double ErrorM)
{
    private const int WantedCorners = 20_000;
    private const int MostCorners = 100_000;
    private const double FinestM = 1.0 / 64;
    private const double CoarsestM = 2;

    public static Outline None { get; } = new(Shapes.Nothing, 0);

    /// <summary>From polygons as they were drawn. They are thinned before they are checked, which is the slower step.</summary>
    public static Outline Of(Geometry area, string path, List<string> notes)
    {
        var repair = new OutlineRepair(path, notes);
        if (area.NumPoints <= WantedCorners)
        {
            return new Outline(repair.Union([.. Shapes.Polygons(area)]), 0);
        }

        var middleLat = area.EnvelopeInternal.Centre.Y;
        var scale = (East: GeoPoint.MetresPerDegreeLon(middleLat), North: GeoPoint.MetresPerDegreeLat(middleLat));
        int CornersAt(double stepM) => LinearComponentExtracter.GetLines(area).Sum(ring => Thinned(ring, stepM, scale).Count());

        var stepM = FinestM;
        while (stepM < CoarsestM && CornersAt(stepM) > WantedCorners)
        {
            stepM *= 2;
        }

        if (CornersAt(stepM) > MostCorners)
        {
            throw new InputException(
                $"{path}: its outline has {area.NumPoints:N0} corners, and the limit is {MostCorners:N0} once those within {CoarsestM} m "
                    + "of each other "
                + "are merged. Simplify it, for example with ogr2ogr -simplify.");
        }

        LinearRing Ring(LineString ring) => Thinned(ring, stepM, scale).ToArray() is { Length: > 3 } corners ? new(corners) : new([]);

        var polygons = Shapes.Polygons(area).Where(polygon => !Ring(polygon.Shell).IsEmpty)
            .Select(polygon => new Polygon(Ring(polygon.Shell), [.. polygon.Holes.Select(Ring).Where(hole => !hole.IsEmpty)]));
        var thinned = repair.Union([.. polygons]);
        notes.Add(
            $"{path} has {area.NumPoints:N0} corners. They were thinned to {thinned.NumPoints:N0}, which moves the outline by at most "
                + $"{stepM:0.##} m.");
        return thinned.IsEmpty
            ? throw new InputException($"{path}: no part of the area is wider than {stepM:0.##} m.")
            : new Outline(thinned, stepM);
    }

    /// <summary>Leaves out each corner that is within a step of the last one kept.</summary>
    private static IEnumerable<Coordinate> Thinned(Geometry ring, double stepM, (double East, double North) scale)
    {
        var corners = ring.Coordinates;
        var kept = corners[0];
        yield return kept;
        foreach (var corner in corners.SkipLast(1))
        {
            var (eastM, northM) = ((corner.X - kept.X) * scale.East, (corner.Y - kept.Y) * scale.North);
            if ((eastM * eastM) + (northM * northM) > stepM * stepM)
            {
                yield return kept = corner;
            }
        }

        yield return corners[0];
    }
}
