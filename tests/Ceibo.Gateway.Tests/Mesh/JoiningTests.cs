using Ceibo.Emulator;
using Ceibo.Simulation;

namespace Ceibo.Tests.Mesh;

[TestClass]
public sealed class JoiningTests
{
    [TestMethod]
    public void A_new_node_joins_only_while_a_request_holds_the_mesh_open()
    {
        var rig = GatewayRig.CalmStudy().RunSeconds(30);
        var position = Scenarios.Offset(rig.Mesh.Node(Scenarios.R4).Position, 0, 40);
        var newcomer = rig.Mesh.AddNode(new NodePlan(Scenarios.GeneratedAddress(9), "New", NodeRole.Router, position));
        Assert.IsFalse(rig.RunMinutes(2).Mesh.Node("New").Joined);

        Assert.AreEqual(60, (int)rig.Request("permit-join", """{"time":60}""")["data"]!["time"]!);
        rig.RunSeconds(65);

        Assert.AreEqual("online", rig.Availability(newcomer.Address));
        Assert.IsFalse(rig.Mesh.Nodes.Where(node => node != newcomer).Any(rig.Mesh.PermitsJoining));
        Assert.IsEmpty(rig.Alarms("mesh_open"));
    }

    [TestMethod]
    [DataRow("""{"time":120}""", 120)]
    [DataRow("""{"minutes":10}""", 600)]
    public void One_request_admits_a_whole_chain_of_new_routers_and_all_of_them_close_on_time(string request, int seconds)
    {
        var rig = new GatewayRig(Scenarios.FromPositions([RadioSites.Origin], new()), 1, MeshOptions.Calm()).RunSeconds(30);
        var chain = Enumerable.Range(1, 6).Select(hop => rig.Mesh.AddNode(RadioSites.At(hop, NodeRole.Router, 85 * hop))).ToList();

        rig.Request("permit-join", request);

        Assert.IsTrue(rig.RunSeconds(seconds - 3).Mesh.Nodes.All(rig.Mesh.PermitsJoining));
        Assert.IsTrue(chain.TrueForAll(node => rig.Availability(node.Address) == "online"));
        Assert.IsFalse(rig.RunSeconds(4).Mesh.Nodes.Any(rig.Mesh.PermitsJoining));
    }

    [TestMethod]
    public void The_window_outlasts_a_reset_of_the_coordinator_and_shows_in_health()
    {
        var rig = GatewayRig.CalmStudy().RunSeconds(30);
        rig.Request("permit-join", """{"minutes":5}""");

        rig.RunSeconds(5).Mesh.ResetCoordinator();

        Assert.IsTrue(rig.RunSeconds(20).Mesh.PermitsJoining(rig.Mesh.Coordinator));
        Assert.AreEqual("request", (string?)rig.NextHealth()["joining"]!["opened_by"]);
        Assert.IsNull(rig.RunMinutes(5).NextHealth()["joining"]);
    }

    [TestMethod]
    public void The_window_closes_on_request_and_also_when_the_gateway_dies_meanwhile()
    {
        var rig = GatewayRig.CalmStudy().RunSeconds(30);

        rig.Request("permit-join", """{"time":200}""");
        Assert.IsTrue(rig.RunSeconds(5).Mesh.Nodes.All(rig.Mesh.PermitsJoining));
        rig.Request("permit-join", """{"time":0}""");
        Assert.IsFalse(rig.RunSeconds(5).Mesh.Nodes.Any(rig.Mesh.PermitsJoining));

        rig.Request("permit-join", """{"time":200}""");
        rig.RunSeconds(5).PowerOff();
        Assert.IsFalse(rig.RunSeconds(200).Mesh.Nodes.Any(rig.Mesh.PermitsJoining));
    }

    [TestMethod]
    [DataRow("{}")]
    [DataRow("""{"time":255}""")]
    [DataRow("""{"time":true}""")]
    [DataRow("""{"time":10,"minutes":10}""")]
    public void No_request_opens_the_mesh_without_a_limit(string request)
    {
        var rig = GatewayRig.CalmStudy().RunSeconds(10);

        Assert.Contains("time", (string)rig.Request("permit-join", request)["error"]!);
        Assert.IsFalse(rig.RunSeconds(5).Mesh.Nodes.Any(rig.Mesh.PermitsJoining));
    }

    [TestMethod]
    [DataRow(Scenarios.C)]
    [DataRow(Scenarios.R4)]
    public void A_radio_that_lets_anyone_join_raises_an_alarm_until_it_is_closed(string address)
    {
        var rig = GatewayRig.CalmStudy();
        rig.Mesh.Node(address).Settings.Preset("NJ", 0xFF);

        Assert.AreEqual(address, (string?)rig.RunUntilAlarm("mesh_open")["evidence"]!["node"]);

        rig.Mesh.Node(address).Settings.Preset("NJ", 0);
        rig.Mesh.ResetCoordinator();
        rig.RunUntilAlarm("mesh_open", "cleared", 2400);
    }

    [TestMethod]
    public void An_open_radio_that_was_closed_while_the_gateway_was_off_has_its_alarm_cleared()
    {
        var rig = GatewayRig.CalmStudy();
        rig.Mesh.Node(Scenarios.R4).Settings.Preset("NJ", 0xFF);
        rig.RunUntilAlarm("mesh_open");
        rig.RunSeconds(20).Reboot();
        Assert.IsEmpty(rig.RunMinutes(10).Alarms("mesh_open", "cleared"));

        rig.Mesh.Node(Scenarios.R4).Settings.Preset("NJ", 0);
        rig.Reboot();

        Assert.HasCount(1, rig.RunMinutes(10).Alarms("mesh_open", "cleared"));
        Assert.HasCount(1, rig.Alarms("mesh_open"));
    }

    [TestMethod]
    public void An_unencrypted_mesh_raises_an_alarm()
    {
        var rig = GatewayRig.CalmStudy();
        rig.Mesh.Nodes.ToList().ForEach(node => node.Settings.Preset("EE", 0));

        Assert.AreEqual("warning", (string?)rig.RunUntilAlarm("mesh_unencrypted", limitSeconds: 10)["severity"]);
    }
}
