using Ceibo.Emulator;
using Ceibo.Simulation;
using Ceibo.Tests.Roster;
using static Ceibo.Emulator.Scenarios;
using static Ceibo.Tests.NodeManagement.ManagedSite;

namespace Ceibo.Tests.NodeManagement;

[TestClass]
public sealed class EditNodeTests
{
    private readonly GatewayRig _rig = Create();

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void A_new_radio_inherits_the_name_position_sensors_distances_and_rules(bool hasJoinedBefore)
    {
        var spare = _rig.Mesh.AddNode(new NodePlan(Spare, "Spare", NodeRole.Router, _rig.Mesh.Node(R2).Position));
        int boot = _rig.RunMinutes(1).Boot();
        var old = _rig.Info(R2)!;
        _rig.Mesh.Node(R2).Kill();
        void Join()
        {
            _rig.Ask("permit-join", """{"time":120}""");
            _rig.RunUntilPublished($"nodes/{Spare}/reading");
        }

        if (hasJoinedBefore)
        {
            Join();
        }

        var data = _rig.Ask("replace-node", $$"""{"node":"Ruteador 2","with":"{{Spare}}"}""");
        if (!hasJoinedBefore)
        {
            Join();
        }

        Assert.AreEqual((R2, Spare, "[]"), ((string?)data["node"], (string?)data["with"], data["warnings"]!.ToJsonString()));
        spare.Heat();
        var fire = _rig.RunUntilAlarm("fire");
        Assert.AreEqual(
            (Spare, "Ruteador 2", (double?)old["lat"]), ((string?)fire["subject"], (string?)fire["name"], (double?)fire["lat"]));
        _rig.RunMinutes(1).AssertUnmentioned(R2);
        Assert.AreEqual(45.15, (double?)_rig.Link(Spare, C)!["distance_m"]);
        Assert.IsNotNull(_rig.Device(Spare)["cmps"]!["rule_fire"]);
        _rig.PressButton();
        Assert.AreEqual(Spare, (string?)_rig.RunUntilPublished("range-test/result")["node"]);
        Assert.AreEqual(boot, _rig.Boot());

        _rig.Restart(Memory.Both).RunMinutes(1);
        Assert.DoesNotContain(R2, _rig.StoredConfig());
        Assert.AreEqual(65.0, (double)_rig.Readings(Spare)[^1]["values"]!["temperature"]!, 0.5);
        _rig.AssertNothingStale();
    }

    [TestMethod]
    [DataRow("edit-node", $$"""{"node":"{{R2}}","name":"Peña \"alta\" 🌳","lat":-2.1525,"lon":-79.977}""")]
    [DataRow("config", $$$$"""{"set":{"nodes":{"{{{{R2}}}}":{"name":"Peña \"alta\" 🌳","lat":-2.1525,"lon":-79.977} } } }""")]
    public void A_rename_and_a_move_reach_every_topic_with_no_restart_and_outlast_one(string request, string payload)
    {
        const string Name = "Peña \"alta\" 🌳";
        _rig.Configure(config => config["rules"]![0]!["nodes"]![0] = R2).RunMinutes(3).Mesh.Node(R2).Heat();
        _rig.RunUntilAlarm("fire");
        int boot = _rig.Boot();

        Assert.AreNotEqual(true, (bool?)_rig.Ask(request, payload)["restarting"]);

        _rig.RunSeconds(10);
        Assert.AreEqual((Name, -2.1525), ((string?)_rig.Info(R2)!["name"], (double?)_rig.Info(R2)!["lat"]));
        Assert.AreEqual(Name, (string?)_rig.Device(R2)["dev"]!["name"]);
        Assert.AreEqual("RSSI from " + Name, (string?)_rig.Device(C)["cmps"]![$"rssi_{R2}"]!["name"]);
        Assert.AreEqual(Name, (string?)_rig.ActiveAlarms().Single(alarm => (string?)alarm["kind"] == "fire")["name"]);
        double distanceM = _rig.Mesh.Node(R1).Position.DistanceM(new(-2.1525, -79.977));
        Assert.AreEqual(distanceM, (double)_rig.Link(R1, R2)!["distance_m"]!, 0.05);
        Assert.AreEqual(distanceM, (double)_rig.Link(R2, R1)!["distance_m"]!, 0.05);
        Assert.AreEqual(boot, _rig.Boot());
        Assert.IsEmpty(_rig.Alarms("fire", "cleared"));

        // More starts without the broker than a change on trial would survive.
        _rig.Broker.GoDown();
        Enumerable.Range(0, 5).ToList().ForEach(_ => _rig.Restart(Memory.Both).RunSeconds(1));
        _rig.Broker.GoUp();
        Assert.AreEqual(Name, (string?)_rig.RunUntilPublished($"nodes/{R2}/info")["name"]);
    }

    [TestMethod]
    public void A_rule_that_names_a_node_follows_it_through_renames_and_a_restart()
    {
        _rig.RunSeconds(20).Ask("edit-node", """{"node":"Ruteador 2","name":"Clearing"}""");
        Assert.AreEqual("[]", _rig.Ask("edit-node", """{"node":"clearing","name":"Ridge"}""")["warnings"]!.ToJsonString());
        _rig.Ask("edit-node", $$"""{"node":"{{R1}}","name":"Ruteador 2"}""");

        _rig.Restart(Memory.Both).Mesh.Nodes.Skip(1).ToList().ForEach(node => node.Heat());

        Assert.AreEqual("Ridge", (string?)_rig.RunMinutes(1).Alarms("fire").Single()["name"]);
    }

    [TestMethod]
    public void The_coordinator_and_a_node_that_is_not_in_the_config_can_be_named_and_placed()
    {
        _rig.Configure("""{"nodes":[],"links":[],"rules":[]}""").RunSeconds(30);

        Assert.Contains("lon is missing", (string?)_rig.Request("edit-node", $$"""{"node":"{{R1}}","lat":1}""")["error"] ?? "");
        _rig.Ask("edit-node", """{"node":"Ruteador 1","name":"Creek","lat":-2.152,"lon":-79.976}""");
        _rig.Ask("edit-node", $$"""{"node":"{{C}}","name":"Mast","lat":-2.1521}""");

        foreach (var rig in new Func<GatewayRig>[] { () => _rig, () => _rig.Restart(Memory.Both) }.Select(step => step().RunSeconds(30)))
        {
            Assert.AreEqual(("Creek", -2.152), ((string?)rig.Info(R1)!["name"], (double?)rig.Info(R1)!["lat"]));
            Assert.AreEqual(("Mast", -2.1521), ((string?)rig.Info(C)!["name"], (double?)rig.Info(C)!["lat"]));
        }
    }

    [TestMethod]
    [DataRow("""{"coordinator":{"name":"Mast"} }""", false)]
    [DataRow($$"""{"nodes":{"{{R1}}":{"name":null,"lat":null,"lon":null} } }""", false)]
    [DataRow($$"""{"nodes":{"{{R1}}":{"name":"Creek","report_interval_s":60} } }""", true)]
    [DataRow($$"""{"nodes":{"{{R1}}":{"name":"Creek"} },"alarms":{"offline_s":60} }""", true)]
    [DataRow($$"""{"nodes":{"{{R1}}":null,"{{Spare}}":{"name":"Creek"} } }""", true)]
    [DataRow($$"""{"nodes":{"{{R1}}":{"name":"Creek"} },"broker":{"password":"right"} }""", true)]
    public void A_change_of_the_config_restarts_unless_it_only_renames_or_moves(string change, bool restarts)
    {
        int boot = _rig.Configure("""{"broker":{"username":"u","password":"right"}}""").RunSeconds(5).Boot();

        Assert.AreEqual(restarts, (bool?)_rig.Ask("config", $$"""{"set":{{change}},"dry_run":true}""")["restarting"]);
        Assert.AreEqual("installed", (string?)_rig.Ask("config", "{}")["source"]);
        Assert.AreEqual(restarts, (bool?)_rig.Ask("config", $$"""{"set":{{change}} }""")["restarting"]);

        Assert.AreEqual(restarts, _rig.Boot() != boot);
    }

    [TestMethod]
    public void A_later_change_that_is_rolled_back_returns_to_the_edited_config()
    {
        _rig.RunSeconds(10).Ask("edit-node", $$"""{"node":"{{R1}}","name":"Creek"}""");
        _rig.Broker.Accepts = options => options.Port == 1883;

        _rig.Ask("config", """{"set":{"broker":{"port":1}}}""");
        _rig.RunUntilAlarm("config_rolled_back");

        Assert.Contains("Creek", _rig.StoredConfig());
        _rig.Ask("edit-node", """{"node":"Creek","name":"Brook"}""");
        Assert.Contains("Brook", _rig.Restart(Memory.Both).StoredConfig());
        Assert.HasCount(1, _rig.RunSeconds(20).Alarms("config_rolled_back", "cleared").DistinctBy(alarm => alarm["seq"]!.ToString()));
    }
}
