using System.Text.Json.Nodes;
using Ceibo.Common;
using Ceibo.Config;
using Ceibo.Planning.Audit;
using Ceibo.Propagation;

namespace Ceibo.Planning.Output;

/// <summary>
/// The plan as a gateway config. Planned spots are nodes without an address, which the gateway passes over until they are bound.
/// </summary>
internal static class PlanConfig
{
    private const int LongestGatewayName = 32;

    // What the sleeping sensor's radio profile sets.
    private const int SensorIntervalS = 300;

    /// <summary>After the area's file, so that two sites do not share topics.</summary>
    public static string GatewayName(string areaPath)
    {
        var letters = Accents.Fold(Path.GetFileNameWithoutExtension(areaPath))
            .Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' ');
        var name = string.Join('-', string.Concat(letters.Take(LongestGatewayName)).Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return name.Length > 0 ? name : "site";
    }

    /// <summary>The least config that runs.</summary>
    public static JsonObject Fresh(string areaPath) => new()
    {
        ["version"] = 1,
        ["gateway"] = GatewayName(areaPath),
        ["broker"] = new JsonObject { ["host"] = "127.0.0.1", ["port"] = 1883, ["tls"] = false },
    };

    /// <summary>Replaces the spots that have no radio, and keeps everything else that the config says.</summary>
    public static void Apply(AuditReport plan, ConfigFile config)
    {
        ModelJson.Write(plan.Limits.Model, config.Section("model"));
        if (plan.Limits.SensitivityDbm != ((double?)config.Root["radio"]?["sensitivity_dbm"] ?? new RadioLimits().SensitivityDbm))
        {
            config.Section("radio")["sensitivity_dbm"] = Math.Round(plan.Limits.SensitivityDbm);
        }

        Describe(config.Section("coordinator"), plan.Devices[0].Device);
        var nodes = (config.Root["nodes"] ??= new JsonArray()).AsArray();
        nodes.RemoveAll(node => AddressOf(node) is null || AddressOf(node) == plan.Devices[0].Device.Address);
        List<JsonObject> spots = [];
        foreach (var device in plan.Devices.Skip(1).Select(audited => audited.Device))
        {
            if (device.Address is null || nodes.FirstOrDefault(node => AddressOf(node) == device.Address) is not JsonObject node)
            {
                nodes.Add(node = []);
            }

            Describe(node, device);
            spots.Add(node);
        }

        nodes.OfType<JsonObject>().ToList().ForEach(node => node.Remove(TerrainJson.Key));
        TerrainJson.Write(spots, [.. TerrainLosses.Audible(plan).Select(link => (link.From, link.To, link.LossDb))]);
        if (nodes.Count >= ((double?)config.Root["limits"]?["nodes"] ?? new LimitConfig().Nodes))
        {
            config.Section("limits")["nodes"] = nodes.Count + 1;
        }
    }

    public static JsonArray Nodes(ConfigFile config) => config.Root["nodes"] as JsonArray ?? [];

    public static string? AddressOf(JsonNode? node, string key = "address") =>
        (string?)node?[key] is { } text ? RadioAddress.Normalise(text) : null;

    public static void Place(JsonObject node, GeoPoint position)
    {
        node["lat"] = Math.Round(position.Lat, Units.DegreeDecimals);
        node["lon"] = Math.Round(position.Lon, Units.DegreeDecimals);
    }

    private static void Describe(JsonObject node, Device device)
    {
        if (device.Address is not null)
        {
            node["address"] = device.Address;
        }

        node["name"] ??= device.Name;
        Place(node, device.Position);
        if (device.Role == DeviceRole.Sensor)
        {
            node["report_interval_s"] ??= SensorIntervalS;
        }
    }
}
