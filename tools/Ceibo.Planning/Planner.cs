using Ceibo.Common;
using Ceibo.Planning.Audit;
using Ceibo.Planning.Search;
using Ceibo.Propagation;
using NetTopologySuite.Geometries;

namespace Ceibo.Planning;

/// <param name="Area">In degrees.</param>
/// <param name="Fixed">The coordinator, then the routers that must stay where they are.</param>
/// <param name="Limits">What the plan must meet.</param>
internal sealed record PlanRequest(Geometry Area, IReadOnlyList<Device> Fixed, RadioLimits Limits)
{
    public int Seed { get; init; } = 1;

    /// <summary>Scales the work that the search may do.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>Distances between installed radios that override their coordinates, keyed by two addresses.</summary>
    public IReadOnlyDictionary<(string, string), double>? MeasuredM { get; init; }

    /// <summary>Names that new routers must not take, beside those of the fixed devices.</summary>
    public IReadOnlyCollection<string> TakenNames { get; init; } = [];
}

/// <summary>From a request in degrees to named routers that the auditor has passed.</summary>
internal static class Planner
{
    /// <param name="request">What to plan.</param>
    /// <param name="progress">Hears the fewest devices so far, and the share of the work that is done.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static AuditReport Plan(PlanRequest request, Action<int, double>? progress = null, CancellationToken cancellation = default)
    {
        var installed = Auditor.Audit(request.Fixed, request.Limits, request.Area, request.MeasuredM);
        if (installed.Passed)
        {
            return installed;
        }

        var box = request.Area.EnvelopeInternal;
        var plane = LocalPlane.Cautious(request.Fixed[0].Position, box.MinY, box.MaxY);
        var problem = new Problem(plane.ToMetres(request.Area), request.Limits);
        var start = new Backbone(request.Fixed.Select(device => Spot.Of(plane.ToMetres(device.Position))), FixedLengths(request, problem));

        var first = new Feasibility(request, plane, problem).SoundLayout(start, cancellation);
        var best = new Thinning(problem, request.Seed, cancellation).Run(first, request.Effort, progress);
        if (best.Count > RadioLimits.MostDevices)
        {
            throw Feasibility.TooManyDevices();
        }

        var report = Auditor.Audit(
            [.. request.Fixed, .. NameRouters(best, plane, request)], request.Limits, request.Area, request.MeasuredM);
        var outside = report.Devices.Skip(request.Fixed.Count)
            .Where(router => !request.Area.Contains(new Point(router.Device.Position.Lon, router.Device.Position.Lat)))
            .Select(router => $"{router.Device.Name} is outside the area.");
        return report.Faults.Concat(outside).FirstOrDefault() is { } fault
            ? throw new FailureException($"The plan failed its audit, which is a bug in the planner; another --seed may pass. {fault}")
            : report;
    }

    /// <summary>
    /// Fixed devices are never rounded, so they need none of the search's caution: a link that is just short enough stays usable.
    /// </summary>
    private static double[][] FixedLengths(PlanRequest request, Problem problem) =>
        [.. request.Fixed.Select(from => request.Fixed.Select(to =>
            (from.MeasuredTo(to, request.MeasuredM) ?? from.Position.DistanceM(to.Position)) / request.Limits.LinkMaxM * problem.LinkM)
                .ToArray())];

    /// <summary>Numbers the routers outward along shortest routes, so that each one installed can join through an earlier one.</summary>
    private static IEnumerable<Device> NameRouters(Backbone backbone, LocalPlane plane, PlanRequest request)
    {
        var taken = request.Fixed.Select(device => device.Name).Concat(request.TakenNames).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var names = Enumerable.Range(1, int.MaxValue)
            .Select(number => $"{Device.RouterPrefix}{number}")
            .Where(name => !taken.Contains(name));
        return WalkFrom(Backbone.Coordinator, backbone, new Redundancy(backbone).Hops(), [Backbone.Coordinator])
            .Where(router => router >= backbone.FixedCount)
            .Select(router => plane.ToDegrees(backbone.Spots[router].X, backbone.Spots[router].Y))
            .Zip(names, (position, name) => new Device(name, DeviceRole.Router, Rounded(position)));
    }

    private static List<int> WalkFrom(int device, Backbone backbone, int[] hops, List<int> visited)
    {
        foreach (var neighbour in backbone.Links[device].Where(neighbour => hops[neighbour] > hops[device] && !visited.Contains(neighbour)))
        {
            visited.Add(neighbour);
            WalkFrom(neighbour, backbone, hops, visited);
        }

        return visited;
    }

    private static GeoPoint Rounded(GeoPoint point) =>
        new(Math.Round(point.Lat, Units.DegreeDecimals), Math.Round(point.Lon, Units.DegreeDecimals));
}
