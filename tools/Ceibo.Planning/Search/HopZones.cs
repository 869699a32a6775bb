using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.Distance;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace Ceibo.Planning.Search;

/// <summary>
/// Where a router can stand and be one, two, … eleven hops from the coordinator. Redundancy takes
/// nothing from these zones, because any relay can be doubled. So they decide whether a plan exists.
/// </summary>
internal sealed class HopZones
{
    // Buffering smooths its input, which can push the outline out by this share of the distance.
    private const double Smoothing = 0.0005;

    private static readonly BufferParameters Outline = new() { QuadrantSegments = 12, SimplifyFactor = Smoothing };

    private readonly Problem problem;
    private readonly List<Geometry> zones;
    private readonly List<Lazy<ZoneIndex>> indexes;

    public HopZones(Problem problem, Spot coordinator)
    {
        this.problem = problem;
        zones = [coordinator.ToPoint()];
        while (zones.Count <= RadioLimits.MaxHops)
        {
            zones.Add(Within(zones[^1], problem.LinkM, problem.Buildable));
        }

        indexes = [.. zones.Select(zone => new Lazy<ZoneIndex>(() => new ZoneIndex(zone)))];
        Coverable = Within(zones[^1].IsEmpty ? zones[0] : zones[^1], problem.ReachM, problem.Area);
    }

    /// <summary>The part of the area that some layout can cover.</summary>
    public Geometry Coverable { get; }

    public double CoverableShare => Coverable.Area / problem.Area.Area;

    /// <summary>Whether more hops would reach no further, because the rest of the area lies across a gap.</summary>
    public bool EndsAtGap => zones[^1].Area - zones[^2].Area < Smoothing * problem.RouterWorthM2;

    /// <summary>The spot closest to the target among those within so many hops, if there is any.</summary>
    public Spot? Nearest(Spot target, int hops) =>
        zones[hops].IsEmpty ? null : indexes[hops].Value.Nearest(target);

    /// <summary>The fewest hops that end at this spot, which may be outside the area, or null beyond the limit.</summary>
    public int? HopsTo(Spot spot) =>
        Enumerable.Range(1, RadioLimits.MaxHops)
            .Cast<int?>()
            .FirstOrDefault(hops => Nearest(spot, hops!.Value - 1)?.Distance(spot) <= problem.LinkM);

    private static MultiPolygon Within(Geometry from, double distanceM, Geometry ground)
    {
        var overlap = OverlayNGRobust.Overlay(
            from.Buffer(distanceM * (1 - (2 * Smoothing)), Outline), ground, SpatialFunction.Intersection);
        return ground.Factory.CreateMultiPolygon([.. PolygonExtracter.GetPolygons(overlap).Cast<Polygon>().Where(part => !part.IsEmpty)]);
    }

    /// <summary>An outer zone has thousands of corners, and a first layout asks about thousands of spots.</summary>
    private sealed class ZoneIndex(Geometry zone)
    {
        private readonly IndexedPointInAreaLocator? inside = zone is IPolygonal ? new(zone) : null;
        private readonly IndexedFacetDistance outline = new(zone);

        public Spot Nearest(Spot target) =>
            inside?.Locate(target.ToCoordinate()) is Location.Interior ? target : Spot.Of(outline.NearestPoints(target.ToPoint())[0]);
    }
}
