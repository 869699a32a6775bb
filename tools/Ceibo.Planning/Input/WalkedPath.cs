using Ceibo.Propagation;
using NetTopologySuite.Geometries;

namespace Ceibo.Planning.Input;

/// <summary>Tells a walk around an area, which seldom ends just where it began, from a trail.</summary>
internal static class WalkedPath
{
    private const double MostGapOfLength = 0.1;

    // A GPS's jitter makes a path longer than it is, but no wider.
    private const double MostGapOfSpan = 0.5;

    // A trail that was walked out and back ends where it began too, but encloses next to nothing.
    private const double LeastAreaOfSquaredSpan = 0.02;

    public static double DistanceM(Coordinate from, Coordinate to) => new GeoPoint(from.Y, from.X).DistanceM(new GeoPoint(to.Y, to.X));

    public static bool Encloses(IReadOnlyList<Coordinate> path)
    {
        if (path.Count < 4)
        {
            return false;
        }

        var (start, box) = (path[0], new Envelope(path));
        var (eastM, northM) = (GeoPoint.MetresPerDegreeLon(start.Y), GeoPoint.MetresPerDegreeLat(start.Y));
        var (x, y, lengthM, areaM2) = (0.0, 0.0, 0.0, 0.0);
        foreach (var corner in path)
        {
            var (nextX, nextY) = ((corner.X - start.X) * eastM, (corner.Y - start.Y) * northM);
            lengthM += double.Hypot(nextX - x, nextY - y);
            areaM2 += ((x * nextY) - (nextX * y)) / 2;
            (x, y) = (nextX, nextY);
        }

        var spanM = double.Hypot(box.Width * eastM, box.Height * northM);
        return double.Hypot(x, y) <= Math.Min(MostGapOfLength * lengthM, MostGapOfSpan * spanM)
            && Math.Abs(areaM2) > LeastAreaOfSquaredSpan * spanM * spanM;
    }
}
