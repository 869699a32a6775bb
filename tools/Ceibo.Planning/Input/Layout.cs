using Ceibo.Common;
using Ceibo.Propagation;

namespace Ceibo.Planning.Input;

/// <summary>Decides which of a file's points is the coordinator, since a map of pins rarely says.</summary>
internal static class Layout
{
    // A position typed in seconds of arc is within this of the pin that it was copied from.
    private const double SameSpotM = 1;

    /// <param name="devices">The points, in any order.</param>
    /// <param name="choice">The name of one of them, or a position; null to go by their roles.</param>
    /// <returns>The coordinator, then the routers.</returns>
    public static List<Device> CoordinatorFirst(IReadOnlyList<Device> devices, string? choice)
    {
        var marked = devices.Where(device => device.Role == DeviceRole.Coordinator).ToList();
        var named = devices.Where(device => IsNamed(device, choice)).ToList();
        var candidates = choice is null ? marked : named;
        if (candidates.Count > 1)
        {
            throw new InputException($"{candidates.Count} points could be the coordinator. Say which with --coordinator=LAT,LON.");
        }

        var coordinator = candidates.FirstOrDefault()
            ?? At(
                Coordinates.ParsePair(choice ?? throw new InputException("Say where the coordinator stands, with --coordinator=LAT,LON.")),
                devices,
                marked);

        // A lone marked coordinator that was not chosen has been moved, and leaves no router behind.
        var routers = devices.Where(device => device != coordinator && !(named.Count == 0 && marked is [var moved] && device == moved));
        return [coordinator with { Role = DeviceRole.Coordinator }, .. routers.Select(device => device with { Role = DeviceRole.Router })];
    }

    /// <summary>Whether these are the devices of several gateways, each with one coordinator and each device naming its own.</summary>
    public static bool HasSeveralMeshes(IEnumerable<Device> devices) =>
        devices.GroupBy(device => device.Gateway).ToList() is { Count: > 1 } meshes
        && meshes.TrueForAll(mesh => mesh.Key is not null && mesh.Count(device => device.Role == DeviceRole.Coordinator) == 1);

    public static bool CouldBeCoordinator(Device device, string? choice) =>
        device.Role == DeviceRole.Coordinator || IsNamed(device, choice);

    private static bool IsNamed(Device device, string? name) => device.Name.Equals(name?.Trim(), StringComparison.OrdinalIgnoreCase);

    private static Device At(GeoPoint position, IReadOnlyList<Device> devices, List<Device> marked) =>
        marked is [var only]
            ? only with { Position = position }
            : devices.FirstOrDefault(device => device.Position.DistanceM(position) < SameSpotM)
                ?? new Device(Device.CoordinatorName, DeviceRole.Coordinator, position);
}
