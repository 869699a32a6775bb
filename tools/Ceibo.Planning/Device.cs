using Ceibo.Propagation;

namespace Ceibo.Planning;

internal enum DeviceRole
{
    Coordinator,
    Router,

    /// <summary>It sleeps between reports, and so relays nothing.</summary>
    Sensor,
}

/// <summary>A radio at its place. One that is only planned has no address yet.</summary>
internal sealed record Device(string Name, DeviceRole Role, GeoPoint Position, string? Address = null)
{
    public const string CoordinatorName = "Coordinator";
    public const string RouterPrefix = "Router ";

    public string RoleName => Role.ToString().ToLowerInvariant();

    /// <summary>The gateway whose mesh it belongs to. It matters only in a layout with several coordinators.</summary>
    public string? Gateway { get; init; }

    /// <summary>It stood there before the plan was made, and the planner left it in place.</summary>
    public bool Installed { get; init; }

    /// <summary>The distance on record between the two radios, if there is one.</summary>
    public double? MeasuredTo(Device other, IReadOnlyDictionary<(string, string), double>? measuredM) =>
        Address is not null && other.Address is not null && measuredM is not null
        && measuredM.TryGetValue((Address, other.Address), out var distanceM) ? distanceM : null;
}
