using Ceibo.Emulator;
using Ceibo.Simulation;

namespace Ceibo.Tests.Radio;

[TestClass]
public sealed class CoordinatorTests
{
    [TestMethod]
    [DataRow("S2", "s2", 1)]
    [DataRow("S2", "s2", 2)]
    [DataRow("S2C", "s2c", 1)]
    [DataRow("S2C", "s2c", 2)]
    [DataRow("XBee 3", "xbee3", 1)]
    [DataRow("XBee 3", "xbee3", 2)]
    public void Each_family_is_identified_and_gives_readings_routes_and_rssi_in_either_mode(string family, string published, int apiMode)
    {
        var rig = Study(family).Configure($$$"""{"radio":{"api_mode":{{{apiMode}}}}}""");
        Rewrite(rig, "AP", apiMode);

        rig.RunMinutes(3);

        var radio = rig.NextHealth()["radio"]!;
        Assert.AreEqual(
            ("ready", published, apiMode, null),
            ((string?)radio["state"], (string?)radio["family"], (int?)radio["api_mode"], (string?)radio["problem"]));
        Assert.AreEqual(1, rig.Mesh.Coordinator.Settings["AO"]);
        Assert.IsNotEmpty(rig.Readings(Scenarios.R4));
        Assert.AreEqual(-88, (double)rig.Link(Scenarios.R1, Scenarios.C)!["rssi_dbm"]!);
        Assert.AreEqual(0, rig.Mesh.Coordinator.Settings.Writes, "The radio's flash wears, so the gateway never writes to it.");
    }

    [TestMethod]
    [DataRow("BD", 3, "9600 baud in API mode 2")]
    [DataRow("AP", 1, "115200 baud in API mode 1")]
    public void A_radio_at_another_speed_or_mode_is_used_and_the_difference_is_told(string setting, int value, string found)
    {
        var rig = Study("S2C");
        Rewrite(rig, setting, value);

        rig.RunUntilPublished("nodes/+/reading", limitSeconds: 60);

        Assert.Contains($"The radio is at {found}, but the config says 115200 baud in API mode 2", Problem(rig.RunSeconds(30)));
    }

    [TestMethod]
    [DataRow("S2", 0x22A7, "transparent mode at 9600 baud")]
    [DataRow("S2", 0x20A7, "transparent mode at 9600 baud")]
    [DataRow("S2", 0x23A7, "not a coordinator (firmware 23A7)")]
    [DataRow("XBee 3", 0x1014, "transparent mode at 9600 baud")]
    public void A_radio_from_the_box_gets_a_sentence_that_names_the_cause(string family, int firmware, string cause)
    {
        var rig = new GatewayRig(Scenarios.FactoryRadio(Family(family), firmware));

        var alarm = rig.RunUntilPublished("alarms", limitSeconds: 300);

        Assert.Contains(cause, (string)alarm["message"]!);
        Assert.Contains(cause, Problem(rig));
    }

    [TestMethod]
    public void A_router_in_api_mode_is_told_from_a_coordinator()
    {
        var rig = new GatewayRig(Scenarios.FactoryRadio(RadioFamily.S2C));
        Rewrite(rig, "AP", 2);

        Assert.Contains("not a coordinator", (string)rig.RunUntilAlarm("radio_fault")["message"]!);
    }

    [TestMethod]
    public void A_radio_that_refuses_explicit_frames_is_a_fault()
    {
        var rig = GatewayRig.CalmStudy();
        rig.Mesh.Coordinator.Settings.Refused.Add("AO");

        Assert.Contains("refuses ATAO", (string)rig.RunUntilAlarm("radio_fault")["message"]!);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void A_radio_that_restarts_is_set_up_again_even_if_its_notice_is_lost(bool noticeArrives)
    {
        var rig = GatewayRig.CalmStudy().RunSeconds(30);

        rig.Mesh.ResetCoordinator();
        if (!noticeArrives)
        {
            rig.Freeze(TimeSpan.FromSeconds(5));
            rig.Mesh.Read(new byte[10_000], 0, 10_000);
        }

        rig.RunSeconds(noticeArrives ? 5 : 60);

        Assert.AreEqual((1, 6), ((int)rig.Mesh.Coordinator.Settings["AO"], (int)rig.Mesh.Coordinator.Settings["AR"]));
        Assert.AreEqual(2, (int)rig.NextHealth()["counters"]!["radio_setups"]!);
        Assert.IsEmpty(rig.Alarms());
    }

    [TestMethod]
    public void A_radio_that_answers_nothing_during_a_long_discovery_is_not_reset()
    {
        var rig = GatewayRig.CalmStudy();
        rig.Mesh.Options.DiscoveryHoldsCommands = true;
        rig.Mesh.Coordinator.Settings.Preset("NT", 0xFF);

        Assert.AreEqual(0, rig.RunMinutes(2).Board.RadioResets);
    }

    [TestMethod]
    public void A_hung_radio_is_reset_by_its_pin_and_readings_resume()
    {
        var rig = GatewayRig.CalmStudy().RunSeconds(30);

        rig.Mesh.HangCoordinator();
        rig.RunSeconds(1).RunUntilPublished("nodes/+/reading", limitSeconds: 60);

        Assert.AreEqual(1, rig.Board.RadioResets);
        Assert.AreEqual(1, rig.RunSeconds(5).Mesh.Coordinator.Settings["AO"]);
    }

    [TestMethod]
    public void A_radio_that_stays_silent_raises_one_alarm_which_clears_when_it_answers()
    {
        var rig = GatewayRig.CalmStudy().RunSeconds(30);
        rig.Board.ResetLineWired = false;

        rig.Mesh.HangCoordinator();
        rig.RunMinutes(20);
        Assert.Contains("no answer at any speed", Problem(rig));
        rig.Mesh.ResetCoordinator();
        rig.RunUntilAlarm("radio_silent", "cleared", 90);

        Assert.AreEqual("radio_silent", (string?)rig.RunMinutes(5).Alarms().Single()["kind"]);
    }

    [TestMethod]
    public void An_adapter_that_is_unplugged_and_plugged_back_is_opened_again()
    {
        var rig = GatewayRig.CalmStudy().RunSeconds(30);

        rig.Mesh.Unplug();
        Assert.Contains("cannot be opened: the emulated adapter is unplugged", Problem(rig.RunSeconds(10)));
        rig.Mesh.PlugIn();
        rig.RunUntilPublished("nodes/+/reading", limitSeconds: 20);

        Assert.IsNull(Problem(rig.RunSeconds(10)));
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void Noise_on_the_line_is_counted_and_leaks_no_frame_id(int apiMode)
    {
        var rig = GatewayRig.CalmStudy().Configure($$$"""{"radio":{"api_mode":{{{apiMode}}}}}""");
        Rewrite(rig, "AP", apiMode);
        rig.Mesh.Options.LineNoiseChance = 0.002;

        rig.RunMinutes(60);

        var counters = rig.NextHealth()["counters"]!;
        Assert.IsGreaterThan(50, (int)counters["broken_frames"]!);
        Assert.IsGreaterThan(0, (int)counters["frame_ids_expired"]!);
        Assert.IsLessThanOrEqualTo(3, (int)counters["frame_ids_in_use"]!);

        // A sample's frame has about 35 bytes, so the noise itself destroys 7% of them.
        Assert.IsGreaterThan(0.9, (double)rig.Readings().Count / rig.Mesh.Truth.SampleCount);
    }

    [TestMethod]
    public void A_freeze_of_twenty_seconds_loses_no_sample_and_does_not_reset_the_radio()
    {
        var rig = new GatewayRig(Scenarios.Forest(42, 1) with { SampleIntervalMs = 10_000 }).RunMinutes(2);

        rig.Freeze(TimeSpan.FromSeconds(20));
        rig.RunSeconds(30);

        // A resent copy counts as a sample of its own only if the freeze has hidden when it came.
        var arrived = rig.Mesh.Truth.Samples.FindAll(sample => sample.UartMs <= rig.NowMs);
        Assert.IsInRange(arrived.DistinctBy(sample => (sample.Node, sample.SampledMs)).Count(), arrived.Count, rig.Readings().Count);
        Assert.AreEqual(1, (int)rig.NextHealth()["counters"]!["radio_setups"]!);
    }

    private static RadioFamily Family(string name) =>
        new[] { RadioFamily.S2, RadioFamily.S2C, RadioFamily.XBee3 }.Single(family => family.Name == name);

    private static GatewayRig Study(string family) => new(Scenarios.Study() with { Family = Family(family) }, 1, MeshOptions.Calm());

    private static void Rewrite(GatewayRig rig, string setting, int value)
    {
        rig.Mesh.Coordinator.Settings.Preset(setting, value);
        rig.Mesh.ResetCoordinator();
    }

    private static string Problem(GatewayRig rig) => (string)rig.Retained("health")!["radio"]!["problem"]!;
}
