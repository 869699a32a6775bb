using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;
using NetTopologySuite.Operation.OverlayNG;

namespace Ceibo.Planning.Search;

/// <summary>
/// For an area that one coordinator cannot serve, estimates how many would, however large the area is. It clusters the
/// area into ever more parts until the hop zones of their centres cover it, so fewer may yet do.
/// </summary>
internal static class GatewaySites
{
    private const int MostSites = 12;
    private const int SamplesPerSide = 60;
    private const int Refinements = 25;

    /// <summary>Null if it takes more sites than are worth listing.</summary>
    public static List<Spot>? Find(Problem problem)
    {
        var fewest = Math.Ceiling(Problem.CoverageGoal * problem.Area.Area / (Math.PI * RangeM(problem) * RangeM(problem)));
        var samples = Samples(problem);
        for (var count = (int)Math.Min(fewest, MostSites + 1); count <= MostSites; count++)
        {
            // Two starts, because a square halves better from a side than from a corner.
            foreach (var start in new[] { samples[0], Spot.Of(problem.Area.InteriorPoint.Coordinate) })
            {
                var sites = Cluster(samples, start, count).Select(centre => Inside(centre, problem)).ToList();
                var covered = OverlayNGRobust.Union(sites.Select(site => new HopZones(problem, site).Coverable).ToList());
                if (covered.Area >= Problem.CoverageGoal * problem.Area.Area)
                {
                    return sites;
                }
            }
        }

        return null;
    }

    /// <summary>One gateway for each hexagon that fits in its range.</summary>
    public static double RoughCount(Problem problem) =>
        Math.Max(MostSites + 1, Math.Ceiling(problem.Area.Area / (1.5 * Math.Sqrt(3) * RangeM(problem) * RangeM(problem))));

    private static double RangeM(Problem problem) => (RadioLimits.MaxHops * problem.LinkM) + problem.ReachM;

    private static Spot Inside(Spot spot, Problem problem) => Spot.Of(DistanceOp.NearestPoints(problem.Buildable, spot.ToPoint())[0]);

    private static List<Spot> Samples(Problem problem)
    {
        var box = problem.Area.EnvelopeInternal;
        var grid =
            from row in Enumerable.Range(0, SamplesPerSide)
            from column in Enumerable.Range(0, SamplesPerSide)
            select new Spot(
                box.MinX + ((column + 0.5) * box.Width / SamplesPerSide), box.MinY + ((row + 0.5) * box.Height / SamplesPerSide));
        var corners = problem.Area.Coordinates;
        return [.. corners.Where((_, index) => index % (1 + (corners.Length / 1000)) == 0).Select(Spot.Of), .. grid.Where(problem.Allows)];
    }

    public static List<Spot> Cluster(List<Spot> samples, Spot start, int count)
    {
        List<Spot> centres = [start];
        while (centres.Count < count)
        {
            centres.Add(samples.MaxBy(sample => centres.Min(sample.SquaredDistance)));
        }

        // Means find an even split; the last pass then centres each part on its farthest corners.
        for (var pass = 0; pass <= Refinements; pass++)
        {
            var parts = samples.GroupBy(sample => centres.MinBy(sample.SquaredDistance)).ToList();
            centres =
            [
                .. parts.Select(part =>
                    pass < Refinements ? new Spot(part.Average(spot => spot.X), part.Average(spot => spot.Y)) : Middle(part)),
            ];
        }

        return centres;
    }

    private static Spot Middle(IEnumerable<Spot> part) =>
        Spot.Of(new MinimumBoundingCircle(new MultiPoint([.. part.Select(spot => spot.ToPoint())])).GetCentre());
}
