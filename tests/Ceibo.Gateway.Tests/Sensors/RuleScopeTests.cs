using Ceibo.Emulator;
using Ceibo.Simulation;

namespace Ceibo.Tests.Sensors;

/// <summary>Where and when a rule runs, and what becomes of its alarms when that changes.</summary>
[TestClass]
public sealed class RuleScopeTests
{
    private readonly GatewayRig _rig = ExampleSite.Rig();

    private EmulatedNode Clearing => _rig.Mesh.Node(Scenarios.R4);

    [TestMethod]
    public void A_sunny_clearing_has_its_own_threshold_under_the_same_name()
    {
        _rig.Configure("""
            {"rules":[{"name":"fire","sensor":"temperature","above":55,"except":["Ruteador 4"]},
                      {"name":"fire","sensor":"temperature","above":65,"nodes":["Ruteador 4"]}]}
            """);
        Clearing.Heat(60);
        _rig.Mesh.Node(Scenarios.R1).Heat(60);
        Assert.AreSequenceEqual([Scenarios.R1], _rig.RunMinutes(1).ActiveIds("fire"));

        Clearing.Heat(67);
        Assert.AreEqual(65, (int)_rig.RunUntilAlarm("fire", limitSeconds: 12)["evidence"]!["above"]!);
    }

    [TestMethod]
    public void A_walker_is_an_intruder_only_by_night_at_the_site()
    {
        // The run starts at 19:00 there.
        _rig.Configure(
            """{"utc_offset":"-05:00","rules":[{"name":"intrusion","sensor":"motion","edge":"rising","between":["19:05","06:00"]}]}""");
        Assert.IsFalse(WalkerRaises(_rig.RunMinutes(1)));
        Assert.IsTrue(WalkerRaises(_rig.RunMinutes(4)));
    }

    [TestMethod]
    public void The_first_sample_after_a_rule_is_armed_again_raises_it_also_from_a_node_that_reports_often()
    {
        _rig.Configure("""{"rules":[{"name":"fire","sensor":"temperature","above":60}]}""").RunMinutes(1);
        _rig.Request("disarm", """{"rule":"fire","for_s":3600}""");
        foreach (int celsius in new[] { 65, 66 })
        {
            Clearing.Heat(celsius);
            Clearing.Pins.SendSample();
            _rig.RunSeconds(0.5);
        }

        Assert.IsEmpty(_rig.Alarms("fire"));
        _rig.Request("disarm", """{"rule":"fire","for_s":0}""");
        Clearing.Pins.SendSample();

        Assert.HasCount(1, _rig.RunSeconds(0.5).Alarms("fire"));
    }

    [TestMethod]
    public void A_rule_that_is_disarmed_shows_in_health_outlives_a_power_cut_and_arms_itself()
    {
        var answer = _rig.RunSeconds(30).Request("disarm", """{"rule":"intrusion","for_s":600,"nodes":["ruteador 4"]}""");
        var entry = _rig.RunSeconds(2).Retained("health")!["disarmed"]!.AsArray().Single()!;
        Assert.AreEqual(("intrusion", Scenarios.R4), ((string?)entry["rule"], (string?)entry["nodes"]![0]));
        Assert.AreEqual(600, (int)answer["data"]!["disarmed"]![0]!["remaining_s"]!);
        Assert.AreEqual(630, ((DateTimeOffset)entry["until"]! - VirtualClock.Epoch).TotalSeconds, 1);

        // The time that it is off counts too.
        _rig.PowerOff();
        _rig.RunMinutes(7).PowerOn();
        Assert.IsFalse(WalkerRaises(_rig.RunSeconds(30)));
        _rig.Mesh.Node(Scenarios.R1).Pins.Pulse(ExampleSite.MotionPin, 100);
        _rig.RunUntilAlarm("intrusion", limitSeconds: 2);

        Assert.IsEmpty(_rig.RunSeconds(150).Retained("health")!["disarmed"]!.AsArray());
        Assert.IsTrue(WalkerRaises(_rig));
        Assert.IsEmpty(_rig.Files.List().Where(name => name.StartsWith("disarmed", StringComparison.Ordinal)));
    }

    [TestMethod]
    public void Zero_seconds_arm_a_rule_for_good_and_other_rules_never_stop()
    {
        _rig.RunSeconds(30).Request("disarm", """{"rule":"intrusion","for_s":3600}""");
        Clearing.Heat(60);
        _rig.RunUntilAlarm("fire", limitSeconds: 12);

        _rig.Request("disarm", """{"rule":"intrusion","for_s":0}""");
        _rig.Reboot();

        Assert.IsTrue(WalkerRaises(_rig.RunSeconds(30)));
    }

    [TestMethod]
    public void The_list_of_disarmed_rules_of_version_1_still_opens()
    {
        byte[] slot = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Fixtures", "1.1.0", "sensors", "disarmed.a"));
        _rig.Files.Write("disarmed.a", slot, slot.Length);

        var entry = _rig.RunSeconds(30).NextHealth()["disarmed"]!.AsArray().Single()!;

        Assert.AreEqual(("intrusion", Scenarios.R4), ((string?)entry["rule"], (string?)entry["nodes"]![0]));
        Assert.AreEqual(VirtualClock.Epoch.AddHours(1), (DateTimeOffset)entry["until"]!);
    }

    [TestMethod]
    [DataRow("""{"rule":"intrusoin","for_s":60}""", "Did you mean \"intrusion\"?")]
    [DataRow("""{"rule":"intrusion"}""", "for_s is missing")]
    [DataRow("""{"rule":"intrusion","for_s":9999999}""", "from 0 to 604800")]
    [DataRow("""{"rule":"intrusion","for_s":60,"nodes":["Nowhere"]}""", "Unknown node \"Nowhere\"")]
    [DataRow("""{"rule":"intrusion","for_s":60,"nodes":["0013A20000000009"]}""", "Unknown node")]
    [DataRow("""{"rule":"intrusion","for_s":60,"nodes":[]}""", "Leave it out to mean every node")]
    public void A_bad_request_to_disarm_is_refused_and_disarms_nothing(string request, string cause)
    {
        Assert.Contains(cause, (string?)_rig.Request("disarm", request)["error"] ?? "accepted");
        Assert.IsEmpty(_rig.NextHealth()["disarmed"]!.AsArray());
    }

    [TestMethod]
    [DataRow("""{"rules":[]}""", "has been removed from the config")]
    [DataRow("""{"rules":[{"name":"fire","sensor":"temperature","above":55,"except":["Ruteador 4"]}]}""", "no longer applies")]
    [DataRow($$"""{"nodes":{"{{Scenarios.R4}}":{"sensors":[]} } }""", "no longer applies")]
    public void An_alarm_ends_with_its_rule_even_if_its_node_is_silent(string change, string message)
    {
        Clearing.Heat(60);
        _rig.RunUntilAlarm("fire");
        Clearing.Kill();

        _rig.Request("config", $$"""{"set":{{change}} }""");

        Assert.Contains(message, (string)_rig.RunUntilAlarm("fire", "cleared", limitSeconds: 15)["message"]!);
    }

    [TestMethod]
    public void A_start_without_a_usable_config_clears_no_fire()
    {
        Clearing.Heat(60);
        _rig.RunUntilAlarm("fire");
        Clearing.Kill();

        _rig.InstalledConfig = null;
        _rig.Reboot();
        _rig.RunMinutes(1).InstalledConfig = ExampleSite.Config;
        _rig.Reboot();

        Assert.AreSequenceEqual([Scenarios.R4], _rig.RunMinutes(1).ActiveIds("fire"));
    }

    [TestMethod]
    public void A_raised_alarm_takes_its_rules_new_severity()
    {
        Clearing.Heat(60);
        _rig.RunUntilAlarm("fire");

        _rig.Request("config", """{"set":{"rules":[{"name":"fire","severity":"info","sensor":"temperature","above":55}]}}""");

        Assert.AreEqual("info", (string?)_rig.RunSeconds(30).ActiveAlarms().Single(alarm => (string?)alarm["kind"] == "fire")["severity"]);
    }

    [TestMethod]
    [DataRow("calms down", false)]
    [DataRow("dies", false)]
    [DataRow("floods on", true)]
    public void A_flood_from_before_a_restart_lasts_only_if_the_node_goes_on(string fate, bool lasts)
    {
        Clearing.Flood(intervalMs: 200);
        _rig.RunUntilAlarm("flooding");
        _rig.PowerOff();
        Clearing.Flood(lasts ? 200 : 0);
        if (fate == "dies")
        {
            Clearing.Kill();
        }

        _rig.PowerOn();
        _rig.RunSeconds(45);

        Assert.HasCount(lasts ? 1 : 0, _rig.ActiveIds("flooding"));
        Assert.AreEqual(lasts, (int)_rig.NextHealth()["counters"]!["readings_flood_dropped"]! > 0);
        Assert.HasCount(lasts ? 0 : 1, _rig.Alarms("flooding", "cleared"));
    }

    private bool WalkerRaises(GatewayRig rig)
    {
        Clearing.Pins.Pulse(ExampleSite.MotionPin, durationMs: 100);
        return rig.RunSeconds(3).ActiveIds("intrusion").Contains(Scenarios.R4);
    }
}
