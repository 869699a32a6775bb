using System.CommandLine;
using System.Text.Json.Nodes;
using Ceibo.Emulator;
using Ceibo.Simulation;

namespace Ceibo.Benchmarks;

/// <summary>
/// What Home Assistant discovery sends, and what the roster writes, on an emulated forest with the example's sensors and rules.
/// </summary>
internal sealed class DiscoveryBenchmark : IBenchmark
{
    public Command Build()
    {
        var nodes = new Option<int>("--nodes") { DefaultValueFactory = _ => 42 };
        var hours = new Option<int>("--hours") { DefaultValueFactory = _ => 3 };
        var command = new Command("discovery", "Bytes of Home Assistant discovery, and writes of the roster.") { nodes, hours };
        command.SetAction(parsed =>
        {
            Run(parsed.GetValue(nodes), parsed.GetValue(hours), rules: 0);
            Run(parsed.GetValue(nodes), parsed.GetValue(hours), rules: 4);
        });
        return command;
    }

    private static void Run(int nodes, int hours, int rules)
    {
        string[] names = ["fire", "rapid_heating", "fire_weather", "intrusion"];
        var rig = new GatewayRig(Scenarios.Forest(nodes, seed: 1)).LongRun(pollIntervalMs: 20).Configure(config =>
        {
            config["home_assistant"] = new JsonObject { ["enabled"] = true };
            config["rules"] = new JsonArray(
                [.. names.Take(rules).Select(name => new JsonObject { ["name"] = name, ["sensor"] = "temperature", ["above"] = 55 })]);
        });
        List<Publication> sent = [];
        rig.Broker.Published += message =>
        {
            if (message.Topic.StartsWith("homeassistant/", StringComparison.Ordinal))
            {
                sent.Add(message);
            }
        };

        Console.WriteLine($"{nodes} nodes with 3 sensors and {rules} rules");
        foreach (int minutes in (int[])[3, 15, 60, hours * 60])
        {
            rig.RunMinutes(minutes - (rig.NowMs / 60_000.0)).PollIntervalMs = 250;
            Console.WriteLine(
                $"  by minute {minutes,4}: {sent.Sum(message => message.Payload.Length) / 1000,5} KB in {sent.Count,4} messages "
                    + $"for {sent.DistinctBy(message => message.Topic).Count()} devices, "
                    + $"the largest {sent.Max(message => message.Payload.Length)} bytes");
        }

        if (new Roster.RosterFile(rig.Files).Read() is { } roster)
        {
            int writes = Storage.LittleEndian.ReadInt32(roster, Roster.RosterRecord.GenerationAt);
            Console.WriteLine($"  the roster is {roster.Length} bytes, and was written {writes} times");
        }
    }
}
