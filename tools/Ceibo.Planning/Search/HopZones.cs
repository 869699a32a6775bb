using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.Distance;
using NetTopologySuite.Operation.Overlay;

namespace Ceibo.Planning.Search;

/// <summary>The zones on flat ground, by exact geometry: each is the one before, grown by a link.</summary>
internal sealed class HopZones : IHopZones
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

    public Geometry Coverable { get; }

    /// <summary>Whether more hops would reach no further, because the rest of the area lies across a gap.</summary>
    public bool EndsAtGap => zones[^1].Area - zones[^2].Area < Smoothing * problem.RouterWorthM2;

    public Spot? Nearest(Spot target) => Nearest(target, RadioLimits.MaxHops);

    public (Spot Spot, int Hops)? RelayFor(Spot spot, double limitM, int leastHops = 0)
    {
        for (var hops = leastHops; hops < RadioLimits.MaxHops; hops++)
        {
            if (Nearest(spot, hops) is { } relay && relay.Distance(spot) <= limitM)
            {
                return (relay, hops);
            }
        }

        return null;
    }

    private static Geometry Within(Geometry from, double distanceM, Geometry ground) =>
        Shapes.Overlay(from.Buffer(distanceM * (1 - (2 * Smoothing)), Outline), ground, SpatialFunction.Intersection);

    private Spot? Nearest(Spot target, int hops) => zones[hops].IsEmpty ? null : indexes[hops].Value.Nearest(target);

    /// <summary>An outer zone has thousands of corners, and a first layout asks about thousands of spots.</summary>
    private sealed class ZoneIndex(Geometry zone)
    {
        private readonly IndexedPointInAreaLocator? inside = zone is IPolygonal ? new(zone) : null;
        private readonly IndexedFacetDistance outline = new(zone);

        public Spot Nearest(Spot target) =>
            inside?.Locate(target.ToCoordinate()) is Location.Interior ? target : Spot.Of(outline.NearestPoints(target.ToPoint())[0]);
    }
}
