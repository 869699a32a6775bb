using Ceibo.Planning;
using Ceibo.Planning.Audit;
using Ceibo.Propagation;
using Ceibo.Terrain;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;

namespace Ceibo.Tools.Tests.Planning;

/// <summary>Checks every rule of a plan again, on a sphere and by sampling, as a user's own script would.</summary>
internal static class PlanCheck
{
    private const int Samples = 20_000;
    private const double GoldenRatio = 1.618033988749895;

    public static AuditReport PlanAndVerify(PlanRequest request, Action<int, double>? progress = null)
    {
        var plan = Planner.Plan(request, progress);
        var devices = plan.Devices.Select(audited => audited.Device).ToList();
        if (!request.Area.IsEmpty)
        {
            VerifyArea(request, devices.FindAll(device => device.Role != DeviceRole.Sensor));
        }

        foreach (var mesh in devices.GroupBy(device => device.Gateway))
        {
            VerifyMesh([.. mesh], request.Limits);
        }

        return plan;
    }

    private static void VerifyArea(PlanRequest request, List<Device> relays)
    {
        var area = PreparedGeometryFactory.Prepare(request.Area);
        var placed = relays.Except(request.Fixed).Where(device => device.Role == DeviceRole.Router && request.Sensors.Count == 0);
        Assert.IsTrue(
            placed.All(router => area.Contains(new Point(router.Position.Lon, router.Position.Lat))), "A router is outside the area.");

        var box = request.Area.EnvelopeInternal;
        var ground = Enumerable.Range(0, Samples)
            .Select(index =>
                new GeoPoint(box.MinY + (index * GoldenRatio % 1 * box.Height), box.MinX + ((index + 0.5) / Samples * box.Width)))
            .Where(sample => area.Contains(new Point(sample.Lon, sample.Lat)));
        Assert.IsGreaterThan(
            0.989, ground.Average(sample => relays.Exists(relay => SphereM(relay.Position, sample) <= request.Limits.ReachM) ? 1.0 : 0));
    }

    private static void VerifyMesh(List<Device> mesh, RadioLimits limits)
    {
        Assert.AreEqual(mesh[0], mesh.Single(device => device.Role == DeviceRole.Coordinator));
        var heard = mesh.ToDictionary(
            relay => relay, relay => mesh.FindAll(other => relay.Role != DeviceRole.Sensor && IsUsable(relay, other, limits)));
        foreach (var failed in mesh.Where(device => device.Role == DeviceRole.Router))
        {
            HashSet<Device> reached = [mesh[0]];
            for (var hop = 0; hop < 11; hop++)
            {
                reached = [.. reached.SelectMany(relay => heard[relay]).Where(device => device != failed)];
            }

            Assert.HasCount(mesh.Count - 1, reached, $"Without {failed.Name}");
        }
    }

    private static bool IsUsable(Device a, Device b, RadioLimits limits)
    {
        var (distanceM, limitM) = (SphereM(a.Position, b.Position), b.Role == DeviceRole.Sensor ? limits.SensorLinkM : limits.LinkMaxM);
        if (limits.Ground is not { } ground || distanceM > limitM || distanceM < 1)
        {
            return distanceM <= limitM;
        }

        double HeightM(double share) => ground.Relief
            .At(new GeoPoint(
                double.Lerp(a.Position.Lat, b.Position.Lat, share), double.Lerp(a.Position.Lon, b.Position.Lon, share))).HeightM;
        var (startM, endM) = (HeightM(0) + ground.AntennaM, HeightM(1) + ground.AntennaM);
        var worstNu = Enumerable.Range(1, 99).Select(step => step / 100.0)
            .Max(share => (HeightM(share) - double.Lerp(startM, endM, share)) * Math.Sqrt(2 / (0.125 * distanceM * share * (1 - share))));
        return limits.Model.ExpectedDbm(distanceM) - Diffraction.KnifeEdgeDb(worstNu) >= limits.Model.ExpectedDbm(limitM);
    }

    private static double SphereM(GeoPoint a, GeoPoint b) =>
        6_371_000 * double.DegreesToRadians(double.Hypot(a.Lat - b.Lat, (a.Lon - b.Lon) * Math.Cos(double.DegreesToRadians(a.Lat))));
}
