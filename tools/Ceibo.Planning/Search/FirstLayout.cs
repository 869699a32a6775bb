using NetTopologySuite.Geometries.Utilities;

namespace Ceibo.Planning.Search;

/// <summary>
/// A wasteful layout that is sound by construction: a tree whose every relay is a pair of routers.
/// The search only ever replaces it with a sound one that is smaller, so it always has an answer.
/// </summary>
internal sealed class FirstLayout
{
    // The search keeps about a sixth of a first layout, so one beyond this will never fit a gateway.
    private static readonly int MostDevices = 8 * RadioLimits.MostDevices;

    private readonly Problem problem;
    private readonly HopZones zones;
    private readonly Backbone backbone;
    private readonly List<Relay> relays;

    private FirstLayout(Problem problem, HopZones zones, Backbone installed)
    {
        this.problem = problem;
        this.zones = zones;
        backbone = installed.Copy();
        relays = [new Relay(installed.Spots[Backbone.Coordinator], Hops: 0, [Backbone.Coordinator])];
    }

    /// <summary>
    /// Every fixed spot must lie within the zones' hops. Null if the coverage goal is out of reach, or takes absurdly many routers.
    /// </summary>
    public static Backbone? Build(Problem problem, HopZones zones, Backbone installed, CancellationToken cancellation)
    {
        var layout = new FirstLayout(problem, zones, installed);
        for (var router = 1; router < installed.Count; router++)
        {
            layout.Connect(router);
        }

        return layout.Cover(cancellation) ? layout.backbone : null;
    }

    private void Connect(int installed)
    {
        var spot = backbone.Spots[installed];
        var relay = RelayFor(spot, RadioLimits.MaxHops);

        // A measured distance can rule out a direct link that the coordinates allow.
        if (relay.Hops == 0 && backbone.Length(Backbone.Coordinator, installed) > problem.LinkM)
        {
            relay = AddRelay(zones.Nearest(spot, hops: 1) ?? spot, relay);
        }

        Join(installed, relay);
    }

    private bool Cover(CancellationToken cancellation)
    {
        var gaps = problem.Gaps(backbone.Spots, zones.Coverable);
        var spareM2 = (zones.CoverableShare - Problem.CoverageGoal) * problem.Area.Area;
        while (gaps.Area > spareM2)
        {
            cancellation.ThrowIfCancellationRequested();
            var before = backbone.Count;
            var parts = PolygonExtracter.GetPolygons(gaps).Where(part => !part.IsEmpty).OrderByDescending(part => part.Area).ToList();

            // Slivers wait until they are the worst that is left, which is usually never.
            foreach (var part in parts.TakeWhile(part => part.Area >= parts[0].Area / 4))
            {
                CoverAt(Spot.Of(part.InteriorPoint.Coordinate));
            }

            if (backbone.Count == before || backbone.Count > MostDevices)
            {
                return false;
            }

            gaps = problem.Gaps(backbone.Spots.Skip(before), gaps);
        }

        return true;
    }

    private void CoverAt(Spot target)
    {
        if (zones.Nearest(target, RadioLimits.MaxHops) is { } spot
            && backbone.Spots.All(other => other.Distance(spot) > problem.ReachM / 100))
        {
            var relay = RelayFor(spot, RadioLimits.MaxHops);
            Join(backbone.Add(spot), relay);
        }
    }

    /// <summary>Finds or builds a relay through which this spot is at most so many hops out.</summary>
    private Relay RelayFor(Spot spot, int mostHops)
    {
        var inRange = relays.Where(relay => relay.Hops < mostHops && relay.Spot.Distance(spot) <= problem.LinkM);
        if (inRange.MinBy(relay => relay.Hops) is { } existing)
        {
            return existing;
        }

        var relayHops = zones.HopsTo(spot)!.Value - 1;
        var relaySpot = zones.Nearest(spot, relayHops)!.Value;
        return AddRelay(relaySpot, RelayFor(relaySpot, relayHops));
    }

    private Relay AddRelay(Spot spot, Relay parent)
    {
        var pair = new Relay(spot, parent.Hops + 1, [backbone.Add(spot), backbone.Add(spot)]);
        Array.ForEach(pair.Devices, router => Join(router, parent));
        relays.Add(pair);
        return pair;
    }

    private void Join(int router, Relay relay) => Array.ForEach(relay.Devices, device => backbone.Link(router, device));

    private sealed record Relay(Spot Spot, int Hops, int[] Devices);
}
