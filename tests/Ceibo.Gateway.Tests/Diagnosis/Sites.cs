using System.Text.Json.Nodes;
using Ceibo.Emulator;
using Ceibo.Propagation;
using Ceibo.Simulation;

namespace Ceibo.Tests.Diagnosis;

/// <summary>Small meshes for the alarm tests, probed every 10 s and with their tables read every minute.</summary>
internal static class Sites
{
    private static readonly GeoPoint Origin = new(-2.15, -79.97);

    /// <summary>A coordinator at the origin and routers at these offsets in metres. Two nodes hear each other up to about 150 m.</summary>
    public static Scenario Plan(params (double East, double North)[] routers)
    {
        return Scenarios.FromPositions([Origin, .. routers.Select(at => Scenarios.Offset(Origin, at.East, at.North))], new LeeModel());
    }

    /// <summary>Routers 1 to 3 in a line, each hearing only the next.</summary>
    public static Scenario Chain() => Plan((95, 0), (190, 0), (285, 0));

    /// <summary>Four routers close around the coordinator.</summary>
    public static Scenario Star() => Plan((20, 0), (0, 20), (-20, 0), (0, -20));

    public static Scenario WithSleeper(this Scenario scenario, double eastM, double northM)
    {
        scenario.Nodes.Add(
            new NodePlan(
                Scenarios.GeneratedAddress(scenario.Nodes.Count), "Sensor", NodeRole.EndDevice, Scenarios.Offset(Origin, eastM, northM)));
        return scenario;
    }

    /// <summary>Every link sits at its mean.</summary>
    public static GatewayRig Calm(Scenario scenario) =>
        Quick(new GatewayRig(scenario, 1, MeshOptions.Calm())).Configure("""{"alarms":{"scatter_db":1}}""");

    /// <summary>With the forest's scatter and daily swing.</summary>
    public static GatewayRig Scattered(Scenario scenario, int seed = 1) =>
        Quick(new GatewayRig(scenario, seed, new MeshOptions { ShadowingSigmaDb = 0 }));

    public static EmulatedNode Node(this GatewayRig rig, int index) => rig.Mesh.Nodes[index];

    public static void Attenuate(this GatewayRig rig, int a, int b, double lossDb, bool both = true) =>
        rig.Mesh.Attenuate(rig.Node(a), rig.Node(b), lossDb, both);

    public static string Address(int index) => Scenarios.GeneratedAddress(index);

    /// <summary>The alarms raised so far as kind:subject, with node numbers for addresses and a link's lower number first.</summary>
    public static string Raised(this GatewayRig rig, string? kind = null) =>
        string.Join(' ', rig.Alarms(kind).Select(alarm => Short(rig, alarm.Json)));

    public static string Active(this GatewayRig rig) => string.Join(' ', rig.ActiveAlarms().Select(alarm => Short(rig, alarm)).Order());

    public static string Numbers(this GatewayRig rig, JsonNode? addresses) =>
        string.Join(' ', addresses!.AsArray().Select(address => rig.Mesh.Node((string)address!).Index).Order());

    private static string Short(GatewayRig rig, JsonNode alarm)
    {
        var parts = ((string)alarm["subject"]!).Split('/').Select(part => part.Length == 16 ? $"{rig.Mesh.Node(part).Index}" : part);
        return $"{alarm["kind"]}:{string.Join('-', parts.Order())}";
    }

    private static GatewayRig Quick(GatewayRig rig)
    {
        rig.PollIntervalMs = 250;
        return rig.Configure("""{"monitor":{"probe_interval_s":10,"neighbor_interval_s":60}}""");
    }
}
