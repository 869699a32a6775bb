using Ceibo.Terrain;

namespace Ceibo.Planning.Audit;

/// <summary>
/// The one rule for a link. It is usable when its expected power, less the diffraction loss of its profile,
/// is no less than the expected power of the longest link allowed on flat ground.
/// </summary>
/// <param name="devices">Links are named by places in this list.</param>
/// <param name="limits">What to judge by.</param>
/// <param name="measuredM">Distances by pair of addresses, which override the coordinates.</param>
internal sealed class LinkJudge(IReadOnlyList<Device> devices, RadioLimits limits, IReadOnlyDictionary<(string, string), double>? measuredM)
{
    // The model has no value at zero, and means little this close.
    public const double ClosestModelledM = 1;

    private readonly GroundPoint[] feet = limits.Ground is { } ground ? [.. devices.Select(device => FootOf(device, ground))] : [];

    /// <summary>Null if the two are too far apart on any ground, or both sleep.</summary>
    public AuditedLink? Judge(int from, int to) =>
        (devices[from].Role != DeviceRole.Sensor || devices[to].Role != DeviceRole.Sensor) && DistanceM(from, to) <= LimitM(from, to)
            ? Between(from, to)
            : null;

    /// <summary>The figures of any two devices, however far apart.</summary>
    public AuditedLink Between(int from, int to)
    {
        var (distanceM, limitM) = (DistanceM(from, to), LimitM(from, to));
        var lossDb = limits.Ground?.Between(feet[from], feet[to], distanceM, limits.Model).LossDb(distanceM) ?? 0;
        var expectedDbm = limits.Model.ExpectedDbm(Math.Max(distanceM, ClosestModelledM)) - lossDb;
        return new AuditedLink(
            from,
            to,
            distanceM,
            Measured: devices[from].MeasuredTo(devices[to], measuredM) is not null,
            lossDb,
            expectedDbm,
            expectedDbm - limits.SensitivityDbm,
            IsUsable: distanceM <= limitM && (lossDb == 0 || expectedDbm >= limits.Model.ExpectedDbm(limitM)));
    }

    private static GroundPoint FootOf(Device device, Ground ground) => ground.Relief.At(device.Position) is { IsKnown: true } foot
        ? foot
        : throw ground.Void($"under {device.Name}, at {Units.Position(device.Position)}");

    private double DistanceM(int from, int to) =>
        devices[from].MeasuredTo(devices[to], measuredM) ?? devices[from].Position.DistanceM(devices[to].Position);

    private double LimitM(int from, int to) =>
        devices[from].Role == DeviceRole.Sensor || devices[to].Role == DeviceRole.Sensor ? limits.SensorLinkM : limits.LinkMaxM;
}
