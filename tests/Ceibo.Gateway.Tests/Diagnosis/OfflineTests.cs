using Ceibo.Simulation;

namespace Ceibo.Tests.Diagnosis;

[TestClass]
public sealed class OfflineTests
{
    [TestMethod]
    public void A_dead_router_is_named_in_one_alarm_that_lists_those_cut_off()
    {
        var rig = Sites.Calm(Sites.Plan((95, 0), (190, 0), (285, 0), (-60, 0)).WithSleeper(200, 10)).RunMinutes(10);
        rig.Node(1).Kill();
        var alarm = rig.RunUntilAlarm("node_offline", limitSeconds: 180);

        Assert.AreEqual("2 3 5", rig.Numbers(alarm["evidence"]!["cut_off"]));
        Assert.AreEqual("critical", (string?)alarm["severity"]);
        Assert.AreEqual(
            "Router 1 does not answer. Check its power and antenna. Cut off behind it: Router 2, Router 3, Sensor.",
            (string?)alarm["message"]);
        rig.RunMinutes(20);
        Assert.AreEqual("offline offline offline online offline", Availabilities(rig));

        rig.Node(1).Revive();
        rig.RunMinutes(10);
        Assert.AreEqual("node_offline:1", rig.Raised("node_offline"));
        Assert.HasCount(1, rig.Alarms("node_offline", "cleared"));
        Assert.AreEqual("online online online online online", Availabilities(rig));
    }

    [TestMethod]
    public void A_node_that_stays_silent_when_its_router_returns_gets_its_own_alarm()
    {
        var rig = Sites.Calm(Sites.Chain()).RunMinutes(5);
        rig.Node(1).Kill();
        rig.Node(3).Kill();
        rig.RunMinutes(10);
        rig.Node(1).Revive();

        Assert.AreEqual("node_offline:1 node_offline:3", rig.RunMinutes(10).Raised("node_offline"));
    }

    [TestMethod]
    public void Nodes_that_find_another_way_are_not_listed_even_if_they_never_report()
    {
        var rig = Sites.Calm(Sites.Plan((75, 25), (75, -40), (160, 0)) with { SampleIntervalMs = 0 }).RunMinutes(5);
        var relay = rig.Node(3).Uplink!.To;
        relay.Kill();
        rig.RunMinutes(10);

        Assert.AreEqual($"node_offline:{relay.Index}", rig.Raised("node_offline"));
        Assert.AreEqual(0, (int?)rig.Alarms("node_offline")[0]["evidence"]!["cut_off_count"]);
    }

    [TestMethod]
    public void An_alarm_from_before_a_reboot_is_not_announced_again_nor_spread_to_those_cut_off()
    {
        var rig = Sites.Calm(Sites.Plan((95, 0), (190, 0), (285, 0), (-60, 0))).RunMinutes(70);
        rig.Node(1).Kill();
        rig.RunMinutes(5).Reboot();
        rig.RunMinutes(7 * 60);
        Assert.AreEqual("node_offline:1", rig.Raised("node_offline"));
        Assert.IsEmpty(rig.Alarms("node_offline", "cleared"));

        rig.PowerOff();
        rig.Node(1).Revive();
        rig.PowerOn();
        rig.RunUntilAlarm("node_offline", "cleared", 120);
    }

    [TestMethod]
    public void A_configured_node_that_was_never_heard_is_offline()
    {
        var rig = Sites.Calm(Sites.Star());
        rig.Node(2).Kill();

        Assert.AreEqual("node_offline:2", rig.RunMinutes(6).Raised());
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(600)]
    public void A_sleeping_node_is_judged_by_its_own_interval_and_never_probed(int configuredS)
    {
        var rig = Sites.Calm((Sites.Star() with { SampleIntervalMs = 600_000 }).WithSleeper(30, 0));
        rig.Configure(config => config["nodes"]![4]!["report_interval_s"] = configuredS == 0 ? null : configuredS);
        byte[] address = Convert.FromHexString(Sites.Address(5));
        int framesToIt = 0;

        // It is asked for its family when it is first heard.
        rig.RunMinutes(11).Mesh.Truth.HostFrameReceived += frame => framesToIt += frame.AsSpan().IndexOf(address) >= 0 ? 1 : 0;
        rig.RunMinutes(39).RunUntilPublished($"nodes/{Sites.Address(5)}/reading", limitSeconds: 700);
        rig.Node(5).Kill();

        Assert.AreEqual("", rig.RunMinutes(33).Raised());
        Assert.AreEqual("node_offline:5", rig.RunMinutes(4).Raised());
        Assert.AreEqual(600, (int)rig.Alarms()[0]["evidence"]!["report_interval_s"]!, 3);
        Assert.AreEqual(0, framesToIt);
    }

    [TestMethod]
    [DataRow("unplugged")]
    [DataRow("hung")]
    [DataRow("frozen")]
    public void No_node_is_blamed_for_the_gateways_own_trouble(string trouble)
    {
        var rig = Sites.Calm(Sites.Star().WithSleeper(30, 0)).RunMinutes(10);
        if (trouble == "unplugged")
        {
            rig.Mesh.Unplug();
            rig.RunMinutes(30).Mesh.PlugIn();
        }
        else if (trouble == "hung")
        {
            rig.Mesh.HangCoordinator();
        }
        else
        {
            rig.Mesh.Options.HostBufferBytes = 64;
            rig.Freeze(TimeSpan.FromMinutes(30));
            rig.Mesh.Options.HostBufferBytes = 4096;
        }

        Assert.AreEqual("", rig.RunMinutes(10).Raised().Replace("radio_silent:gateway", ""));
        Assert.IsFalse(rig.Published("nodes/+/availability").Exists(availability => (string?)availability["state"] == "offline"));
    }

    [TestMethod]
    public void A_coordinator_that_hears_nobody_gives_one_alarm()
    {
        var rig = Sites.Calm(Sites.Star().WithSleeper(30, 0)).RunMinutes(10);
        void Shield(double lossDb) => Array.ForEach([1, 2, 3, 4, 5], node => rig.Attenuate(0, node, lossDb));
        Shield(60);
        Assert.AreEqual("mesh_silent:site", rig.RunMinutes(30).Active());

        Shield(0);
        Assert.AreEqual("", rig.RunMinutes(10).Active());
        Assert.AreEqual("mesh_silent:site", rig.Raised());
    }

    [TestMethod]
    public void A_node_that_changed_its_16_bit_address_unheard_is_found_again()
    {
        var rig = Sites.Calm(Sites.Chain() with { SampleIntervalMs = 0 }).RunMinutes(5);
        rig.Node(3).Address16 = 0x4321;
        rig.RunMinutes(5);

        Assert.AreEqual("4321", (string?)rig.Info(Sites.Address(3))!["address16"]);
        Assert.AreEqual("", rig.Raised("node_offline"));
    }

    [TestMethod]
    public void A_low_supply_is_raised_and_clears_only_well_above_the_limit()
    {
        var rig = Sites.Calm(Sites.Star()).RunMinutes(2);
        rig.Node(1).Pins.SupplyMv = 2600;
        Assert.AreEqual(2600, (int)rig.RunUntilAlarm("low_supply")["evidence"]!["supply_mv"]!, 2);

        rig.Node(1).Pins.SupplyMv = 2780;
        Assert.AreEqual("low_supply:1", rig.RunMinutes(5).Active());
        rig.Node(1).Pins.SupplyMv = 3000;
        Assert.AreEqual("", rig.RunMinutes(2).Active());
    }

    [TestMethod]
    public void A_sleeping_node_that_stops_telling_its_supply_has_a_fresh_battery()
    {
        var rig = Sites.Calm(Sites.Star().WithSleeper(30, 0));
        rig.Node(5).Settings.Preset("V+", 2700 * 1024 / 1200);
        rig.Node(5).Pins.SupplyMv = 2500;
        Assert.AreEqual("low_supply:5", rig.RunMinutes(15).Active());

        rig.Node(5).Pins.SupplyMv = 3200;
        Assert.AreEqual("", rig.RunMinutes(10).Active());
    }

    private static string Availabilities(GatewayRig rig) =>
        string.Join(' ', rig.Mesh.Nodes.Skip(1).Select(node => rig.Availability(node.Address)));
}
