using Ceibo.Common;
using Ceibo.Planning.Audit;
using Ceibo.Planning.Search;

namespace Ceibo.Planning;

/// <summary>From a request in degrees to named devices that the auditor has passed.</summary>
internal static class Planner
{
    /// <param name="request">What to plan.</param>
    /// <param name="progress">Hears the fewest devices so far, and the share of the work that is done.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static AuditReport Plan(PlanRequest request, Action<int, double>? progress = null, CancellationToken cancellation = default)
    {
        if (RadioLimits.Doubt(request.Limits.Model) is { } doubt)
        {
            throw new InputException(doubt);
        }

        if (request.Gateways is null && Audit([.. request.Fixed, .. request.Sensors], request) is { Passed: true } installed)
        {
            return installed;
        }

        var frame = new Frame(request);
        List<Mesh> meshes = request.Gateways is { } gateways
            ? new ManyMeshes(frame, gateways, cancellation).Plan(progress)
            : [OneMesh(frame, progress, cancellation)];
        if (meshes.Exists(mesh => mesh.Backbone.Count > RadioLimits.MostDevices))
        {
            throw Feasibility.TooManyDevices();
        }

        var report = Audit(NameRouters(meshes, frame), request);
        var outside = report.Devices.Select(audited => audited.Device).Except(request.Fixed)
            .Where(device => device.Role == DeviceRole.Router && !frame.IsInside(device.Position))
            .Select(router => $"{router.Name} is outside the area.");
        return report.Faults.Concat(outside).FirstOrDefault() is { } fault
            ? throw new FailureException($"The plan failed its audit, which is a bug in the planner; another --seed may pass. {fault}")
            : report;
    }

    private static AuditReport Audit(List<Device> devices, PlanRequest request) =>
        Auditor.Audit(devices, request.Limits, request.Area, request.MeasuredM);

    private static Mesh OneMesh(Frame frame, Action<int, double>? progress, CancellationToken cancellation)
    {
        var request = frame.Request;
        List<Device> given = [.. request.Fixed, .. request.Sensors];
        var first = new Feasibility(frame).SoundLayout(given, cancellation);
        return new Mesh(given, new Thinning(frame.Problem, request.Seed, cancellation).Run(first, request.Effort, progress));
    }

    /// <summary>Numbers the routers outward along shortest routes, so that each one installed can join through an earlier one.</summary>
    private static List<Device> NameRouters(List<Mesh> meshes, Frame frame)
    {
        var taken = meshes.SelectMany(mesh => mesh.Given).Select(device => device.Name).Concat(frame.Request.TakenNames)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        var names = new Queue<string>(Enumerable.Range(1, meshes.Sum(mesh => mesh.Backbone.Count) + taken.Count)
            .Select(number => $"{Device.RouterPrefix}{number}")
            .Where(name => !taken.Contains(name)));
        List<Device> devices = [];
        foreach (var (given, backbone) in meshes)
        {
            devices.AddRange(given.Where(device => device.Role != DeviceRole.Sensor));
            devices.AddRange(WalkFrom(Backbone.Coordinator, backbone, new Redundancy(backbone).Hops(), [Backbone.Coordinator])
                .Where(router => router >= backbone.FixedCount)
                .Select(router => new Device(names.Dequeue(), DeviceRole.Router, frame.PositionOf(backbone.Spots[router]))
                {
                    Gateway = given[0].Gateway,
                }));
            devices.AddRange(given.Where(device => device.Role == DeviceRole.Sensor));
        }

        return devices;
    }

    private static List<int> WalkFrom(int device, Backbone backbone, int[] hops, List<int> visited)
    {
        foreach (var next in backbone.Links[device].Where(next =>
            hops[next] > hops[device] && backbone.Relays(next) && !visited.Contains(next)))
        {
            visited.Add(next);
            WalkFrom(next, backbone, hops, visited);
        }

        return visited;
    }
}
