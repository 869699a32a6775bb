using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Overlay;

namespace Ceibo.Planning.Search;

/// <summary>
/// The problem as the search sees it: in metres on a plane, and with every limit drawn in slightly,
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
    private const int SegmentsPerQuarterCircle = 16;

    // A disc of that many segments is as large as a true circle with this share of its radius.
    private const double CornerShare = 0.9992;
    private const int ScanlinesPerScale = 60;
    private const int MostScanlines = 50_000;

    private readonly RadioLimits limits;
    private readonly IndexedPointInAreaLocator locator;
    private readonly Lazy<Scanlines> scanlines;

    /// <param name="area">To be covered. It is empty in a plan that only connects sensors.</param>
    /// <param name="buildable">Where a router may stand.</param>
    /// <param name="limits">As the user gave them.</param>
    /// <param name="obstacles">Null on flat ground.</param>
    public Problem(Geometry area, Geometry buildable, RadioLimits limits, Obstacles? obstacles)
    {
        this.limits = limits;
        (Area, Buildable, Obstacles) = (area, buildable, obstacles);
        LinkM = (limits.LinkMaxM * LinkShare) - RoundingM;
        SensorLinkM = (limits.SensorLinkM * LinkShare) - RoundingM;
        ReachM = (limits.ReachM * ReachShare) - RoundingM;
        SpacingM = Math.Min(limits.SpacingM, LinkM);
        SpareM2 = (1 - CoverageGoal) * area.Area;
        RouterWorthM2 = ReachM * Math.Min(2 * LinkM, Math.PI * ReachM);
        ScaleM = area.Area == 0 ? ReachM : Math.Clamp(4 * area.Area / area.Length, ReachM / 8, ReachM);
        locator = new IndexedPointInAreaLocator(buildable);
        scanlines = new(() => new Scanlines(area, Math.Max(ScaleM / ScanlinesPerScale, area.EnvelopeInternal.Height / MostScanlines)));
    }

    public Geometry Area { get; }

    public Geometry Buildable { get; }

    public Obstacles? Obstacles { get; }

    public double LinkM { get; }

    public double SensorLinkM { get; }

    public double ReachM { get; }

    public double SpacingM { get; }

    /// <summary>How much of the area may stay uncovered.</summary>
    public double SpareM2 { get; private init; }

    /// <summary>The ground that one more router in a chain adds. It is the search's unit of cost.</summary>
    public double RouterWorthM2 { get; }

    /// <summary>What a grid's cells must be small beside: a disc, or the area itself if that is small or thin.</summary>
    public double ScaleM { get; }

    /// <summary>One mesh's share of the area. Its routers may still stand anywhere in the whole.</summary>
    public Problem Part(Geometry area, double spareM2 = 0) => new(area, Buildable, limits, Obstacles) { SpareM2 = spareM2 };

    public bool Allows(Spot spot) => locator.Locate(spot.ToCoordinate()) != Location.Exterior;

    /// <summary>Whether a link between these spots is usable, where one on flat ground may be so long.</summary>
    public bool Fits(Spot a, Spot b, double limitM) => a.Distance(b) is var distanceM && distanceM <= limitM
        && (Obstacles is null || Obstacles.Excess(Obstacles.Exactly(a), Obstacles.Exactly(b), distanceM, limitM) <= 0);

    public bool Fits(Backbone backbone, int a, int b) => backbone.AreFixed(a, b)
        ? backbone.Length(a, b) <= LinkM
        : Fits(backbone.Spots[a], backbone.Spots[b], LimitM(backbone, a, b));

    public double LimitM(Backbone backbone, int a, int b) => backbone.Relays(a) && backbone.Relays(b) ? LinkM : SensorLinkM;

    public double UncoveredM2(IEnumerable<Spot> spots) => scanlines.Value.UncoveredM2(spots, ReachM * CornerShare);

    public bool IsCoveredBy(Backbone backbone) => UncoveredM2(backbone.RelaySpots()) <= SpareM2;

    /// <summary>The part of some ground that devices at these spots leave uncovered.</summary>
    public Geometry Gaps(IEnumerable<Spot> spots, Geometry ground) => Shapes.Overlay(ground, Discs(spots), SpatialFunction.Difference);

    public Geometry Discs(IEnumerable<Spot> spots) =>
        Shapes.Union(spots.Distinct().Select(spot => spot.ToPoint().Buffer(ReachM, SegmentsPerQuarterCircle)));
}
