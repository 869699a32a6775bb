using Ceibo.Common;
using Ceibo.Propagation;

namespace Ceibo.Planning.Search;

/// <summary>Before any search, either builds a sound layout or says why there is none and what would help.</summary>
internal sealed class Feasibility(PlanRequest request, LocalPlane plane, Problem problem)
{
    private RadioLimits Limits => request.Limits;

    public Backbone SoundLayout(Backbone installed, CancellationToken cancellation)
    {
        var fixedSpots = installed.Spots;
        if (problem.Buildable.IsEmpty)
        {
            throw new InputException("The area is too small or too thin to stand a router in. Check that its outline is in degrees.");
        }

        CheckCoordinator(fixedSpots[Backbone.Coordinator]);
        var zones = new HopZones(problem, fixedSpots[Backbone.Coordinator]);
        var gatewaysByNodes = Math.Ceiling(problem.Area.Area / problem.RouterWorthM2 / RadioLimits.MostDevices);
        if (zones.CoverableShare < Problem.CoverageGoal)
        {
            throw OutOfReach(zones, gatewaysByNodes);
        }

        if (gatewaysByNodes > 1)
        {
            throw new FailureException(
                $"No plan: the area is too large for one coordinator. At a reach of {Limits.ReachM:0.##} m it takes more routers " +
                $"than the {RadioLimits.MostDevices} that a gateway tracks. It needs at least {gatewaysByNodes} gateways: "
                    + "split it and plan each part.");
        }

        foreach (var (index, spot) in fixedSpots.Index().Skip(1))
        {
            if (zones.HopsTo(spot) is null)
            {
                throw new FailureException(
                    $"No plan: the installed router '{request.Fixed[index].Name}' cannot be reached from inside the area " +
                    $"within {RadioLimits.MaxHops} hops of {Limits.LinkMaxM:0.##} m. Extend the area to it, or leave it out.");
            }
        }

        return FirstLayout.Build(problem, zones, installed, cancellation) ?? throw TooManyDevices();
    }

    /// <summary>Near the edge of a coordinator's range no route can bend, so each outer router needs relays of its own.</summary>
    public static FailureException TooManyDevices() => new(
        $"No plan: the area is too large for one coordinator. No layout was found that keeps within {RadioLimits.MaxHops} hops " +
        $"and within the {RadioLimits.MostDevices} devices that a gateway tracks. It needs at least 2 gateways: "
            + "split it and plan each part.");

    private void CheckCoordinator(Spot coordinator)
    {
        var distanceM = problem.Buildable.Distance(coordinator.ToPoint());
        if (distanceM <= problem.LinkM)
        {
            return;
        }

        var given = request.Fixed[0].Position;
        GeoPoint[] slips = [new(given.Lon, given.Lat), new(-given.Lat, given.Lon), new(given.Lat, -given.Lon), new(-given.Lat, -given.Lon)];
        var inside = problem.Area.InteriorPoint;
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
        var share = $"{Units.Percent(zones.CoverableShare)} of its "
            + $"{Units.Hectares(LocalPlane.At(request.Fixed[0].Position).ToMetres(request.Area).Area)}";
        var hops = $"{RadioLimits.MaxHops} hops of {Limits.LinkMaxM:0.##} m";
        var sites = GatewaySites.Find(problem);
        if (sites is [var better] && gatewaysByNodes <= 1)
        {
            return new FailureException(
                $"No plan: from this coordinator, {hops} cover only {share}. One gateway is enough if it stands near {Describe(better)}; " +
                "with one here, the area needs at least 2 gateways.");
        }

        var cause = zones.EndsAtGap
            ? $"part of the area lies across a gap wider than a link of {Limits.LinkMaxM:0.##} m, so one coordinator covers only {share}"
            : $"the area is too large for one coordinator: {hops} cover only {share}";
        var gateways = Math.Max(gatewaysByNodes, sites?.Count ?? GatewaySites.RoughCount(problem));
        var where = sites?.Count == gateways ? $", for example near {string.Join("; ", sites.Select(Describe))}" : "";
        return new FailureException($"No plan: {cause}. It needs about {gateways} gateways{where}. Split it and plan each part.");
    }

    private string Describe(Spot spot) => Units.Position(plane.ToDegrees(spot.X, spot.Y));
}
