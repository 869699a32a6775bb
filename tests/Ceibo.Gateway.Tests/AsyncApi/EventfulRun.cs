using System.Text;
using System.Text.Json.Nodes;
using Ceibo.Emulator;
using Ceibo.Propagation;
using Ceibo.Simulation;
using Ceibo.Simulation.Faults;
using Ceibo.Simulation.Updates;
using static Ceibo.Emulator.Scenarios;

namespace Ceibo.Tests.AsyncApi;

/// <summary>A few emulated hours of a gateway, with enough happening that it sends every topic and field that it has.</summary>
internal sealed class EventfulRun
{
    private readonly GatewayRig _rig;

    public EventfulRun()
    {
        var site = Study();
        site.Nodes.Add(new NodePlan(GeneratedAddress(6), "Outpost", NodeRole.Router, Offset(site.Nodes[4].Position, eastM: 0, northM: 70)));
        site.Nodes.Add(
            new NodePlan(GeneratedAddress(5), "Sleeper", NodeRole.EndDevice, Offset(site.Nodes[4].Position, eastM: 0, northM: 20)));
        _rig = new GatewayRig(site) { PollIntervalMs = 100 }.Configure("""
            {
              "home_assistant": { "enabled": true },
              "limits": { "outbox_kb": 32 },
              "monitor": { "probe_interval_s": 30, "neighbor_interval_s": 120 },
              "range_test": { "count": 5 },
              "rules": [
                { "name": "fire", "severity": "critical", "sensor": "temperature", "above": 55,
                  "and": { "sensor": "humidity", "below": 20 } },
                { "name": "drying", "sensor": "humidity", "below": 20, "and": { "sensor": "temperature", "above": 55 } },
                { "name": "flare", "sensor": "temperature", "rise_per_min": 5, "and": { "sensor": "temperature", "rise_per_min": 4 } },
                { "name": "visitor", "severity": "info", "sensor": "motion", "edge": "rising",
                  "and": { "sensor": "motion", "edge": "rising" } }
              ]
            }
            """);
        foreach (var other in Mesh.Nodes.Take(4))
        {
            Mesh.Attenuate(other, Mesh.Node("Outpost"), lossDb: 40);
        }

        _rig.RunMinutes(20);

        Sensors();
        RangeTests();
        OtherRequests();
        NodeSettings();
        MeshFaults();
        GatewayFaults();
        NodeChanges();
        ConfigChanges();
        FromGateway =
        [
            .. BadLinks().Broker.Publications, .. BadSensors().Broker.Publications, .. Updates().Broker.Publications,
            .. _rig.Broker.Publications,
        ];
    }

    public List<Publication> FromGateway { get; }

    /// <summary>The requests that were meant to be right, and Home Assistant's birth.</summary>
    public List<Publication> ToGateway { get; } = [];

    private EmulatedMesh Mesh => _rig.Mesh;

    /// <summary>A board with the loader, which refuses one release, undoes another, and has a critical alarm during a third.</summary>
    private GatewayRig Updates()
    {
        var rig = GatewayRig.CalmStudy();
        var loader = new SimulatedLoader(rig);
        loader.Update(loader.Pack("0.1.0"));
        loader.Update(loader.Pack("1.1.0", BuildFault.CrashesAtStart));
        rig.Gateway!.Delivery.Alarms.Raise(Contracts.AlarmKind.MeshSilent, "site", "Go and look.", null, rig.Clock.MonotonicMs);
        const string Piece = """{"step":"piece","package":1,"offset":0,"force":false,"transaction":"t"}""";
        ToGateway.Add(new Publication(rig.NowMs, rig.Prefix + "request/update", Encoding.UTF8.GetBytes(Piece), false));
        rig.Request("update", Piece);
        return rig.RunSeconds(5);
    }

    /// <summary>A second site, calm so that each of its links is certain to be bad in its own way.</summary>
    private static GatewayRig BadLinks()
    {
        var mast = Study().Nodes[0].Position;
        var site = FromPositions([mast, Offset(mast, 40, 0), Offset(mast, -20, 35), Offset(mast, -20, -35)], new LeeModel());
        site.Links.Add(new MeasuredLink("Coordinator", "Router 1") { MeanDbm = -94 });
        site.Links.Add(new MeasuredLink("Coordinator", "Router 2", Lqi: 250, ReverseLqi: 130));
        site.Links.Add(new MeasuredLink("Coordinator", "Router 3") { TxErrorChance = 0.5 });
        var rig = new GatewayRig(site, options: MeshOptions.Calm()) { PollIntervalMs = 100 }
            .Configure("""{"monitor":{"probe_interval_s":10,"neighbor_interval_s":120}}""");
        rig.Mesh.Options.Interference = true;
        for (int router = 1; router <= 3; router++)
        {
            rig.Mesh.Attenuate(rig.Mesh.Nodes[router], rig.Mesh.Nodes[(router % 3) + 1], lossDb: 40);
        }

        return rig.RunMinutes(30);
    }

    /// <summary>A site with a thermometer at each end of its range, and one that is stuck on a node that lacks a field.</summary>
    private static GatewayRig BadSensors()
    {
        var rig = GatewayRig.CalmStudy()
            .Configure("""{"rules":[{"name":"fire","sensor":"temperature","above":55,"and":{"sensor":"temperature","above":80}}]}""")
            .Configure(config => config["nodes"]![2]!["sensors"]![0]!["stuck_s"] = 60)
            .Configure(config => config["nodes"]![3]!["sensors"]!.AsArray().Add(JsonNode.Parse("""{"field":"T","missing_s":60}""")));
        rig.PollIntervalMs = 100;
        rig.Mesh.Node(R1).Pins.SetMillivolts(analogPin: 0, 0);
        rig.Mesh.Node(R2).Pins.SetMillivolts(analogPin: 0, 1300);
        rig.Mesh.Node(R3).Pins.SetMillivolts(analogPin: 0, 750);
        rig.RunSeconds(30).Mesh.Node(R4).SendSerial("ready\nT=4\n"u8.ToArray());
        rig.Mesh.Node(R3).SendSerial("padded\0\0"u8.ToArray());
        return rig.RunMinutes(4);
    }

    private void Sensors()
    {
        var node = Mesh.Node(R1);
        node.SendSerial("T=21.5\r\n"u8.ToArray());
        node.SendSerial([0x00, 0xFF]);
        node.Pins.Pulse(pin: 4, durationMs: 2000);
        node.Pins.SetMillivolts(analogPin: 0, 1150);
        node.Pins.SetMillivolts(analogPin: 1, 100);
        _rig.RunMinutes(2);

        node.Pins.SetMillivolts(analogPin: 0, 750);
        node.Pins.SetMillivolts(analogPin: 1, 700);
        node.Pins.SupplyMv = 2200;
        node.Flood(intervalMs: 100);
        _rig.RunUntilAlarm("flooding");
        node.Flood(intervalMs: 0);
        _rig.RunMinutes(3);
    }

    private void RangeTests()
    {
        Request("range-test", $$"""{"node":"{{R2}}","count":10,"interval_ms":500,"timeout_ms":400,"payload_bytes":16,"distance_m":45}""");
        _rig.RunUntilPublished("range-test/result");

        Request("range-test", """{"node":"Ruteador 4","count":100}""");
        _rig.RunSeconds(3);
        Request("range-test", """{"cancel":true}""");
        _rig.RunSeconds(10);

        _rig.PressButton();
        _rig.RunUntilPublished("range-test/result");
    }

    private void OtherRequests()
    {
        Request("discover", "{}");
        Request("disarm", $$"""{"rule":"visitor","for_s":90,"nodes":["{{R1}}"]}""");
        _rig.Request("disarm", """{"colour":"green","transaction":7}""");
        Request("permit-join", """{"minutes":1}""");
        _rig.RunSeconds(2).PressButton(10_200);
        _rig.RunSeconds(2);
        Request("permit-join", """{"time":30}""");
        foreach (var name in new[] { "range-test", "discover", "permit-join", "reset-baseline", "config", "restart", "no-such-request" })
        {
            _rig.Request(name, """{"colour":"green","transaction":7}""");
        }

        ToGateway.Add(new Publication(_rig.NowMs, "homeassistant/status", "online"u8.ToArray(), retained: false));
        _rig.Broker.Send(ToGateway[^1].Topic, ToGateway[^1].Payload);
        _rig.RunMinutes(1);
    }

    private void NodeSettings()
    {
        Request("node-settings", $$$"""{"node":"{{{R2}}}","set":{"NI":"Ridge"}}""");
        _rig.RunUntilPublished($"nodes/{Mesh.Node("Sleeper").Address}/reading");
        _rig.RunSeconds(1);
        Request("node-settings", """{"node":"Sleeper"}""");
        Request("node-settings", """{"node":"Sleeper","cancel":true}""");
        _rig.RunSeconds(1);
        Request("node-settings", """{"node":"Sleeper","set":{"SN":9999}}""");
        _rig.RunMinutes(2);
    }

    private void MeshFaults()
    {
        Mesh.Attenuate(Mesh.Node(R3), Mesh.Node(R4), lossDb: 12);
        _rig.RunMinutes(10);
        Mesh.Attenuate(Mesh.Node(R3), Mesh.Node(R4), lossDb: 0);

        Mesh.Node("Sleeper").Kill();
        _rig.RunMinutes(10);
        Mesh.Node(R4).Kill();
        Request("range-test", $$"""{"node":"{{R4}}"}""");
        _rig.RunMinutes(10);
        Mesh.Node(R4).Revive();
        _rig.RunMinutes(5);

        Mesh.RainDb = 7;
        _rig.RunMinutes(15);
        Mesh.RainDb = 0;
        Request("reset-baseline", $$"""{"node":"{{R4}}"}""");
    }

    private void GatewayFaults()
    {
        Mesh.Unplug();
        _rig.RunUntilPublished("alarms", alarm => (string?)alarm["subject"] == "gateway");
        _rig.NextHealth();
        Mesh.Coordinator.Settings.Preset("NJ", 0xFF);
        Mesh.PlugIn();
        _rig.RunMinutes(2);

        // A boot that never learns the time, and then more readings than the outbox holds.
        _rig.Broker.GoDown();
        _rig.Reboot();
        _rig.Clock.Unset();
        _rig.RunMinutes(2);
        _rig.Reboot();
        _rig.Clock.SetRight();
        _rig.Broker.GoUp();
        _rig.RunMinutes(2);
        _rig.Broker.GoDown();
        _rig.RunMinutes(60);
        _rig.Broker.GoUp();
        _rig.RunMinutes(10);

        // A start on flash that takes no writes.
        var flash = new FaultyFlash(_rig.Files, new Random(1)) { WriteFailureChance = 1 };
        _rig.Ports.Files = flash;
        _rig.Reboot();
        _rig.RunUntilPublished("loss", loss => loss["uncounted"] is not null);
        flash.Heal();

        Request("restart", "{}");
        _rig.RunMinutes(1);
    }

    private void NodeChanges()
    {
        string spare = GeneratedAddress(7);
        Request("edit-node", """{"node":"Sleeper","name":"Creek","lat":-2.151,"lon":-79.976}""");
        Request("replace-node", $$"""{"node":"Creek","with":"{{spare}}","leave":true}""");
        Request("remove-node", $$"""{"node":"{{spare}}","leave":false,"force":false}""");
        Array.ForEach(["edit-node", "replace-node", "remove-node"], name => _rig.Request(name));
        _rig.RunMinutes(1);
    }

    private void ConfigChanges()
    {
        Request("config", """{"set":{"rules":[],"nodes":[]},"dry_run":true}""");
        var config = Request("config", "{}")["data"]!["config"]!;
        config["range_test"]!["count"] = 6;
        foreach (var change in new[] { $$"""{"replace":{{config.ToJsonString()}}}""", """{"reset":true}""" })
        {
            Request("config", change);
            _rig.RunMinutes(1);
        }

        Request("config", """{"set":{"model":{"tx_dbm":18}}}""");
        _rig.RunUntilAlarm("site_below_model", limitSeconds: 3600);

        _rig.Broker.Accepts = options => options.Port == 1883;
        Request("config", """{"set":{"broker":{"port":1}}}""");
        _rig.RunUntilAlarm("config_rolled_back");
        _rig.Stop();
    }

    private JsonNode Request(string name, string json)
    {
        var request = JsonNode.Parse(json)!;
        request["transaction"] = $"t{ToGateway.Count}";
        ToGateway.Add(
            new Publication(_rig.NowMs, $"{_rig.Prefix}request/{name}", Encoding.UTF8.GetBytes(request.ToJsonString()), retained: false));
        var response = _rig.Request(name, ToGateway[^1].Text);
        Assert.AreEqual("ok", (string?)response["status"], response.Text);
        return response.Json.DeepClone();
    }
}
