using System.Text.Json.Nodes;
using Ceibo.Emulator;
using Ceibo.Simulation;
using Ceibo.Tests.Roster;
using static Ceibo.Emulator.Scenarios;
using static Ceibo.Tests.NodeManagement.ManagedSite;

namespace Ceibo.Tests.NodeManagement;

[TestClass]
public sealed class RemoveNodeTests
{
    private readonly GatewayRig _rig = Create();

    [TestMethod]
    [DataRow("ruteador 3")]
    [DataRow(R3)]
    public void A_dead_relay_is_forgotten_with_no_restart_though_neighbour_tables_still_list_it(string node)
    {
        int boot = _rig.Configure("""{"monitor":{"neighbor_interval_s":10}}""").RunMinutes(3).Boot();
        _rig.Mesh.Node(R3).Kill();

        var data = _rig.Ask("remove-node", $$"""{"node":"{{node}}"}""");

        Assert.AreEqual((R3, "Ruteador 3"), ((string?)data["node"], (string?)data["name"]));
        _rig.RunSeconds(15).AssertUnmentioned(R3);
        _rig.RunMinutes(5).AssertUnmentioned(R3);
        Assert.AreEqual((boot, 4), (_rig.Boot(), (int)_rig.NextHealth()["mesh"]!["nodes"]!));
        Assert.DoesNotContain(R3, _rig.StoredConfig());
        _rig.Restart(Memory.Both).RunMinutes(2).AssertUnmentioned(R3);
        _rig.AssertNothingStale();
    }

    [TestMethod]
    public void Its_alarms_are_cleared_and_a_rule_that_only_it_could_meet_goes_with_it()
    {
        _rig.Configure(config => config["rules"]!.AsArray().Add(
            new JsonObject { ["name"] = "hot", ["except"] = new JsonArray(R2), ["sensor"] = "temperature", ["above"] = 50 }));
        _rig.RunMinutes(1).Mesh.Node(R2).Heat();
        _rig.RunUntilAlarm("fire");
        _rig.Mesh.Node(R2).Kill();
        _rig.RunUntilAlarm("node_offline");

        var data = _rig.Ask("remove-node", $$"""{"node":"{{R2}}"}""");

        _rig.RunMinutes(1).AssertUnmentioned(R2);
        Assert.HasCount(1, _rig.Alarms("fire", "cleared"));
        Assert.StartsWith("The rule \"fire\" was removed too", (string?)data["warnings"]![0]);
        Assert.AreEqual(0, (int)_rig.NextHealth()["nodes_offline"]!);
        _rig.Ask("replace-node", $$"""{"node":"{{R4}}","with":"{{Spare}}"}""");
        _rig.Mesh.Node(R1).Heat();
        Assert.AreEqual(R1, (string?)_rig.RunUntilAlarm("hot")["subject"]);
    }

    [TestMethod]
    public void Home_Assistant_is_told_to_delete_its_links_from_the_other_devices()
    {
        Assert.IsNotNull(_rig.RunMinutes(3).Device(C)["cmps"]![$"rssi_{R1}"]);
        _rig.Mesh.Node(R1).Kill();

        _rig.Ask("remove-node", $$"""{"node":"{{R1}}"}""");

        var sent = _rig.RunSeconds(15).Broker.Publications.FindAll(message => message.Topic == _rig.Device(C).Topic);
        Assert.AreEqual("""{"p":"sensor"}""", sent[^2]["cmps"]![$"rssi_{R1}"]!.ToJsonString());
        Assert.IsNotNull(sent[^1]["cmps"]![$"rssi_{R2}"]);
    }

    [TestMethod]
    public void A_radio_that_is_not_told_to_leave_comes_back_as_a_node_that_is_not_in_the_config()
    {
        _rig.RunMinutes(1).Ask("remove-node", $$"""{"node":"{{R1}}"}""");

        _rig.RunMinutes(2);

        Assert.AreEqual(("online", null), (_rig.Availability(R1), _rig.Info(R1)!["lat"]));
        Assert.IsNotNull(_rig.Link(R1, C)!["rssi_dbm"]);
        _rig.AssertNothingStale();
    }

    [TestMethod]
    [DataRow("Router 2")]
    [DataRow("Sensor 1")]
    public void With_leave_the_radio_leaves_the_mesh_and_does_not_come_back(string name)
    {
        var rig = new GatewayRig(Forest(4, 1, sleepingSensors: 1), 1, MeshOptions.Calm()) { PollIntervalMs = 100 }.RunMinutes(3);
        var node = rig.Mesh.Node(name);

        rig.Ask("remove-node", $$"""{"node":"{{name}}","leave":true}""");

        Assert.IsFalse(rig.RunMinutes(5).Mesh.Node(name).Joined);
        rig.AssertUnmentioned(node.Address);
    }

    [TestMethod]
    public void Nothing_that_is_still_on_its_way_brings_back_a_radio_that_leaves()
    {
        for (int afterMs = 3000; afterMs < 15_000; afterMs += 250)
        {
            var rig = new GatewayRig(Study() with { SampleIntervalMs = 1000 }, afterMs, MeshOptions.Calm()) { PollIntervalMs = 100 };

            rig.RunSeconds(afterMs / 1000.0).Ask("remove-node", $$"""{"node":"{{R4}}","leave":true}""");

            Assert.AreEqual((false, null), (rig.RunSeconds(40).Mesh.Node(R4).Joined, rig.Info(R4)), $"Removed after {afterMs} ms");
        }
    }

    [TestMethod]
    [DataRow("{}")]
    [DataRow("""{"nodes":[],"links":[],"rules":[]}""")]
    public void A_power_cut_straight_after_the_answer_does_not_bring_it_back(string config)
    {
        _rig.Configure(config).RunMinutes(2).Mesh.Node(R1).Kill();
        var retained = _rig.Broker.Retained.Values.ToList();

        _rig.Ask("remove-node", $$"""{"node":"{{R1}}"}""");
        _rig.Restart(Memory.FlashAlone);
        retained.ForEach(kept => _rig.Broker.Retained[kept.Topic] = kept);

        _rig.RunMinutes(1).AssertUnmentioned(R1);
    }

    [TestMethod]
    public void With_force_the_topics_of_an_address_that_the_gateway_never_knew_are_cleared()
    {
        _rig.Broker.AllowsReadBack = false;
        Array.ForEach([$"nodes/{Spare}/info", $"nodes/{Spare}/availability", $"links/{Spare}/{C}", $"links/{R4}/{Spare}"], Retain);
        void Retain(string topic) => _rig.Send(topic, "{}", retain: true);

        Assert.Contains(
            "\"force\": true", (string?)_rig.RunSeconds(10).Request("remove-node", $$"""{"node":"{{Spare}}"}""")["error"] ?? "");
        _rig.Ask("remove-node", $$"""{"node":"{{Spare}}","force":true}""");

        _rig.RunSeconds(5).AssertUnmentioned(Spare);
        Assert.AreEqual("installed", (string?)_rig.Ask("config", "{}")["source"]);
    }

    [TestMethod]
    public void Nodes_can_come_and_go_for_ever_in_a_table_that_is_nearly_full()
    {
        _rig.Configure("""{"limits":{"nodes":6}}""").RunSeconds(30);
        string address = R1;
        for (int i = 0; i < 50; i++)
        {
            _rig.Ask("replace-node", $$"""{"node":"{{address}}","with":"{{address = GeneratedAddress(100 + i)}}"}""");
            _rig.RunSeconds(2);
        }

        var health = _rig.NextHealth();
        Assert.AreEqual((6, 0), ((int)health["mesh"]!["nodes"]!, (int)health["counters"]!["nodes_refused"]!));
        Assert.AreEqual("Ruteador 1", (string?)_rig.Info(address)!["name"]);
        _rig.AssertNothingStale();
    }

    [TestMethod]
    [DataRow("remove-node", "{}", "node is missing")]
    [DataRow("remove-node", """{"node":"Nadie","force":true}""", "Unknown node \"Nadie\"")]
    [DataRow("remove-node", $$"""{"node":"{{C}}"}""", "is the coordinator")]
    [DataRow("remove-node", $$"""{"node":"{{R1}}","leave":"yes"}""", "leave must be true or false")]
    [DataRow("replace-node", $$"""{"node":"{{R1}}"}""", "with is missing")]
    [DataRow("replace-node", $$"""{"node":"{{R1}}","with":"0013A2"}""", "with must be a radio's 16 hex digits")]
    [DataRow("replace-node", $$"""{"node":"{{R1}}","with":"Ruteador 1"}""", "is the same radio")]
    [DataRow("replace-node", $$"""{"node":"{{R1}}","with":"{{R2}}"}""", "in the config already, as Ruteador 2")]
    [DataRow("replace-node", $$"""{"node":"{{R1}}","with":"{{C}}"}""", "with is the coordinator")]
    [DataRow("replace-node", $$"""{"node":"{{C}}","with":"{{Spare}}"}""", "node is the coordinator")]
    [DataRow("edit-node", $$"""{"node":"{{R1}}"}""", "Give a new name")]
    [DataRow("edit-node", $$"""{"node":"{{R1}}","name":"RUTEADOR 2"}""", $"is that of {R2} already")]
    [DataRow("edit-node", $$"""{"node":"{{R1}}","name":"{{R2}}"}""", "reads as an address")]
    [DataRow("edit-node", $$"""{"node":"{{R1}}","name":"  "}""", "name is blank")]
    [DataRow("edit-node", $$"""{"node":"{{R1}}","lat":-91,"lon":0}""", "lat must be a number from -90 to 90")]
    [DataRow("edit-node", $$"""{"node":"{{R1}}","latitude":1}""", "Unknown key")]
    public void A_bad_request_names_its_fault_and_changes_nothing(string name, string payload, string error)
    {
        var response = _rig.RunSeconds(5).Request(name, payload);

        Assert.Contains(error, (string?)response["error"] ?? response.Text);
        Assert.AreEqual("installed", (string?)_rig.Ask("config", "{}")["source"]);
        Assert.IsNotNull(_rig.RunSeconds(5).Info(R1));
    }

    [TestMethod]
    public void A_removal_that_cannot_be_stored_is_refused_and_the_node_stays()
    {
        var flash = new Simulation.Faults.FaultyFlash(_rig.Files, new Random(1));
        _rig.Ports.Files = flash;
        _rig.RunSeconds(20);
        flash.WriteFailureChance = 1;

        var response = _rig.Request("remove-node", $$"""{"node":"{{R1}}","leave":true}""");

        Assert.Contains("nothing has changed", (string?)response["error"] ?? "");
        Assert.AreEqual(("Ruteador 1", true), ((string?)_rig.RunSeconds(20).Info(R1)!["name"], _rig.Mesh.Node(R1).Joined));
    }
}
