using Ceibo.Emulator;
using Ceibo.Simulation;

namespace Ceibo.Tests.Diagnosis;

[TestClass]
public sealed class LinkQualityTests
{
    [TestMethod]
    public void The_studys_faint_links_are_information_only()
    {
        var rig = Sites.Scattered(Scenarios.Study()).RunMinutes(120);

        Assert.AreEqual("weak", (string?)rig.Link(Scenarios.C, Scenarios.R4)!["quality"]);
        Assert.AreEqual("", rig.Raised());
    }

    [TestMethod]
    public void A_link_that_was_always_far_below_the_model_gives_one_alarm_until_it_is_mended()
    {
        var rig = Sites.Calm(Sites.Star());
        rig.Attenuate(0, 1, 12);
        Assert.AreEqual("below_model:0-1", rig.RunMinutes(20).Raised());
        Assert.AreEqual(-12, (double)rig.Alarms()[0]["evidence"]!["deviation_db"]!, 1);

        rig.Reboot();
        Assert.AreEqual("below_model:0-1", rig.RunMinutes(20).Active());
        rig.Attenuate(0, 1, 0);
        Assert.AreEqual("", rig.RunMinutes(20).Active());
        Assert.AreEqual("below_model:0-1", rig.Raised());
    }

    [TestMethod]
    public void A_whole_site_below_the_model_gives_one_alarm()
    {
        var rig = Sites.Calm(Sites.Star()).Configure("""{"model":{"offset_db":21}}""");

        Assert.AreEqual("site_below_model:site", rig.RunMinutes(20).Raised());
    }

    [TestMethod]
    public void A_link_near_the_sensitivity_has_a_low_margin()
    {
        var rig = Sites.Calm(Sites.Plan((80, 0))).Configure("""{"alarms":{"low_margin_db":8}}""");

        Assert.AreEqual("low_margin:0-1", rig.RunMinutes(20).Raised("low_margin"));
        Assert.AreEqual(6, (double)rig.Alarms("low_margin")[0]["evidence"]!["margin_db"]!, 0.5);
    }

    [TestMethod]
    [DataRow(100, 110, "weak_lqi")]
    [DataRow(250, 130, "asymmetric")]
    public void A_poor_lqi_counts_on_a_link_in_use_and_not_on_another(int lqi, int reverseLqi, string kind)
    {
        var rig = Sites.Calm(Sites.Star());
        void Set(int a, int b, int there, int back)
        {
            var link = rig.Mesh.Link(rig.Node(a), rig.Node(b));
            (link.MeasuredLqi, link.Reverse.MeasuredLqi) = (there, back);
        }

        Set(0, 1, lqi, reverseLqi);
        Set(2, 3, lqi, reverseLqi);
        Assert.AreEqual(kind + ":0-1", rig.RunMinutes(15).Raised());

        Set(0, 1, 250, 250);
        Assert.AreEqual("", rig.RunMinutes(10).Active());
    }

    [TestMethod]
    public void The_lower_lqi_of_an_xbee_3_is_not_weak()
    {
        var rig = Sites.Calm(Sites.Plan((60, 0), (30, 50), (-30, 50)) with { Family = RadioFamily.XBee3 }).RunMinutes(15);

        Assert.IsLessThan(120, (int)rig.Link(Sites.Address(0), Sites.Address(1))!["lqi"]!);
        Assert.AreEqual("", rig.Raised());
    }

    [TestMethod]
    public void Interference_gives_poor_delivery_on_its_own_link_and_not_on_those_behind_it()
    {
        var rig = Sites.Calm(Sites.Chain()).RunMinutes(5);
        var link = rig.Mesh.Link(rig.Node(1), rig.Node(2));
        rig.Mesh.Options.Interference = true;
        link.BusyChance = 0.5;
        Assert.AreEqual("poor_delivery:1-2", rig.RunMinutes(30).Raised("poor_delivery"));
        Assert.IsLessThan(75, (int)rig.Alarms("poor_delivery")[0]["evidence"]!["delivery_percent"]!);

        link.BusyChance = 0;
        rig.RunUntilAlarm("poor_delivery", "cleared", 900);
        Assert.AreEqual("", rig.Raised("node_offline"));
    }

    [TestMethod]
    public void Losing_the_second_route_names_the_single_point_of_failure_and_the_weak_alternative()
    {
        var rig = Sites.Calm(Scenarios.Study()).RunMinutes(10);
        rig.Mesh.Node(Scenarios.R1).Kill();
        rig.RunMinutes(15);
        Assert.AreEqual("no_redundancy:3 node_offline:1 weak_lqi:0-4", rig.Active());
        var evidence = rig.Alarms("no_redundancy")[0]["evidence"]!;
        Assert.AreEqual(Scenarios.R3, (string?)evidence["single_point_of_failure"]);
        Assert.AreEqual("4", rig.Numbers(evidence["dependents"]));

        rig.Mesh.Node(Scenarios.R1).Revive();
        Assert.AreEqual("", rig.RunMinutes(60).Active());
    }

    [TestMethod]
    public void A_chain_gives_one_alarm_for_the_link_nearest_the_coordinator()
    {
        var rig = Sites.Calm(Sites.Chain()).RunMinutes(10);
        rig.Reboot();
        Assert.AreEqual("no_redundancy:1", rig.RunMinutes(10).Raised("no_redundancy"));
        Assert.IsEmpty(rig.Alarms("no_redundancy", "cleared"));

        var evidence = rig.Alarms("no_redundancy")[0]["evidence"]!;
        Assert.AreEqual($"{Sites.Address(0)}/{Sites.Address(1)}", (string?)evidence["single_point_of_failure"]);
        Assert.AreEqual("1 2 3", rig.Numbers(evidence["dependents"]));
    }
}
