using Ceibo.Propagation;

namespace Ceibo.Planning.Audit;

/// <summary>
/// Finds the positions near each other without measuring every pair. They are sorted along the axis through the globe
/// on which they spread furthest, and each is compared only with those that are close to it in that order.
/// </summary>
internal sealed class Proximity
{
    // A sphere's distances are within this share of the ellipsoid's.
    private const double Slack = 1.01;
    private const double EarthRadiusM = 6_371_000;

    private readonly IReadOnlyList<GeoPoint> positions;
    private readonly (double Along, double Y, double Z, int Index)[] sorted;

    public Proximity(IReadOnlyList<GeoPoint> positions)
    {
        this.positions = positions;
        var points = positions.Select(InSpace).ToList();
        var axis = Enumerable.Range(0, 3)
            .MaxBy(axis => points.Count == 0 ? 0 : points.Max(point => point[axis]) - points.Min(point => point[axis]));
        sorted = [.. points.Select((point, index) => (point[axis], point[(axis + 1) % 3], point[(axis + 2) % 3], index)).Order()];
    }

    /// <summary>Every pair within this distance, and some just beyond it. The lower index comes first.</summary>
    public IEnumerable<(int From, int To)> Pairs(double distanceM)
    {
        var boundM = distanceM * Slack;
        for (var first = 0; first < sorted.Length; first++)
        {
            for (var second = first + 1; second < sorted.Length && sorted[second].Along - sorted[first].Along <= boundM; second++)
            {
                if (Squared(first, second) <= boundM * boundM)
                {
                    yield return (Math.Min(sorted[first].Index, sorted[second].Index), Math.Max(sorted[first].Index, sorted[second].Index));
                }
            }
        }
    }

    /// <summary>From each position to the closest other, or null if it is alone.</summary>
    public double?[] NearestM()
    {
        var nearestM = new double?[sorted.Length];
        for (var first = 0; first < sorted.Length; first++)
        {
            var (from, bound) = (sorted[first], double.PositiveInfinity);
            foreach (var step in (ReadOnlySpan<int>)[1, -1])
            {
                for (var second = first + step; second >= 0 && second < sorted.Length; second += step)
                {
                    if ((sorted[second].Along - from.Along) * (sorted[second].Along - from.Along) >= bound)
                    {
                        break;
                    }

                    if (Squared(first, second) < bound)
                    {
                        var distanceM = positions[from.Index].DistanceM(positions[sorted[second].Index]);
                        nearestM[from.Index] = Math.Min(distanceM, nearestM[from.Index] ?? distanceM);
                        bound = Math.Pow(nearestM[from.Index]!.Value * Slack, 2);
                    }
                }
            }
        }

        return nearestM;
    }

    private static double[] InSpace(GeoPoint point)
    {
        var ((sinLat, cosLat), (sinLon, cosLon)) = (Math.SinCos(double.DegreesToRadians(point.Lat)),
            Math.SinCos(double.DegreesToRadians(point.Lon)));
        return [EarthRadiusM * cosLat * cosLon, EarthRadiusM * cosLat * sinLon, EarthRadiusM * sinLat];
    }

    private double Squared(int first, int second)
    {
        var (x, y, z) = (sorted[first].Along - sorted[second].Along, sorted[first].Y - sorted[second].Y,
            sorted[first].Z - sorted[second].Z);
        return (x * x) + (y * y) + (z * z);
    }
}
