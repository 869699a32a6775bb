using System.Text;
using Ceibo.Emulator;
using Ceibo.Simulation;

namespace Ceibo.Tests.Sensors;

[TestClass]
public sealed class FailedSensorTests
{
    private const string Fields = $$"""
        {"nodes":[{"address":"{{Scenarios.R4}}","name":"Hut","sensors":[{"field":"T","name":"temperature","unit":"°C"},{"field":"H"}]}],
         "links":[],"rules":[{"name":"fire","sensor":"temperature","above":55}]}
        """;

    private readonly GatewayRig _rig = ExampleSite.Rig();

    public FailedSensorTests()
    {
        _rig.PollIntervalMs = 1000;
    }

    private EmulatedNode Node => _rig.Mesh.Node(Scenarios.R4);

    [TestMethod]
    [DataRow(0, "temperature gives no voltage, which reads as -50 °C")]
    [DataRow(3300, "temperature stays at the top of its range, 70 °C")]
    public void A_thermometer_at_a_rail_is_raised_within_two_minutes_and_cleared_when_it_is_mended(int millivolts, string message)
    {
        _rig.RunMinutes(2);
        Node.Pins.SetMillivolts(0, millivolts);

        var alarm = _rig.RunUntilAlarm("sensor_fault", limitSeconds: 120);

        Assert.Contains($"Ruteador 4: {message}", (string)alarm["message"]!);
        Assert.AreEqual(("temperature", "rail"), ((string?)alarm["evidence"]!["sensor"], (string?)alarm["evidence"]!["fault"]));
        Node.Heat(25);
        _rig.RunUntilAlarm("sensor_fault", "cleared", limitSeconds: 45);
    }

    [TestMethod]
    public void A_stuck_thermometer_is_raised_after_six_hours_and_stays_so_through_a_restart_until_it_moves()
    {
        SampleEvery(60);
        Node.Heat(21);
        Assert.IsEmpty(_rig.RunMinutes(355).Alarms("sensor_fault"));
        Assert.Contains("temperature has been stuck at 21 °C for 6 hours", (string)_rig.RunUntilAlarm("sensor_fault")["message"]!);

        _rig.RunSeconds(30).Reboot();
        _rig.RunMinutes(7 * 60);
        Assert.IsEmpty(_rig.Alarms("sensor_fault", "cleared"));
        Assert.AreSequenceEqual([Scenarios.R4], _rig.ActiveIds("sensor_fault"));

        Node.Heat(22);
        _rig.RunUntilAlarm("sensor_fault", "cleared", limitSeconds: 100);
    }

    [TestMethod]
    public void A_motion_sensor_is_stuck_only_when_it_stays_on()
    {
        _rig.Configure(config => config["sensors"]![2]!["stuck_s"] = 600);
        Assert.IsEmpty(_rig.RunMinutes(15).Alarms("sensor_fault"));

        Node.Pins.SetDigital(ExampleSite.MotionPin, true);

        Assert.Contains(
            "motion has been stuck at on for 10 min", (string)_rig.RunUntilAlarm("sensor_fault", limitSeconds: 680)["message"]!);
    }

    [TestMethod]
    public void A_pin_that_is_no_longer_sampled_is_missing_and_a_second_fault_is_told_too()
    {
        _rig.RunMinutes(2);
        Node.Settings.Preset("D0", 0);
        Node.Pins.RestartSampling();
        Assert.AreEqual("missing", (string?)_rig.RunUntilAlarm("sensor_fault", limitSeconds: 360)["evidence"]!["fault"]);

        Node.Pins.SetMillivolts(1, 0);

        Assert.MatchesRegex("temperature has been missing .*; humidity gives no", (string)_rig.RunUntilAlarm("sensor_fault")["message"]!);
    }

    [TestMethod]
    public void A_router_that_answers_probes_but_has_stopped_sampling_has_failed_sensors_and_a_dead_one_has_not()
    {
        _rig.RunMinutes(2);
        Node.Pins.SampleIntervalMs = 0;
        _rig.Mesh.Node(Scenarios.R1).Kill();

        _rig.RunMinutes(15).Mesh.Node(Scenarios.R1).Revive();
        Assert.IsEmpty(_rig.RunMinutes(40).Alarms("sensor_fault"), "Rain can cost a node its reports for this long.");
        _rig.RunMinutes(10);

        Assert.AreEqual(Scenarios.R4, (string?)_rig.Alarms("sensor_fault").Single()["subject"]);
    }

    [TestMethod]
    public void Sound_sensors_that_report_rarely_raise_nothing()
    {
        SampleEvery(1800);
        Assert.IsEmpty(_rig.RunMinutes(12 * 60).Alarms("sensor_fault"));
    }

    [TestMethod]
    [DataRow("T=nan;H=80\n", 10)]
    [DataRow("", 80)]
    public void A_field_raises_rules_and_is_missed_when_its_sensor_or_its_microcontroller_fails(string failedLine, int minutes)
    {
        _rig.Configure(Fields).RunSeconds(30);
        Node.Pins.SampleIntervalMs = 0;
        Print("T=25.5;H=80\r\nT=6", minutes: 1);
        Print("1.5;H=12\r\n", minutes: 1);
        Assert.Contains("Hut: temperature is 61.5 °C", (string)_rig.Alarms("fire").Single()["message"]!);
        Assert.AreEqual("""{"temperature":61.5,"H":12}""", _rig.Readings(Scenarios.R4)[^1]["values"]!.ToJsonString());
        Assert.AreEqual("°C", (string?)_rig.Info(Scenarios.R4)!["units"]!["temperature"]);

        Print(failedLine, minutes);

        Assert.Contains("temperature has been missing", (string)_rig.Alarms("sensor_fault").Single()["message"]!);
        Assert.IsEmpty(_rig.Alarms("fire", "cleared"));
    }

    [TestMethod]
    public void A_released_config_whose_rule_has_this_alarms_name_keeps_its_rule()
    {
        _rig.Configure("""{"rules":[{"name":"sensor_fault","sensor":"temperature","below":-40}]}""");
        Node.Pins.SetMillivolts(0, 0);

        _rig.RunMinutes(5).Reboot();
        _rig.RunMinutes(5);

        Assert.Contains("below -40", (string)_rig.Alarms("sensor_fault").Single()["message"]!);
        Assert.IsEmpty(_rig.Alarms("sensor_fault", "cleared"));
    }

    private void SampleEvery(int seconds) => _rig.Mesh.Nodes.ToList().ForEach(node => node.Pins.SampleIntervalMs = seconds * 1000);

    private void Print(string text, int minutes)
    {
        for (int minute = 0; minute < minutes; minute++)
        {
            if (text != "")
            {
                Node.SendSerial(Encoding.ASCII.GetBytes(text));
            }

            _rig.RunSeconds(50);
        }
    }
}
