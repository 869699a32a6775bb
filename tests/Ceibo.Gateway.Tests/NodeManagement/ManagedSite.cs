using System.Text.Json.Nodes;
using Ceibo.Emulator;
using Ceibo.Simulation;

namespace Ceibo.Tests.NodeManagement;

internal static class ManagedSite
{
    public const string Spare = "0013A200417D0077";

    /// <summary>The study's site with Home Assistant on, and a fire rule that names one of its nodes.</summary>
    public static GatewayRig Create()
    {
        var rig = GatewayRig.CalmStudy().Configure($$"""
            {
              "home_assistant": { "enabled": true },
              "range_test": { "node": "{{Scenarios.R2}}", "count": 2 },
              "rules": [ { "name": "fire", "severity": "critical", "nodes": ["Ruteador 2"], "sensor": "temperature", "above": 55 } ]
            }
            """);
        rig.PollIntervalMs = 100;
        return rig;
    }

    /// <summary>The data of a request that must succeed.</summary>
    public static JsonNode Ask(this GatewayRig rig, string name, string payload)
    {
        var response = rig.Request(name, payload);
        Assert.AreEqual("ok", (string?)response["status"], response.Text);
        return response["data"]!;
    }

    public static string StoredConfig(this GatewayRig rig) => rig.Ask("config", "{}")["config"]!.ToJsonString();

    public static int Boot(this GatewayRig rig) => (int)rig.NextHealth()["boot"]!;

    public static void Heat(this EmulatedNode node) => node.Pins.SetMillivolts(analogPin: 0, 1150);

    public static Publication Device(this GatewayRig rig, string address) =>
        rig.Broker.Retained[$"homeassistant/device/ceibo_prosperina_{address}/config"];
}
