using Ceibo.Common;

namespace Ceibo.Emulator;

/// <summary>Turns a plan into a scenario, so that it can be tried before anyone climbs the hill.</summary>
internal static class PlannedSite
{
    private const string Subject = "the plan";

    /// <summary>Features that are not a Point with a device's role are skipped. Of several gateways' meshes, it takes the first.</summary>
    public static Scenario Read(string geoJson)
    {
        var plan = Parse(geoJson);
        var points = plan.Features
            .Where(
                feature => feature is { IsPoint: true, Role: "coordinator" or "router" }
                    || (feature is { IsPoint: true, Role: "sensor" } && plan.Settings is not null))
            .OrderBy(feature => feature.Role != "coordinator")
            .ToList();
        string? gateway = points is [var first, { Role: "coordinator" }, ..] ? first.Gateway : null;
        List<NodePlan> nodes = [.. points.Where(point => gateway is null || point.Gateway == gateway).Select(ToNode)];

        int coordinators = nodes.Count(node => node.Role == NodeRole.Coordinator);
        if (coordinators != 1)
        {
            throw new InputException($"The plan needs one Point whose role is \"coordinator\", and has {coordinators}.");
        }

        if (nodes.GroupBy(node => node.Address).FirstOrDefault(group => group.Count() > 1) is { } shared)
        {
            throw new InputException($"The plan gives the address {shared.Key} to more than one device.");
        }

        var places = nodes.Index().ToLookup(node => node.Item.Name, node => node.Index);
        var losses = from loss in plan.TerrainLosses
                     from one in places[loss.From]
                     from other in places[loss.To]
                     where one != other
                     select (Pair: (Math.Min(one, other), Math.Max(one, other)), loss.LossDb);
        return new Scenario("site", nodes)
        {
            Model = plan.Model,
            TerrainLossesDb = losses.DistinctBy(loss => loss.Pair).ToDictionary(loss => loss.Pair, loss => loss.LossDb),
        };
    }

    private static PlanFile Parse(string geoJson)
    {
        try
        {
            return new PlanFile(JsonInput.Parse(geoJson, Subject), Subject);
        }
        catch (InputException error)
        {
            throw new InputException($"The plan is not valid GeoJSON: {error.InnerException?.Message}", error);
        }
    }

    private static NodePlan ToNode(PlanFeature feature, int index)
    {
        string name = feature.Name ?? (index == 0 ? "Coordinator" : $"Router {index}");
        return new NodePlan(
            RadioAddress.Parse(feature.Address ?? Scenarios.GeneratedAddress(index), $"In the plan, {name}: "),
            name,
            feature.Role switch { "coordinator" => NodeRole.Coordinator, "router" => NodeRole.Router, _ => NodeRole.EndDevice },
            feature.Position ?? throw new InputException($"In the plan, {name} needs a longitude and a latitude."));
    }
}
