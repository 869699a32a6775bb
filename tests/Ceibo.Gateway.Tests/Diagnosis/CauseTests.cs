using Ceibo.Alarms;
using Ceibo.Contracts;
using Ceibo.Simulation;

namespace Ceibo.Tests.Diagnosis;

/// <summary>An alarm and its severity follow their cause.</summary>
[TestClass]
public sealed class CauseTests
{
    [TestMethod]
    public void A_dead_router_is_critical_only_while_others_are_cut_off_behind_it()
    {
        var rig = Sites.Calm(Sites.Plan((95, 0), (190, 0), (-60, 0))).RunMinutes(10);
        rig.Node(1).Kill();
        Assert.AreEqual("critical", Severities(rig.RunMinutes(20), "node_offline"));

        rig.Reboot();
        Assert.AreEqual("critical", Severities(rig.RunMinutes(10), "node_offline"));

        rig.Node(2).MoveTo(rig.Node(3).Position);
        Assert.AreEqual("critical warning", Severities(rig.RunMinutes(10), "node_offline"));
        Assert.AreEqual(0, (int?)rig.Alarms("node_offline")[1]["evidence"]!["cut_off_count"]);
        Assert.IsEmpty(rig.Alarms("node_offline", "cleared"));
    }

    [TestMethod]
    public void A_link_alarm_is_a_warning_while_the_link_is_the_main_one_and_ends_when_it_is_not_needed()
    {
        // Router 2 reaches the coordinator only faintly, and through routers 1 and 3 once they have power. Here a day is 48 minutes.
        var rig = Sites.Calm(Sites.Plan((50, 10), (100, 0), (50, -10))).Configure("""{"alarms":{"low_margin_db":8}}""");
        rig.Node(1).Kill();
        rig.Node(3).Kill();
        Assert.AreEqual("warning", Severities(rig.RunMinutes(15), "low_margin"));

        rig.Node(1).Revive();
        Assert.AreEqual("warning", Severities(rig.RunMinutes(40), "low_margin"));
        Assert.AreEqual("warning info", Severities(rig.RunMinutes(20), "low_margin"));
        rig.Node(1).Kill();
        Assert.AreEqual("warning info warning", Severities(rig.RunMinutes(10), "low_margin"));

        rig.Node(1).Revive();
        rig.Node(3).Revive();
        Assert.AreEqual("", rig.RunMinutes(60).Active());
    }

    [TestMethod]
    public void Alarms_that_a_full_list_refused_are_raised_once_there_is_room()
    {
        var rig = Sites.Calm(Sites.Plan((20, 0), (0, 20), (-20, 0), (0, -20), (15, 15))).RunMinutes(10);
        var list = rig.Gateway!.Delivery.Alarms;
        string[] fillers = [.. Enumerable.Range(0, AlarmRegistry.MaxLesser).Select(i => $"filler {i}")];
        var kind = AlarmKind.OfRule("filler", Severity.Warning);
        Array.ForEach(fillers, subject => list.Raise(kind, subject, "", null, rig.NowMs));
        rig.Node(1).Kill();
        rig.Node(2).Pins.SupplyMv = 2500;
        rig.Attenuate(0, 3, 9);
        rig.RunMinutes(10);
        Assert.IsTrue(rig.Alarms().TrueForAll(alarm => (string?)alarm["kind"] == "filler"));
        Assert.AreEqual("offline", rig.Availability(Sites.Address(1)));

        Array.ForEach(fillers, subject => list.Clear(kind, subject, "", rig.NowMs));
        Assert.AreEqual("degraded:0-3 low_supply:2 node_offline:1", rig.RunMinutes(3).Active());
    }

    [TestMethod]
    public void A_single_point_of_failure_ends_with_the_node_that_depended_on_it()
    {
        var rig = Sites.Calm(Sites.Plan((75, 20), (60, -35), (170, 40))).RunMinutes(15);
        Assert.AreEqual("no_redundancy:1", rig.Raised("no_redundancy"));

        rig.Node(3).Kill();
        Assert.AreEqual("ok", (string?)rig.Request("remove-node", $$"""{"node":"{{Sites.Address(3)}}"}""")["status"]);
        rig.RunUntilAlarm("no_redundancy", "cleared", limitSeconds: 30);
    }

    [TestMethod]
    public void A_site_with_no_positions_left_is_not_below_the_model()
    {
        var rig = Sites.Calm(Sites.Star()).Configure("""{"model":{"offset_db":21}}""");
        Assert.AreEqual("site_below_model:site", rig.RunMinutes(20).Active());

        rig.Configure(config => config["nodes"]!.AsArray().ToList().ForEach(node =>
        {
            node!.AsObject().Remove("lat");
            node.AsObject().Remove("lon");
        })).Reboot();
        Assert.AreEqual("", rig.RunMinutes(10).Active());
    }

    private static string Severities(GatewayRig rig, string kind) => string.Join(' ', rig.Alarms(kind).Select(alarm => alarm["severity"]));
}
