using Ceibo.Common;
using NetTopologySuite.Geometries;

namespace Ceibo.Planning.Search;

/// <summary>
/// Plans an area with gateways of the planner's choosing. Each part of the ground goes to the gateway that is fewest hops
/// from it. The meshes are then planned in turn, each for what its neighbours' routers have not already reached.
/// </summary>
internal sealed class ManyMeshes(Frame frame, GatewayChoice choice, CancellationToken cancellation)
{
    // A sensor must never be among what a choice of sites leaves out.
    private const double SensorWeight = 1.1 * SiteSearch.FarShare;

    // Half the work finds a mesh nearly as lean, so many meshes share what this many would get by themselves.
    private const double FullEffortMeshes = 3;
    private const double LeastEffort = 0.35;

    private readonly Problem problem = frame.Problem;
    private readonly PlanRequest request = frame.Request;

    public List<Mesh> Plan(Action<int, double>? progress)
    {
        var shares = Divide();
        var groundM2 = shares.Sum(share => share.Zones.Coverable.Area);
        var spareM2 = problem.SpareM2 - (problem.Area.Area - groundM2);
        if (spareM2 < 0)
        {
            throw NotServed(groundM2 / problem.Area.Area);
        }

        List<Mesh> meshes = [];
        foreach (var (given, zones) in shares)
        {
            var ground = problem.Gaps(meshes.SelectMany(mesh => mesh.Backbone.RelaySpots()), zones.Coverable);
            var part = problem.Part(ground, groundM2 > 0 ? Math.Max(0, spareM2) * Math.Min(1, zones.Coverable.Area / groundM2) : 0);
            var start = frame.Start(given);
            if (FirstLayout.Unreachable(part, zones, start) is { } stray)
            {
                throw new Feasibility(frame).Unreachable(given[stray]);
            }

            var first = FirstLayout.Build(part, zones, start, cancellation) ?? throw NotServed(share: null);
            var earlier = meshes.Sum(mesh => mesh.Backbone.Count);
            var best = new Thinning(part, request.Seed, cancellation).Run(
                first,
                request.Effort * Math.Clamp(FullEffortMeshes / shares.Count, LeastEffort, 1),
                (devices, done) => progress?.Invoke(earlier + devices, (meshes.Count + done) / shares.Count));
            meshes.Add(new Mesh(given, best));
            (spareM2, groundM2) = (spareM2 - part.UncoveredM2(best.RelaySpots()), groundM2 - zones.Coverable.Area);
        }

        return meshes;
    }

    private List<Share> Divide()
    {
        var lattice = new Lattice(problem, problem.Buildable, cancellation);
        var sensors = request.Sensors.Select(frame.SpotOf)
            .Select(spot => new Demand(spot, SensorWeight, [.. lattice.Heard(spot, problem.SensorLinkM)], Tile: null));
        List<Demand> demands = [.. sensors, .. Demand.OfArea(problem, lattice)];
        var listed = choice.Sites?.Select(frame.SpotOf).Distinct().ToList();
        var search = new SiteSearch(problem, lattice, demands, listed, new Dice((ulong)request.Seed), cancellation);
        var sites = search.Find() ?? throw WhyNoSites(demands, listed is null ? null : search.Nearest(listed));

        // Hops are whole, so the distance decides along a border.
        var owners = demands.Select((demand, index) => sites.MinBy(site =>
            (search.HopsFrom(site)[index] is var hops && hops >= RadioLimits.MaxHops ? hops : 0,
                (hops * problem.LinkM) + site.Distance(demand.Spot)))).ToList();
        return [.. sites.Select((site, index) =>
        {
            var coordinator = CoordinatorAt(site, index + 1);
            var ground = Shapes.Union(
                demands.Where((_, demand) => owners[demand] == site).Select(demand => demand.Tile).OfType<Geometry>());
            var own = request.Sensors.Where((_, sensor) => owners[sensor] == site)
                .Select(sensor => sensor with { Gateway = coordinator.Gateway });
            return new Share([coordinator, .. own], new LatticeZones(problem.Part(ground), lattice, frame.SpotOf(coordinator)));
        })];
    }

    private Device CoordinatorAt(Spot site, int number)
    {
        var device = choice.Sites?.First(listed => frame.SpotOf(listed) == site)
            ?? new Device($"{Device.CoordinatorName} {number}", DeviceRole.Coordinator, frame.PositionOf(site));
        return device with { Role = DeviceRole.Coordinator, Gateway = $"{choice.Name}-{number}" };
    }

    private FailureException WhyNoSites(List<Demand> demands, byte[]? hopsFromListed)
    {
        bool IsServed(int demand) =>
            hopsFromListed is null ? demands[demand].Servers.Length > 0 : hopsFromListed[demand] <= RadioLimits.MaxHops;

        return request.Sensors.Where((_, sensor) => !IsServed(sensor)).FirstOrDefault() is { } stray
            ? new Feasibility(frame).Unreachable(stray)
            : NotServed(
                hopsFromListed is null
                    ? null
                    : demands.Where((demand, index) => demand.Tile is not null && IsServed(index)).Sum(tile => tile.Weight));
    }

    private FailureException NotServed(double? share) => new(choice.Sites is not null && share is { } served
        ? $"No plan: within {RadioLimits.MaxHops} hops of {request.Limits.LinkMaxM:0.##} m, the listed sites together reach only about "
            + $"{Math.Floor(served * 1000) / 10}% of the area. List more sites, or leave out --sites to see where gateways are needed."
        : $"No plan: no choice of up to {SiteSearch.MostGateways} gateways was found that serves the site. "
            + "Split it and plan each part, or raise --antenna-height on hills.");

    private sealed record Share(List<Device> Given, IHopZones Zones);
}
