using NetTopologySuite.Geometries;

namespace Ceibo.Planning.Audit;

/// <summary>What the auditor found. Devices are referred to by their place in <see cref="Devices"/>.</summary>
internal sealed record AuditReport
{
    public required RadioLimits Limits { get; init; }

    /// <summary>A coordinator comes first.</summary>
    public required IReadOnlyList<AuditedDevice> Devices { get; init; }

    /// <summary>Every usable link within a mesh.</summary>
    public required IReadOnlyList<AuditedLink> Links { get; init; }

    /// <summary>The pairs that are close enough for a link, but have too much ground in the way.</summary>
    public required IReadOnlyList<AuditedLink> Blocked { get; init; }

    /// <summary>All ground within reach of a coordinator or router, inside the area or not, in the metres of <see cref="Plane"/>.</summary>
    public required Geometry Reached { get; init; }

    /// <summary>Null when no area was given.</summary>
    public required AreaCoverage? Coverage { get; init; }

    /// <summary>Null when no model of the wet season was given.</summary>
    public required WetSeason? Wet { get; init; }

    /// <summary>Each broken rule, as a sentence.</summary>
    public required IReadOnlyList<string> Faults { get; init; }

    public bool Passed => Faults.Count == 0;

    public double ReachedM2 => Reached.Area;

    public LocalPlane Plane => LocalPlane.At(Devices[0].Device.Position);

    /// <summary>Doubts that break no rule.</summary>
    public IEnumerable<string> Warnings => AuditWarnings.For(this);

    /// <summary>Of the nodes that have a route: the mean and the least share of packets that arrive over the best one.</summary>
    public (double Mean, double Worst)? Delivery =>
        Devices.Where(device => device.Hops > 0).Select(device => device.Delivery).OfType<double>().ToList() is [_, ..] shares
            ? (shares.Average(), shares.Min())
            : null;

    public int Count(DeviceRole role) => Devices.Count(device => device.Device.Role == role);

    public string NameOf(AuditedLink link) => $"{Devices[link.From].Device.Name} – {Devices[link.To].Device.Name}";
}

/// <param name="Device">The device as it was given.</param>
/// <param name="Hops">To its coordinator; null without a route.</param>
/// <param name="WorstHops">After the worst failure of another router; null if that leaves no route.</param>
/// <param name="Dependants">The devices that its failure leaves without a route within the hop limit.</param>
/// <param name="NearestM">To the closest other coordinator or router of its mesh, if there is one. A sensor has none.</param>
/// <param name="Delivery">The share of packets that cross its best route without a retry, if the scatter is known.</param>
internal sealed record AuditedDevice(
    Device Device, int? Hops, int? WorstHops, IReadOnlyList<int> Dependants, double? NearestM, double? Delivery);

/// <param name="From">The earlier of the two devices.</param>
/// <param name="To">The later.</param>
/// <param name="DistanceM">Over the map, or as measured.</param>
/// <param name="Measured">Whether the distance was measured.</param>
/// <param name="LossDb">To the ground in the way; NaN if the path crosses a void.</param>
/// <param name="ExpectedDbm">The model's power, less that loss.</param>
/// <param name="MarginDb">Over the radio's sensitivity.</param>
/// <param name="IsUsable">Whether it is as strong as the longest link allowed on flat ground.</param>
internal sealed record AuditedLink(
    int From, int To, double DistanceM, bool Measured, double LossDb, double ExpectedDbm, double MarginDb, bool IsUsable);

/// <param name="Area">In metres east and north of the first coordinator.</param>
/// <param name="Gaps">Its part beyond the reach of any device.</param>
/// <param name="ShadedShare">With terrain: the share that is within reach, but where a sensor would have no usable link.</param>
internal sealed record AreaCoverage(Geometry Area, Geometry Gaps, double? ShadedShare)
{
    public double Share => 1 - (Gaps.Area / Area.Area);
}
