using Ceibo.Emulator;
using Ceibo.Simulation;

namespace Ceibo.Tests.Mesh;

[TestClass]
public sealed class SleeperTests
{
    private const string FireRule = """{"rules":[{"name":"fire","severity":"critical","sensor":"temperature","above":55}]}""";

    private static readonly string Sleeper = Scenarios.GeneratedAddress(2);

    [TestMethod]
    [DataRow("S2", "S2C")]
    [DataRow("S2C", "S2")]
    [DataRow("S2", "XBee 3")]
    public void A_sleeper_of_another_family_is_asked_once_and_then_read_by_its_own_scales(string coordinator, string sleeper)
    {
        var rig = RadioSites.WithSleeper(RadioSites.Family(coordinator), RadioSites.Family(sleeper));
        rig.Mesh.Node(Sleeper).Pins.SetMillivolts(0, 1000);
        var commands = rig.CommandsTo(rig.Mesh.Node(Sleeper));

        var values = rig.RunMinutes(20).Readings(Sleeper)[^1]["values"]!;

        Assert.AreEqual(3300, (int)values["supply_mv"]!, 2);
        Assert.AreEqual(50, (double)values["temperature"]!, 0.15);
        Assert.AreEqual(sleeper.Replace(" ", "").ToLowerInvariant(), (string?)rig.Info(Sleeper)!["family"]);
        Assert.ContainsSingle(commands.Where(command => command == "HV"));
    }

    [TestMethod]
    public void A_sleeper_that_an_S2C_does_not_flag_is_still_known_for_one_and_is_not_taken_for_a_dead_router()
    {
        var rig = RadioSites.WithSleeper(RadioFamily.S2C, intervalS: 600).Configure("""{"nodes":[]}""");

        // So that no neighbour table lists it and no discovery finds it.
        rig.Mesh.Options.NeighboursPerPage = 0;
        rig.Mesh.Options.DiscoveryOmissionChance = 1;

        Assert.AreEqual("end_device", (string?)rig.RunMinutes(40).Info(Sleeper)!["role"]);
        Assert.IsEmpty(rig.Alarms("node_offline"));
    }

    [TestMethod]
    public void A_range_test_waits_for_the_radios_verdict_on_a_sleeper_and_leaves_room_for_the_probes()
    {
        var rig = RadioSites.WithSleeper(intervalS: 1800);
        rig.RunUntilPublished($"nodes/{Sleeper}/reading", limitSeconds: 1900);
        rig.RunSeconds(30).Request("range-test", """{"node":"Sleeper"}""");

        var result = rig.RunUntilPublished("range-test/result", limitSeconds: 130);

        Assert.AreEqual(("fail", 0), ((string?)result["verdict"], (int)result["lost"]!));
        Assert.AreEqual((int)result["sent"]!, (int)result["tx_errors"]!);
        var counters = rig.NextHealth()["counters"]!;
        Assert.AreEqual((0, 0, 0), ((int)counters["frame_ids_expired"]!, (int)counters["late_replies"]!, (int)counters["probes_failed"]!));
    }

    [TestMethod]
    public void A_test_of_a_sleeper_can_be_cancelled_without_waiting_for_the_radio()
    {
        var rig = RadioSites.WithSleeper().RunMinutes(6);
        rig.Mesh.Node(Sleeper).Kill();
        rig.Request("range-test", """{"node":"Sleeper"}""");

        rig.RunSeconds(5).Request("range-test", """{"cancel":true}""");

        Assert.IsTrue((bool)rig.RunSeconds(2).Published("range-test/result").Single()["cancelled"]!);
    }

    [TestMethod]
    [DataRow(1, true)]
    [DataRow(2, false)]
    public void A_verdict_advises_the_commissioning_button_only_where_pin_0_is_one(int pinMode, bool advised)
    {
        var rig = RadioSites.WithSleeper(intervalS: 1800);
        rig.Mesh.Node(Sleeper).Settings.Preset("D0", pinMode);
        rig.RunUntilPublished($"nodes/{Sleeper}/reading", limitSeconds: 1900);

        rig.RunSeconds(30).Request("range-test", """{"node":"Sleeper"}""");

        Assert.AreEqual(advised, ((string)rig.RunUntilPublished("range-test/result")["message"]!).Contains("button"));
    }

    [TestMethod]
    public void A_sleeper_that_its_button_has_woken_passes_a_whole_test()
    {
        var rig = RadioSites.WithSleeper().RunMinutes(6);
        rig.Mesh.Node(Sleeper).PressCommissioningButton();

        rig.RunSeconds(10).PressButton();

        Assert.AreEqual(50, (int)rig.RunUntilPublished("range-test/result")["received"]!);
    }

    [TestMethod]
    [DataRow(60, 1)]
    [DataRow(300, 30)]
    [DataRow(3600, 30)]
    public void A_sleeper_that_failed_six_rejoins_is_let_in_again_and_the_mesh_then_closes(int intervalS, int hoursAlone)
    {
        var rig = RadioSites.WithSleeper(intervalS: intervalS).LongRun().RunSeconds(8 * intervalS);
        var (parent, sleeper) = (rig.Mesh.Nodes[1], rig.Mesh.Node(Sleeper));
        parent.Kill();
        Assert.IsFalse(rig.RunMinutes(60 * hoursAlone).Mesh.Node(Sleeper).Joined);

        parent.Revive();
        rig.RunUntil(() => sleeper.Joined, limitSeconds: 1800 + (3 * intervalS));

        Assert.IsFalse(rig.RunMinutes(1).Mesh.Nodes.Any(rig.Mesh.PermitsJoining));
        rig.RunUntilPublished($"nodes/{Sleeper}/reading", limitSeconds: intervalS + 10);
    }

    [TestMethod]
    public void A_sleeper_that_is_dead_for_good_opens_the_mesh_for_about_an_hour_a_day()
    {
        var rig = RadioSites.WithSleeper().LongRun().RunMinutes(30);
        rig.Mesh.Node(Sleeper).Kill();
        rig.RunMinutes(12 * 60);

        int openMinutes = Enumerable.Range(0, 26 * 60).Count(_ => rig.RunMinutes(1).Mesh.PermitsJoining(rig.Mesh.Nodes[1]));

        Assert.AreEqual(65, openMinutes, 3);
    }

    [TestMethod]
    [DataRow(false, true)]
    [DataRow(true, false)]
    public void The_mesh_never_opens_by_itself_without_encryption_or_against_the_config(bool encrypted, bool allowed)
    {
        var rig = RadioSites.WithSleeper(intervalS: 60).Configure(allowed ? "{}" : """{"radio":{"readmit_sleepers":false}}""");
        rig.Mesh.Nodes.ToList().ForEach(node => node.Settings.Preset("EE", encrypted ? 1 : 0));
        rig.RunMinutes(10).Mesh.Node(Sleeper).Kill();

        Assert.IsFalse(rig.TryRunUntil(() => rig.Mesh.Nodes.Any(rig.Mesh.PermitsJoining), TimeSpan.FromMinutes(20)));
        Assert.AreEqual("offline", rig.Availability(Sleeper));
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void After_a_restart_a_fire_at_a_sleeper_that_the_radio_cannot_name_is_raised_at_once(bool hasNewShortAddress)
    {
        var rig = RadioSites.WithSleeper().Configure(FireRule).RunMinutes(11);
        var sleeper = rig.Mesh.Node(Sleeper);
        rig.PowerOff();
        if (hasNewShortAddress)
        {
            sleeper.Rejoin();
        }

        rig.Mesh.Options.UnknownSenderChance = 1;
        rig.Mesh.Options.NeighboursPerPage = 0;
        rig.Mesh.Options.DiscoveryOmissionChance = 1;
        sleeper.Pins.SetMillivolts(0, 1170);
        rig.RunSeconds(5).PowerOn();
        long restartMs = rig.NowMs;

        var alarm = rig.RunUntilAlarm("fire");

        Assert.AreEqual(Sleeper, (string?)alarm["subject"]);
        Assert.IsLessThan(
            2000, alarm.TimeMs - rig.Mesh.Truth.Samples.First(sample => sample.Node == sleeper && sample.UartMs > restartMs).UartMs);
        Assert.AreEqual(
            67, (double)rig.RunSeconds(2).Readings(Sleeper).First(reading => reading.TimeMs > restartMs)["values"]!["temperature"]!, 0.15);
    }

    [TestMethod]
    public void Packets_from_senders_that_nobody_can_name_are_held_within_a_limit_and_then_counted()
    {
        var rig = GatewayRig.CalmStudy().RunMinutes(1);

        for (int sender = 1; sender <= 40; sender++)
        {
            rig.Mesh.InjectBytes(Framing.Wrap(Convert.FromHexString($"92FFFFFFFFFFFFFFFF77{sender:X2}01010000010200"), escaped: true));
        }

        var counters = rig.RunMinutes(3).NextHealth()["counters"]!;
        Assert.AreEqual(40, (int)counters["unnamed_packets_dropped"]!);
        Assert.IsEmpty(rig.Alarms("node_offline"));
    }
}
