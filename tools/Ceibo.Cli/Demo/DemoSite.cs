using System.Text;
using System.Text.Json.Nodes;
using Ceibo.Common;
using Ceibo.Emulator;

namespace Ceibo.Cli.Demo;

/// <summary>
/// The forest that the demo shows, and a config for it with every interval shortened so that things happen while one watches.
/// </summary>
internal sealed class DemoSite
{
    public const int MaxNodes = 500;
    public const int Seed = 1;

    private const int ShortestSampleIntervalMs = 3000;

    // A larger mesh reports less often, so that its samples leave room on the serial line for the probes.
    private const int SampleIntervalMsPerNode = 150;

    private DemoSite(Scenario scenario, string description)
    {
        Scenario = scenario with { SampleIntervalMs = Math.Max(ShortestSampleIntervalMs, SampleIntervalMsPerNode * scenario.Nodes.Count) };
        Description = description;
    }

    public Scenario Scenario { get; }

    public string Description { get; }

    public static DemoSite Study() => new(Scenarios.Study(), "the five nodes of the Prosperina study (ESPOL, 2018)");

    public static DemoSite Forest(int nodes) => nodes is >= 2 and <= MaxNodes
        ? new(Scenarios.Forest(nodes, Seed), $"a generated forest of {nodes} nodes")
        : throw new InputException($"--nodes must be from 2 to {MaxNodes}, the coordinator included.");

    public static DemoSite FromPlan(string path)
    {
        var text = TextFile.Read(path);
        try
        {
            var scenario = PlannedSite.Read(text);
            var gateways = new PlanFile(JsonInput.Parse(text, path), path).Features.Count(feature => feature.Role == "coordinator");
            var part = gateways > 1 ? $" that belong to the first of its {gateways} gateways" : "";
            return scenario.Nodes.Count is >= 2 and <= MaxNodes
                ? new(scenario, $"the {scenario.Nodes.Count} nodes of {Path.GetFileName(path)}{part}")
                : throw new InputException($"The demo runs 2 to {MaxNodes} devices, and the plan has {scenario.Nodes.Count}.");
        }
        catch (InputException error)
        {
            throw new InputException($"{path}: {error.Message}", error);
        }
    }

    public byte[] Config(int brokerPort)
    {
        var config = Scenario.Config("127.0.0.1", brokerPort);
        config["coordinator"]!["name"] = Scenario.Nodes[0].Name;
        config["monitor"] = new JsonObject { ["probe_interval_s"] = 2, ["neighbor_interval_s"] = 60 };
        config["alarms"] = new JsonObject { ["offline_s"] = 10 };
        config["rules"] = new JsonArray(new JsonObject
        {
            ["name"] = "fire",
            ["severity"] = "critical",
            ["message"] = "Possible fire. Send someone to look.",
            ["sensor"] = "temperature",
            ["above"] = 55,
            ["hysteresis"] = 5,
        });
        SmokeSensor.Configure(config);
        return Encoding.UTF8.GetBytes(config.ToJsonString());
    }
}
