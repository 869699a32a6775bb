using Ceibo.Common;

namespace Ceibo.Emulator;

/// <summary>Turns a plan into a scenario, so that it can be tried before anyone climbs the hill.</summary>
internal static class PlannedSite
{
    private const string Subject = "the plan";

    /// <summary>Features that are not a Point with a device's role are skipped.</summary>
    public static Scenario Read(string geoJson)
    {
        var plan = Parse(geoJson);
        List<NodePlan> nodes =
        [
            .. plan.Features
                .Where(feature => feature is { IsPoint: true, Role: "coordinator" or "router" })
                .OrderBy(feature => feature.Role != "coordinator")
                .Select(ToNode),
        ];

        int coordinators = nodes.Count(node => node.Role == NodeRole.Coordinator);
        if (coordinators != 1)
        {
            throw new InputException($"The plan needs one Point whose role is \"coordinator\", and has {coordinators}.");
        }

        if (nodes.GroupBy(node => node.Address).FirstOrDefault(group => group.Count() > 1) is { } shared)
        {
            throw new InputException($"The plan gives the address {shared.Key} to more than one device.");
        }

        return new Scenario("site", nodes) { Model = plan.Model };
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
            feature.Role == "coordinator" ? NodeRole.Coordinator : NodeRole.Router,
            feature.Position ?? throw new InputException($"In the plan, {name} needs a longitude and a latitude."));
    }
}
