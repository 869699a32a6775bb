using Ceibo.Common;
using Ceibo.Planning.Audit;
using Ceibo.Propagation;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;

namespace Ceibo.Planning.Search;

/// <summary>One coordinator's mesh: the devices that were given, in the backbone's order, and the backbone that joins them.</summary>
internal sealed record Mesh(IReadOnlyList<Device> Given, Backbone Backbone);

/// <summary>A request laid out on the plane that the search works on, with the way back to degrees.</summary>
internal sealed class Frame
{
    private const double BorderM = 0.1;

    // In square links. Ground beyond this, between trails far apart, would only slow the search.
    private const double LargestHull = 2000;
    private const double CorridorLinks = 3;

    // Fixed devices cannot move, so a link between them that is not usable must pull hard enough to be dropped.
    private const double HopelessLength = 1.5;

    private readonly IndexedPointInAreaLocator inside;

    public Frame(PlanRequest request)
    {
        Request = request;
        var degrees = new Envelope(request.Area.EnvelopeInternal);
        foreach (var sensor in request.Sensors)
        {
            degrees.ExpandToInclude(sensor.Position.Lon, sensor.Position.Lat);
        }

        var origin = request.Fixed is [var coordinator, ..] ? coordinator.Position : new GeoPoint(degrees.Centre.Y, degrees.Centre.X);
        Plane = LocalPlane.Cautious(origin, degrees.MinY, degrees.MaxY);
        var area = Plane.ToMetres(request.Area);
        var allowed = area.IsEmpty ? BetweenSensors() : WithWaysToSensors(area);
        var buildable = allowed.Buffer(-(BorderM + request.OutlineErrorM));
        if (buildable.IsEmpty)
        {
            throw new InputException("The area is too small or too thin to stand a router in. Check that its outline is in degrees.");
        }

        var limits = request.Limits;
        var obstacles = limits.Ground is { } ground ? new Obstacles(ground, limits, Plane, buildable.EnvelopeInternal) : null;
        Problem = new Problem(area, buildable, limits, obstacles);
        inside = new IndexedPointInAreaLocator(allowed);
    }

    public PlanRequest Request { get; }

    public LocalPlane Plane { get; }

    public Problem Problem { get; }

    public Spot SpotOf(Device device) => Spot.Of(Plane.ToMetres(device.Position));

    public GeoPoint PositionOf(Spot spot) => Units.Rounded(Plane.ToDegrees(spot.X, spot.Y));

    public bool IsInside(GeoPoint position) => inside.Locate(Plane.ToMetres(position)) == Location.Interior;

    /// <summary>
    /// A backbone of these devices alone: the coordinator, routers, then sensors. They are never rounded,
    /// so they need none of the search's caution: a link between them that is just good enough stays usable.
    /// </summary>
    public Backbone Start(IReadOnlyList<Device> given)
    {
        var judge = new LinkJudge(given, Request.Limits, Request.MeasuredM);
        double LengthM(int from, int to) => judge.Judge(from, to) is { IsUsable: true } link
            ? Problem.LinkM * link.DistanceM / Request.Limits.LinkMaxM
            : Math.Max(Problem.LinkM * HopelessLength, SpotOf(given[from]).Distance(SpotOf(given[to])));

        var all = Enumerable.Range(0, given.Count);
        return new Backbone(
            given.Select(SpotOf),
            [.. all.Select(from => all.Select(to => LengthM(from, to)).ToArray())],
            given.Count(device => device.Role == DeviceRole.Sensor));
    }

    /// <summary>Without an area, routers may take any short cut between the sensors and the gateway.</summary>
    private Geometry BetweenSensors()
    {
        var linkM = Request.Limits.LinkMaxM;
        Coordinate[] points =
        [
            .. Request.Sensors.Concat(Request.Fixed)
            .Concat(Request.Gateways?.Sites ?? [])
            .Select(device => Plane.ToMetres(device.Position)),
        ];
        var hull = new ConvexHull(points, GeometryFactory.Default).GetConvexHull().Buffer(linkM);
        return hull.Area <= LargestHull * linkM * linkM || Request.Gateways is null
            ? hull
            : Shapes.Union(points.Select(point => new Point(point).Buffer(CorridorLinks * linkM)));
    }

    /// <summary>Routers keep to the area, except for a strip out to each sensor that is beyond its reach.</summary>
    private Geometry WithWaysToSensors(Geometry area)
    {
        var limits = Request.Limits;
        var ways = Request.Sensors
            .Select(sensor => new LineString(DistanceOp.NearestPoints(area, SpotOf(sensor).ToPoint())))
            .Where(way => way.Length > limits.SensorLinkM / 2)
            .Select(way => way.Buffer(limits.LinkMaxM / 2))
            .ToList();
        return ways.Count == 0 ? area : Shapes.Union([area, .. ways]);
    }
}
