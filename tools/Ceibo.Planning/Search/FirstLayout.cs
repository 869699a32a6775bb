using NetTopologySuite.Operation.Overlay;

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
    private readonly IHopZones zones;
    private readonly Backbone backbone;
    private readonly List<Relay> relays;

    private FirstLayout(Problem problem, IHopZones zones, Backbone installed)
    {
        this.problem = problem;
        this.zones = zones;
        backbone = installed.Copy();
        relays = [new Relay(installed.Spots[Backbone.Coordinator], Hops: 0, [Backbone.Coordinator])];
    }

    /// <summary>
    /// Every fixed spot must lie within the zones' hops. Null if the coverage goal is out of reach, or takes absurdly many routers.
    /// </summary>
    public static Backbone? Build(Problem problem, IHopZones zones, Backbone installed, CancellationToken cancellation)
    {
        var layout = new FirstLayout(problem, zones, installed);
        for (var router = 1; router < installed.Count; router++)
        {
            layout.Connect(router);
        }

        return layout.Cover(cancellation) ? layout.backbone : null;
    }

    /// <summary>The first of the fixed devices that lies beyond the zones, if any does.</summary>
    public static int? Unreachable(Problem problem, IHopZones zones, Backbone installed) => Enumerable.Range(1, installed.Count - 1)
        .Where(device => !problem.Fits(installed, Backbone.Coordinator, device))
        .Where(device => zones.RelayFor(installed.Spots[device], problem.LimitM(installed, Backbone.Coordinator, device), 1) is null)
        .Cast<int?>()
        .FirstOrDefault();

    private void Connect(int device)
    {
        // A measured distance can rule out a direct link that the coordinates allow.
        var leastHops = problem.Fits(backbone, Backbone.Coordinator, device) ? 0 : 1;
        var limitM = problem.LimitM(backbone, Backbone.Coordinator, device);
        Join(device, leastHops == 0 ? relays[0] : RelayFor(backbone.Spots[device], limitM, RadioLimits.MaxHops, leastHops));
    }

    private bool Cover(CancellationToken cancellation)
    {
        var coverable = Shapes.Overlay(problem.Area, zones.Coverable, SpatialFunction.Intersection);
        var gaps = problem.Gaps(backbone.RelaySpots(), coverable);
        var spareM2 = Math.Max(0, problem.SpareM2 - (problem.Area.Area - coverable.Area));
        while (gaps.Area > spareM2)
        {
            cancellation.ThrowIfCancellationRequested();
            var before = backbone.Count;
            var parts = Shapes.Polygons(gaps).OrderByDescending(part => part.Area).ToList();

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
        if (zones.Nearest(target) is { } spot && backbone.RelaySpots().All(other => other.Distance(spot) > problem.ReachM / 100))
        {
            var relay = RelayFor(spot, problem.LinkM, RadioLimits.MaxHops);
            Join(backbone.Add(spot), relay);
        }
    }

    /// <summary>Finds or builds a relay through which this spot is at most so many hops out.</summary>
    private Relay RelayFor(Spot spot, double limitM, int mostHops, int leastHops = 0)
    {
        var inRange = relays.Where(relay => relay.Hops >= leastHops && relay.Hops < mostHops && problem.Fits(relay.Spot, spot, limitM));
        if (inRange.MinBy(relay => relay.Hops) is { } existing)
        {
            return existing;
        }

        var (place, hops) = zones.RelayFor(spot, limitM, leastHops)!.Value;
        return AddRelay(place, RelayFor(place, problem.LinkM, hops));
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
