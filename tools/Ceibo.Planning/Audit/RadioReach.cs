using Ceibo.Terrain;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Overlay;

namespace Ceibo.Planning.Audit;

/// <summary>
/// The ground that is within reach of a layout's radios. It says where a sensor could be hung, not what any sensor detects.
/// </summary>
internal sealed class RadioReach
{
    private const int SegmentsPerQuarterCircle = 64;

    // With more discs than this they get fewer corners, to save memory. That understates the reach by about 0.1%.
    private const int MostFineDiscs = 2048;
    private const int Samples = 4000;
    private const int MostTries = 400_000;

    private readonly List<Device> relays;
    private readonly RadioLimits limits;
    private readonly LocalPlane plane;

    /// <param name="relays">The coordinators, and the routers that have a route.</param>
    /// <param name="limits">For the reach and the ground.</param>
    /// <param name="plane">Of the result.</param>
    public RadioReach(List<Device> relays, RadioLimits limits, LocalPlane plane)
    {
        (this.relays, this.limits, this.plane) = (relays, limits, plane);
        var segments = relays.Count <= MostFineDiscs ? SegmentsPerQuarterCircle : SegmentsPerQuarterCircle / 4;
        Reached = Shapes.Union(relays.Select(relay => new Point(plane.ToMetres(relay.Position)).Buffer(limits.ReachM, segments)));
    }

    public Geometry Reached { get; }

    /// <param name="degrees">The area.</param>
    public AreaCoverage Of(Geometry degrees)
    {
        var area = plane.ToMetres(degrees);
        var shaded = limits.Ground is { } ground ? ShadedShare(area, ground) : null;
        return new AreaCoverage(area, Shapes.Overlay(area, Reached, SpatialFunction.Difference), shaded);
    }

    /// <summary>Tries a sensor at points that are spread evenly over the area, by the R2 sequence.</summary>
    private double? ShadedShare(Geometry area, Ground ground)
    {
        var (box, locator) = (area.EnvelopeInternal, new IndexedPointInAreaLocator(area));
        var radios = relays.ConvertAll(relay => (Spot: plane.ToMetres(relay.Position), Foot: ground.Relief.At(relay.Position)));
        var leastDbm = limits.Model.ExpectedDbm(limits.ReachM);
        return Enumerable.Range(1, MostTries)
            .Select(
                index => new Coordinate(
                    box.MinX + (index * 0.7548776662466927 % 1 * box.Width), box.MinY + (index * 0.5698402909980532 % 1 * box.Height)))
            .Where(point => locator.Locate(point) == Location.Interior)
            .Take(Samples)
            .Average(point => (double?)(IsShaded(point) ? 1 : 0));

        bool IsShaded(Coordinate point)
        {
            var foot = ground.Relief.At(plane.ToDegrees(point.X, point.Y));
            var inReach = radios.FindAll(radio => radio.Spot.Distance(point) <= limits.ReachM);
            return inReach.Count > 0
                && !inReach.Exists(radio => Math.Max(radio.Spot.Distance(point), LinkJudge.ClosestModelledM) is var distanceM
                && limits.Model.ExpectedDbm(distanceM) - ground.Between(radio.Foot, foot, distanceM, limits.Model).LossDb(distanceM)
                    >= leastDbm);
        }
    }
}
