using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;

namespace Ceibo.Planning.Search;

/// <summary>
/// The problem as the search sees it: flat, in metres, and with every limit drawn in slightly,
/// so that the plan still holds once its coordinates are rounded.
/// </summary>
internal sealed class Problem
{
    /// <summary>A little over what is required, for tools that draw a disc with fewer corners.</summary>
    public const double CoverageGoal = RadioLimits.RequiredCoverage + 0.0005;

    // Seven decimals of a degree move a point by less than a centimetre.
    private const double RoundingM = 0.02;
    private const double LinkShare = 0.9995;
    private const double ReachShare = 0.999;
    private const double BorderM = 0.1;
    private const int SegmentsPerQuarterCircle = 16;

    private readonly IndexedPointInAreaLocator locator;

    public Problem(Geometry area, RadioLimits limits)
    {
        Area = area;
        Buildable = area.Buffer(-BorderM);
        LinkM = (limits.LinkMaxM * LinkShare) - RoundingM;
        ReachM = (limits.ReachM * ReachShare) - RoundingM;
        SpacingM = Math.Min(limits.SpacingM, LinkM);
        locator = new IndexedPointInAreaLocator(Buildable);
    }

    public Geometry Area { get; }

    /// <summary>Where a router may stand: the area, less a rim.</summary>
    public Geometry Buildable { get; }

    public double LinkM { get; }

    public double ReachM { get; }

    public double SpacingM { get; }

    /// <summary>The ground that one more router in a chain adds. It is the search's unit of cost.</summary>
    public double RouterWorthM2 => ReachM * Math.Min(2 * LinkM, Math.PI * ReachM);

    public bool Allows(Spot spot) => locator.Locate(spot.ToCoordinate()) != Location.Exterior;

    /// <summary>The part of the area that devices at these spots leave uncovered, by exact geometry.</summary>
    public Geometry Gaps(IEnumerable<Spot> spots) => Gaps(spots, Area);

    public Geometry Gaps(IEnumerable<Spot> spots, Geometry ground)
    {
        var discs = spots.Distinct().Select(spot => spot.ToPoint().Buffer(ReachM, SegmentsPerQuarterCircle));
        return OverlayNGRobust.Overlay(
            ground, OverlayNGRobust.Union(discs.ToList()), NetTopologySuite.Operation.Overlay.SpatialFunction.Difference);
    }

    public double CoveredShare(IEnumerable<Spot> spots) => 1 - (Gaps(spots).Area / Area.Area);
}
