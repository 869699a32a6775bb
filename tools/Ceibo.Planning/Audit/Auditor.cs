using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace Ceibo.Planning.Audit;

/// <summary>
/// Judges a layout from its coordinates alone, in the plainest way: it fails each router in turn.
/// It uses nothing from the search, so that a mistake there cannot hide itself here.
/// </summary>
internal static class Auditor
{
    private const int NoFailure = -1;
    private const int SegmentsPerQuarterCircle = 64;

    // The model has no value at zero, and means little this close.
    private const double ClosestModelledM = 1;

    /// <param name="devices">The coordinator first.</param>
    /// <param name="limits">What to judge by.</param>
    /// <param name="area">In degrees, if coverage is to be judged.</param>
    /// <param name="measuredM">Distances by pair of addresses, which override the coordinates.</param>
    public static AuditReport Audit(
        IReadOnlyList<Device> devices, RadioLimits limits, Geometry? area, IReadOnlyDictionary<(string, string), double>? measuredM = null)
    {
        var links = Pairs(devices, limits, measuredM).Where(link => link.DistanceM <= limits.LinkMaxM).ToList();
        var audited = FailEachRouter(devices, links);

        // A router with no usable route covers nothing.
        var plane = LocalPlane.At(devices[0].Position);
        var reached = OverlayNGRobust.Union(audited
            .Where(device => device.Hops <= RadioLimits.MaxHops)
            .Select(device => new Point(plane.ToMetres(device.Device.Position)).Buffer(limits.ReachM, SegmentsPerQuarterCircle))
            .ToList());
        var ground = area is null ? null : plane.ToMetres(area);
        var coverage = ground is null
            ? null
            : new AreaCoverage(ground, OverlayNGRobust.Overlay(ground, reached, SpatialFunction.Difference));

        return new AuditReport
        {
            Limits = limits,
            Devices = audited,
            Links = links,
            ReachedM2 = reached.Area,
            Coverage = coverage,
            Faults = [.. Faults(audited, coverage, limits)],
        };
    }

    private static IEnumerable<AuditedLink> Pairs(
        IReadOnlyList<Device> devices, RadioLimits limits, IReadOnlyDictionary<(string, string), double>? measuredM)
    {
        for (var from = 0; from < devices.Count; from++)
        {
            for (var to = from + 1; to < devices.Count; to++)
            {
                var tapeM = devices[from].MeasuredTo(devices[to], measuredM);
                var distanceM = tapeM ?? devices[from].Position.DistanceM(devices[to].Position);
                var expectedDbm = limits.Model.ExpectedDbm(Math.Max(distanceM, ClosestModelledM));
                yield return new AuditedLink(
                    from, to, distanceM, Measured: tapeM is not null, expectedDbm, expectedDbm - limits.SensitivityDbm);
            }
        }
    }

    private static List<AuditedDevice> FailEachRouter(IReadOnlyList<Device> devices, List<AuditedLink> links)
    {
        var neighbours = links.SelectMany(link => new[] { (link.From, link.To), (From: link.To, To: link.From) })
            .ToLookup(pair => pair.From, pair => pair.To);
        var all = Enumerable.Range(0, devices.Count).ToList();
        var hops = CountHops(devices.Count, neighbours, NoFailure);
        var hopsWithout = all.Select(failed => failed == 0 ? hops : CountHops(devices.Count, neighbours, failed)).ToList();

        return [.. all.Select(index =>
        {
            var others = all.Where(other => other != index).ToList();
            var afterFailures = others.Select(failed => hopsWithout[failed][index]).Append(hops[index]).ToList();
            return new AuditedDevice(
                devices[index],
                hops[index],
                WorstHops: afterFailures.Contains(null) ? null : afterFailures.Max(),
                Strands:
                [
                    .. others.Where(other =>
                        hops[other] <= RadioLimits.MaxHops && hopsWithout[index][other] is null or > RadioLimits.MaxHops),
                ],
                NearestM: others.Min(other => (double?)devices[index].Position.DistanceM(devices[other].Position)));
        })];
    }

    private static int?[] CountHops(int count, ILookup<int, int> neighbours, int failed)
    {
        var hops = new int?[count];
        hops[0] = 0;
        var queue = new Queue<int>([0]);
        while (queue.TryDequeue(out var device))
        {
            foreach (var neighbour in neighbours[device].Where(neighbour => neighbour != failed && hops[neighbour] is null))
            {
                hops[neighbour] = hops[device] + 1;
                queue.Enqueue(neighbour);
            }
        }

        return hops;
    }

    private static IEnumerable<string> Faults(List<AuditedDevice> devices, AreaCoverage? coverage, RadioLimits limits)
    {
        if (coverage?.Share < RadioLimits.RequiredCoverage)
        {
            yield return $"Only {Units.Percent(coverage.Share)} of the area is covered; {RadioLimits.RequiredCoverage * 100}% is required.";
        }

        foreach (var device in devices)
        {
            var name = device.Device.Name;
            if (device.Hops is null)
            {
                yield return $"{name} has no route to the coordinator over links of at most {limits.LinkMaxM:0.##} m.";
            }
            else if (device.Hops > RadioLimits.MaxHops)
            {
                yield return $"{name} is {device.Hops} hops from the coordinator; the limit is {RadioLimits.MaxHops}.";
            }

            if (device.Strands.Count > 0)
            {
                var stranded = Units.Few([.. device.Strands.Select(other => devices[other].Device.Name)]);
                yield return $"{name} is a single point of failure: "
                    + $"without it there is no route within {RadioLimits.MaxHops} hops for {stranded}.";
            }
        }
    }
}
