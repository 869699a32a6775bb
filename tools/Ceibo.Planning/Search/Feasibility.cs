using Ceibo.Common;
using Ceibo.Propagation;
using NetTopologySuite.Operation.Overlay;

namespace Ceibo.Planning.Search;

/// <summary>Before any search, either builds a sound layout or says why there is none and what would help.</summary>
internal sealed class Feasibility(Frame frame)
{
    private const string Remedy = "Add --coordinator=auto to have them placed";

    // Growing a zone with a ragged outline takes time with the square of its corners.
    private const int MostCornersToGrow = 2000;

    private readonly PlanRequest request = frame.Request;
    private readonly LocalPlane plane = frame.Plane;
    private readonly Problem problem = frame.Problem;

    private RadioLimits Limits => request.Limits;

    private string Hops => $"{RadioLimits.MaxHops} hops of {Limits.LinkMaxM:0.##} m";

    /// <param name="given">The coordinator, the installed routers and the sensors.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Backbone SoundLayout(IReadOnlyList<Device> given, CancellationToken cancellation)
    {
        if (given.Count > RadioLimits.MostDevices)
        {
            throw new FailureException(
                $"No plan: {given.Count} devices are given, and a gateway tracks {RadioLimits.MostDevices}. It needs more gateways. "
                    + $"{Remedy}.");
        }

        var start = frame.Start(given);
        var coordinator = start.Spots[Backbone.Coordinator];
        CheckCoordinator(coordinator);
        var isPlain = problem.Obstacles is null && problem.Buildable.NumPoints <= MostCornersToGrow;
        IHopZones zones = isPlain ? ByGeometry(coordinator) : ByLattice(coordinator, cancellation);
        if (FirstLayout.Unreachable(problem, zones, start) is { } stray)
        {
            throw Unreachable(given[stray]);
        }

        return FirstLayout.Build(problem, zones, start, cancellation) ?? throw TooManyDevices();
    }

    public FailureException Unreachable(Device device) => new(device.Role == DeviceRole.Sensor
        ? $"No plan: the sensor '{device.Name}' at {Units.Position(device.Position)} cannot be reached within {Hops}. "
            + (request.Gateways is null
                ? "Move the coordinator, or let --coordinator=auto choose the gateways."
                : "Move it, or leave it out.")
        : $"No plan: the installed router '{device.Name}' cannot be reached from inside the area within {Hops}. "
            + "Extend the area to it, or leave it out.");

    /// <summary>Near the edge of a coordinator's range no route can bend, so each outer router needs relays of its own.</summary>
    public static FailureException TooManyDevices() => new(
        $"No plan: the area is too large for one coordinator. No layout was found that keeps within {RadioLimits.MaxHops} hops " +
        $"and within the {RadioLimits.MostDevices} devices that a gateway tracks. It needs at least 2 gateways. {Remedy}.");

    private LatticeZones ByLattice(Spot coordinator, CancellationToken cancellation)
    {
        var range = coordinator.ToPoint().Buffer((RadioLimits.MaxHops + 1) * problem.LinkM);
        var lattice = new Lattice(problem, Shapes.Overlay(problem.Buildable, range, SpatialFunction.Intersection), cancellation);
        var zones = new LatticeZones(problem, lattice, coordinator);
        var higher = problem.Obstacles is null ? "" : " Higher antennas may help too.";
        return Suffice(zones) ? zones : throw new FailureException(
            $"No plan: from this coordinator, {Hops} cover only {Share(zones)}. "
            + $"Move it, or let --coordinator=auto choose the gateways.{higher}");
    }

    private HopZones ByGeometry(Spot coordinator)
    {
        var zones = new HopZones(problem, coordinator);
        var gatewaysByNodes = Math.Ceiling(problem.Area.Area / problem.RouterWorthM2 / RadioLimits.MostDevices);
        if (!Suffice(zones))
        {
            throw OutOfReach(zones, gatewaysByNodes);
        }

        return gatewaysByNodes <= 1 ? zones : throw new FailureException(
            $"No plan: the area is too large for one coordinator. At a reach of {Limits.ReachM:0.##} m it takes more routers "
            + $"than the {RadioLimits.MostDevices} that a gateway tracks. It needs at least {gatewaysByNodes} gateways. {Remedy}.");
    }

    private bool Suffice(IHopZones zones) => problem.Area.Area - zones.Coverable.Area <= problem.SpareM2;

    private string Share(IHopZones zones) => $"{Units.Percent(zones.Coverable.Area / problem.Area.Area)} of the area's "
        + Units.Hectares(LocalPlane.At(request.Fixed[0].Position).ToMetres(request.Area).Area);

    private void CheckCoordinator(Spot coordinator)
    {
        var distanceM = problem.Buildable.Distance(coordinator.ToPoint());
        if (distanceM <= problem.LinkM)
        {
            return;
        }

        var given = request.Fixed[0].Position;
        GeoPoint[] slips = [new(given.Lon, given.Lat), new(-given.Lat, given.Lon), new(given.Lat, -given.Lon), new(-given.Lat, -given.Lon)];
        var inside = problem.Buildable.InteriorPoint;
        var hint = slips.FirstOrDefault(slip => problem.Allows(Spot.Of(plane.ToMetres(slip)))) is { } meant
            ? $"Did you mean {Units.Position(meant)}? Latitude comes first; south and west are negative."
            : $"The area is around {Units.Position(plane.ToDegrees(inside.X, inside.Y))} (latitude, longitude).";
        var distance = distanceM < 10_000 ? $"{distanceM:0} m" : "far";
        throw new InputException(
            $"The coordinator at {Units.Position(given)} is {distance} outside the area, beyond a link of {Limits.LinkMaxM:0.##} m. "
                + $"{hint}");
    }

    private FailureException OutOfReach(HopZones zones, double gatewaysByNodes)
    {
        var share = Share(zones);
        var sites = GatewaySites.Find(problem);
        if (sites is [var better] && gatewaysByNodes <= 1)
        {
            return new FailureException(
                $"No plan: from this coordinator, {Hops} cover only {share}. One gateway is enough if it stands near {Describe(better)}; " +
                "with one here, the area needs at least 2 gateways.");
        }

        var cause = zones.EndsAtGap
            ? $"part of the area lies across a gap wider than a link of {Limits.LinkMaxM:0.##} m, so one coordinator covers only {share}"
            : $"the area is too large for one coordinator: {Hops} cover only {share}";
        var gateways = Math.Max(gatewaysByNodes, sites?.Count ?? GatewaySites.RoughCount(problem));
        var where = sites?.Count == gateways ? $", for example near {string.Join("; ", sites.Select(Describe))}" : "";
        return new FailureException($"No plan: {cause}. It needs about {gateways} gateways{where}. {Remedy}.");
    }

    private string Describe(Spot spot) => Units.Position(plane.ToDegrees(spot.X, spot.Y));
}
