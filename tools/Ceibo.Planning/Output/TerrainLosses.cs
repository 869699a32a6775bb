using Ceibo.Common;
using Ceibo.Planning.Audit;

namespace Ceibo.Planning.Output;

/// <summary>
/// What the ground costs each pair of a mesh's radios, to a tenth of a dB. Radios also use links that no plan relies on,
/// so this goes beyond the planned ones.
/// </summary>
internal static class TerrainLosses
{
    // Under the sensitivity, by which thin trees may still let a pair hear each other.
    private const double HardlyHeardDb = 9;

    // More than any link can bear. It also stands for a path over a void.
    private const double MostDb = 99;

    /// <summary>For the emulator: every pair that flat ground would let hear each other.</summary>
    public static IEnumerable<AuditedLink> All(AuditReport plan)
    {
        var limits = plan.Limits;
        if (limits.Ground is null)
        {
            return [];
        }

        List<Device> devices = [.. plan.Devices.Select(audited => audited.Device)];
        var (judge, isOneMesh) = (new LinkJudge(devices, limits, measuredM: null), plan.Count(DeviceRole.Coordinator) <= 1);
        var judged = plan.Links.Concat(plan.Blocked).ToDictionary(link => (link.From, link.To));
        return new Proximity(devices.ConvertAll(device => device.Position))
            .Pairs(Math.Max(limits.LinkMaxM, limits.Model.DistanceM(limits.SensitivityDbm - HardlyHeardDb)))
            .Where(pair => isOneMesh || devices[pair.From].Gateway == devices[pair.To].Gateway)
            .Where(pair => devices[pair.From].Role != DeviceRole.Sensor || devices[pair.To].Role != DeviceRole.Sensor)
            .Order()
            .Select(pair => judged.GetValueOrDefault(pair) ?? judge.Between(pair.From, pair.To))
            .Select(link => link with { LossDb = Math.Round(double.MinNumber(link.LossDb, MostDb), 1) })
            .Where(link => link.LossDb > 0);
    }

    /// <summary>For the gateway, whose memory is small: the pairs close enough for a link, and the others that it may hear of.</summary>
    public static IEnumerable<AuditedLink> Audible(AuditReport plan) =>
        All(plan)
            .Where(link => link.MarginDb > -TerrainJson.InaudibleDb || (link.DistanceM <= plan.Limits.LinkMaxM && link.LossDb < MostDb));
}
