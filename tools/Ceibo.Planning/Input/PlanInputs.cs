using Ceibo.Common;
using Ceibo.Planning.Output;

namespace Ceibo.Planning.Input;

/// <summary>
/// The files that a plan starts from. A gateway config among them is carried on, and one that is about
/// to be replaced must not lose an installed radio: its address was read off a label up a tree.
/// </summary>
internal sealed class PlanInputs
{
    private readonly SiteFile area;
    private readonly SiteFile? kept;
    private readonly SiteFile? replaced;

    /// <param name="areaPath">The outline.</param>
    /// <param name="keepPath">The devices that stay, if any.</param>
    /// <param name="configPath">Where the plan's config will be written.</param>
    public PlanInputs(string areaPath, string? keepPath, string configPath)
    {
        area = SiteFile.Read(areaPath);
        kept = keepPath is null ? null : SiteFile.Read(keepPath);
        var earlier = File.Exists(configPath) ? LoadConfig(configPath) : null;
        replaced = earlier is null ? null : SiteFile.Read(configPath);
        Config = kept is { IsConfig: true } ? LoadConfig(kept.Path) : earlier ?? ConfigFile.Create(configPath, PlanConfig.Fresh(areaPath));

        var safe = kept is { IsConfig: true } ? Radios(Config) : kept?.Devices.Select(device => device.Address) ?? [];
        var endangered = kept is { IsConfig: true }
            ? Radios(earlier)
            : replaced?.Devices.Where(device => device.Role == DeviceRole.Router).Select(device => device.Address) ?? [];
        if (endangered.OfType<string>().Except(safe).Count() is > 0 and var count)
        {
            throw new InputException(
                $"{configPath} has {Units.Count(count, "installed radio")} that this plan would leave out. "
                    + $"Add --keep {configPath}, or choose another --out.");
        }
    }

    /// <summary>The config that the plan goes into.</summary>
    public ConfigFile Config { get; }

    /// <summary>What was left out or assumed, for the user to know.</summary>
    public List<string> Notes { get; } = [];

    public PlanRequest Request(string? coordinator, LimitChoice choice)
    {
        var outline = area.Area();
        var recorded = SiteFile.RecordedLimits(kept, area, replaced);
        if (choice is { CalibrationPath: null, LinkMaxM: null } && !area.IsPlan && kept?.IsPlan != true)
        {
            Notes.Add(
                $"Links of {recorded.LinkMaxM} m suit XBee Series 2 in dry tropical forest. "
                    + "For another site give --calibration or --link-max.");
        }

        var devices = Layout.CoordinatorFirst(Points(coordinator), coordinator);
        if (kept is null && area.Devices.Count(device => device.Name != devices[0].Name) is > 0 and var unused)
        {
            Notes.Add($"{area.Path} has {Units.Count(unused, "other point")}. If routers stand there, add --keep {area.Path}.");
        }

        return new PlanRequest(outline, [.. devices.Select(device => device with { Installed = true })], choice.Over(recorded))
        {
            MeasuredM = kept?.MeasuredM ?? [],
            TakenNames =
            [
                .. PlanConfig.Nodes(Config)
                .Where(node => PlanConfig.AddressOf(node) is not null)
                .Select(node => (string?)node!["name"])
                .OfType<string>(),
            ],
        };
    }

    private static ConfigFile LoadConfig(string path)
    {
        var config = ConfigFile.Load(path);
        config.Check();
        return config;
    }

    private static IEnumerable<string?> Radios(ConfigFile? config) =>
        config is null ? [] : PlanConfig.Nodes(config).Select(node => PlanConfig.AddressOf(node));

    /// <summary>The kept devices, and the area's pin for the coordinator if they have none.</summary>
    private List<Device> Points(string? coordinator)
    {
        Notes.AddRange(kept?.Notes ?? []);
        Notes.AddRange(kept?.Sensors.Select(sensor => $"'{sensor.Name}' is left out: it is not a router.") ?? []);
        var points = kept?.RequireDevices()
            .Where(device => !kept.IsConfig || device.Address is not null || device.Role == DeviceRole.Coordinator)
            .ToList() ?? [];
        if (!points.Exists(device => Layout.CouldBeCoordinator(device, coordinator)))
        {
            points.AddRange(area.Devices.Where(device => Layout.CouldBeCoordinator(device, coordinator)));
        }

        return points;
    }
}
