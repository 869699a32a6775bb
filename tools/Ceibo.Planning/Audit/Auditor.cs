using Ceibo.Common;
using NetTopologySuite.Geometries;

namespace Ceibo.Planning.Audit;

/// <summary>
/// Judges a layout from its coordinates alone: it fails each router in turn.
/// It uses nothing from the search, so that a mistake there cannot hide itself here.
/// </summary>
internal static class Auditor
{
    public const int MostDevices = 50_000;
    public const int MostLinks = 1_000_000;

    /// <param name="devices">A coordinator first. With several coordinators, each device's gateway says whose mesh it is in.</param>
    /// <param name="limits">What to judge by.</param>
    /// <param name="area">In degrees, if its reach is to be judged.</param>
    /// <param name="measuredM">Distances by pair of addresses, which override the coordinates.</param>
    public static AuditReport Audit(
        IReadOnlyList<Device> devices, RadioLimits limits, Geometry? area, IReadOnlyDictionary<(string, string), double>? measuredM = null)
    {
        if (devices.Count > MostDevices)
        {
            throw new InputException(
                $"The layout has {devices.Count:N0} devices, and an audit takes at most {MostDevices:N0}. Audit it in parts.");
        }

        var hasSeveral = devices.Count(device => device.Role == DeviceRole.Coordinator) > 1;
        var meshes = Enumerable.Range(0, devices.Count)
            .GroupBy(device => hasSeveral ? devices[device].Gateway : null)
            .Select(mesh => mesh.ToList())
            .ToList();
        var (links, blocked) = FindLinks(devices, meshes, limits, measuredM);
        if (area is not { IsEmpty: false } && blocked.Find(link => double.IsNaN(link.LossDb)) is { } unknown)
        {
            throw limits.Ground!.Void($"between {devices[unknown.From].Name} and {devices[unknown.To].Name}");
        }

        var routes = new Routes(devices, links);
        var audited = Describe(devices, meshes, routes, limits);

        // A router with no usable route reaches nothing.
        var reach = new RadioReach(
            [.. devices.Where((device, index) => device.Role != DeviceRole.Sensor && routes.Hops[index] <= RadioLimits.MaxHops)],
            limits,
            LocalPlane.At(devices[0].Position));
        var coverage = area is { IsEmpty: false } ? reach.Of(area) : null;
        return new AuditReport
        {
            Limits = limits,
            Devices = audited,
            Links = links,
            Blocked = blocked,
            Reached = reach.Reached,
            Coverage = coverage,
            Wet = limits.WetModel is { } wet ? WetSeason.Of(devices, links, routes.Hops, limits, wet) : null,
            Faults = [.. Faults(audited, coverage, limits)],
        };
    }

    private static (List<AuditedLink> Usable, List<AuditedLink> Blocked) FindLinks(
        IReadOnlyList<Device> devices, List<List<int>> meshes, RadioLimits limits, IReadOnlyDictionary<(string, string), double>? measuredM)
    {
        var judge = new LinkJudge(devices, limits, measuredM);
        var links = meshes.SelectMany(mesh =>
            {
                var byAddress = mesh.Where(device => devices[device].Address is not null).ToLookup(device => devices[device].Address);
                var measured = from pair in measuredM?.Keys ?? []
                               from first in byAddress[pair.Item1]
                               from second in byAddress[pair.Item2]
                               where first < second
                               select (From: first, To: second);
                var close = new Proximity([.. mesh.Select(device => devices[device].Position)]).Pairs(limits.LinkMaxM);
                return close.Select(pair => (From: mesh[pair.From], To: mesh[pair.To])).Concat(measured);
            })
            .Take(MostLinks + 1)
            .ToList();
        if (links.Count > MostLinks)
        {
            throw new InputException(
                $"More than {MostLinks:N0} pairs of devices are within a link of {limits.LinkMaxM:0.##} m, which is the limit of an audit. "
                + "Check the positions and --link-max, or audit the layout in parts.");
        }

        var byUse = links.Order()
            .Distinct()
            .Select(pair => judge.Judge(pair.From, pair.To))
            .OfType<AuditedLink>()
            .ToLookup(link => link.IsUsable);
        return ([.. byUse[true]], [.. byUse[false]]);
    }

    private static List<AuditedDevice> Describe(IReadOnlyList<Device> devices, List<List<int>> meshes, Routes routes, RadioLimits limits)
    {
        var (worstHops, dependants) = routes.FailEachRouter();
        var delivery = limits.Delivery(marginDb: 0) is null ? null : routes.Delivery(link => limits.Delivery(link.MarginDb)!.Value);
        var nearestM = new double?[devices.Count];
        foreach (var relays in meshes.Select(mesh => mesh.FindAll(device => devices[device].Role != DeviceRole.Sensor)))
        {
            foreach (var (relay, distanceM) in relays.Zip(new Proximity([.. relays.Select(relay => devices[relay].Position)]).NearestM()))
            {
                nearestM[relay] = distanceM;
            }
        }

        return [.. devices.Select((device, index) =>
            new AuditedDevice(device, routes.Hops[index], worstHops[index], dependants[index], nearestM[index], delivery?[index]))];
    }

    private static IEnumerable<string> Faults(List<AuditedDevice> devices, AreaCoverage? coverage, RadioLimits limits)
    {
        if (RadioLimits.Doubt(limits.Model) is { } doubt)
        {
            yield return doubt;
        }

        if (coverage?.Share < RadioLimits.RequiredCoverage)
        {
            yield return $"Only {Units.Percent(coverage.Share)} of the area is within radio reach; "
                + $"{RadioLimits.RequiredCoverage * 100}% is required.";
        }

        var links = $"{(limits.Ground is null ? "" : "usable ")}links of at most {limits.LinkMaxM:0.##} m";
        foreach (var device in devices)
        {
            var name = device.Device.Name;
            if (device.Hops is null)
            {
                yield return $"{name} has no route to the coordinator over {links}.";
            }
            else if (device.Hops > RadioLimits.MaxHops)
            {
                yield return $"{name} is {device.Hops} hops from the coordinator; the limit is {RadioLimits.MaxHops}.";
            }

            if (device.Dependants.Count > 0)
            {
                var cutOff = Units.Few([.. device.Dependants.Select(other => devices[other].Device.Name)]);
                yield return $"{name} is a single point of failure: "
                    + $"without it there is no route within {RadioLimits.MaxHops} hops for {cutOff}.";
            }
        }
    }
}
