using Ceibo.Simulation;
using static Ceibo.Emulator.Scenarios;

namespace Ceibo.Tests.Mesh;

[TestClass]
public sealed class DepartureTests
{
    [TestMethod]
    [DataRow("Router 1")]
    [DataRow("Sleeper")]
    public void A_radio_that_is_told_to_leave_goes_when_it_can_hear_that_and_is_not_published_again(string name)
    {
        var rig = RadioSites.WithSleeper().Configure("""{"radio":{"readmit_sleepers":false}}""");
        var node = rig.Mesh.Node(name);
        rig.RunUntilPublished($"nodes/{GeneratedAddress(2)}/reading");

        rig.RunSeconds(20).Request("remove-node", $$"""{"node":"{{name}}","leave":true}""");
        var published = rig.RunSeconds(5).Collect($"nodes/{node.Address}/#");

        Assert.IsFalse(rig.RunMinutes(6).Mesh.Node(name).Joined);
        Assert.IsEmpty(published);
    }

    [TestMethod]
    public void A_radio_that_missed_the_request_and_then_announces_itself_is_told_again()
    {
        var rig = GatewayRig.CalmStudy().RunMinutes(2);
        var node = rig.Mesh.Node(R4);
        node.Kill();
        rig.Request("remove-node", $$"""{"node":"{{R4}}","leave":true}""");

        rig.RunMinutes(1);
        node.Revive();
        node.Rejoin();

        Assert.IsFalse(rig.RunMinutes(3).Mesh.Node(R4).Joined);
        Assert.IsNull(rig.Info(R4));
    }

    [TestMethod]
    public void Removing_the_one_radio_that_let_anyone_join_clears_the_alarm()
    {
        var rig = GatewayRig.CalmStudy();
        rig.Mesh.Node(R4).Settings.Preset("NJ", 0xFF);
        rig.RunUntilAlarm("mesh_open");

        rig.Request("remove-node", $$"""{"node":"{{R4}}","leave":true}""");

        Assert.HasCount(1, rig.RunSeconds(5).Alarms("mesh_open", "cleared"));
    }
}
