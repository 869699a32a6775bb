using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Common;
using Ceibo.Propagation;

namespace Ceibo.Emulator;

/// <summary>Reads the devices out of a plan.geojson, so that a plan can be tried before anyone climbs the hill.</summary>
internal static class PlanReader
{
    /// <summary>The plan's devices, the coordinator first. Features that are not a Point with a device's role are skipped.</summary>
    public static List<NodePlan> Read(string geoJson)
    {
        List<NodePlan> nodes;
        try
        {
            var features = JsonNode.Parse(geoJson)?["features"]?.AsArray() ?? [];
            nodes =
            [
                .. features.OfType<JsonObject>()
                .Where(IsDevice)
                .OrderBy(feature => Property(feature, "role") != "coordinator")
                .Select(ToNode),
            ];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            throw new InputException($"The plan is not valid GeoJSON: {error.Message}");
        }

        int coordinators = nodes.Count(node => node.Role == NodeRole.Coordinator);
        if (coordinators != 1)
        {
            throw new InputException($"The plan needs one Point whose role is \"coordinator\", and has {coordinators}.");
        }

        if (nodes.GroupBy(node => node.Address).FirstOrDefault(group => group.Count() > 1) is { } shared)
        {
            throw new InputException($"The plan gives the address {shared.Key} to more than one device.");
        }

        return nodes;
    }

    private static string? Property(JsonObject feature, string name) =>
        feature["properties"]?[name]?.ToString() is { Length: > 0 } text ? text : null;

    private static bool IsDevice(JsonObject feature)
    {
        return (string?)feature["geometry"]?["type"] == "Point" && Property(feature, "role") is "coordinator" or "router";
    }

    private static NodePlan ToNode(JsonObject feature, int index)
    {
        var role = Property(feature, "role") == "coordinator" ? NodeRole.Coordinator : NodeRole.Router;
        string name = Property(feature, "name") ?? (index == 0 ? "Coordinator" : $"Router {index}");
        string address = Property(feature, "address")?.Replace(" ", "").ToUpperInvariant() ?? Scenarios.GeneratedAddress(index);
        if (address.Length != 16 || !address.All(char.IsAsciiHexDigit))
        {
            throw new InputException($"In the plan, the address of {name} must be 16 hex digits, not \"{address}\".");
        }

        if (feature["geometry"]?["coordinates"]?.AsArray() is not [{ } lon, { } lat, ..])
        {
            throw new InputException($"In the plan, {name} needs a longitude and a latitude.");
        }

        return new NodePlan(address, name, role, new GeoPoint((double)lat, (double)lon));
    }
}
