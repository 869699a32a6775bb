using Ceibo.Emulator;
using Ceibo.Simulation;

namespace Ceibo.Tests.Sensors;

/// <summary>The example config's rules, from volts on a pin to alarms at the broker. Nodes sample every 10 s.</summary>
[TestClass]
public sealed class ForestRuleTests
{
    private const int MotionPin = 4;

    private readonly GatewayRig _rig = ExampleSite.Rig();
    private readonly NodePins _pins;

    public ForestRuleTests()
    {
        _pins = _rig.Mesh.Node(Scenarios.R4).Pins;
        SetTemperature(26);
    }

    [TestMethod]
    public void A_fire_raises_one_critical_alarm_however_the_flames_flicker()
    {
        foreach (double celsius in new[] { 54, 60, 53, 58, 51, 56 })
        {
            SetTemperature(celsius);
            _rig.RunSeconds(30);
        }

        var alarm = _rig.Alarms("fire").Single();
        Assert.AreEqual(($"fire:{Scenarios.R4}", "critical"), ((string?)alarm["id"], (string?)alarm["severity"]));
        Assert.AreEqual("Ruteador 4: temperature is 60 °C, above 55 °C. Possible fire. Send someone to look.", (string?)alarm["message"]);
        Assert.AreEqual((60, 55), ((double)alarm["evidence"]!["value"]!, (double)alarm["evidence"]!["above"]!));
        Assert.IsEmpty(_rig.Alarms("fire", "cleared"));

        SetTemperature(49);
        _rig.RunUntilAlarm("fire", "cleared", limitSeconds: 12);
    }

    [TestMethod]
    public void A_rule_for_low_values_watches_only_its_node()
    {
        _rig.Configure($$"""{"rules":[{"name":"battery","node":"{{Scenarios.R4}}","sensor":"supply_mv","below":3000,"hysteresis":100}]}""");
        _rig.Mesh.Node(Scenarios.R1).Pins.SupplyMv = _pins.SupplyMv = 2950;
        _rig.RunSeconds(40);
        _pins.SupplyMv = 3050;
        _rig.RunSeconds(40);

        Assert.AreEqual(Scenarios.R4, (string?)_rig.Alarms("battery").Single()["subject"]);
        Assert.IsEmpty(_rig.Alarms("battery", "cleared"));
        _pins.SupplyMv = 3150;
        _rig.RunUntilAlarm("battery", "cleared", limitSeconds: 12);
    }

    [TestMethod]
    [DataRow(7, false)]
    [DataRow(12, true)]
    public void Fast_heating_is_raised_before_it_is_hot_and_slower_warming_is_not(int celsiusPerMinute, bool raised)
    {
        long startMs = _rig.RunMinutes(3).NowMs;
        _pins.SetSignal(0, nowMs => 760 + Math.Min(250, celsiusPerMinute * (nowMs - startMs) / 6000.0));

        _rig.RunMinutes(5);

        Assert.HasCount(raised ? 1 : 0, _rig.Alarms("rapid_heating"));
        Assert.IsEmpty(_rig.Alarms("fire"));
    }

    [TestMethod]
    public void Fire_weather_needs_heat_and_drought_together_for_ten_minutes()
    {
        Weather(celsius: 38, humidity: 60, minutes: 12);
        Weather(celsius: 30, humidity: 20, minutes: 12);
        Weather(celsius: 38, humidity: 20, minutes: 9);
        Weather(celsius: 38, humidity: 40, minutes: 1);
        long startMs = _rig.NowMs;
        Weather(celsius: 38, humidity: 20, minutes: 11);
        Weather(celsius: 34, humidity: 33, minutes: 2);

        var alarm = _rig.Alarms("fire_weather").Single();
        Assert.IsInRange(600_000, 621_000, alarm.TimeMs - startMs);
        Assert.AreEqual(20, (double)alarm["evidence"]!["and"]!["value"]!, 0.2);
        Assert.IsEmpty(_rig.Alarms("fire_weather", "cleared"));
        Weather(celsius: 34, humidity: 37, minutes: 1);
        Assert.HasCount(1, _rig.Alarms("fire_weather", "cleared"));
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void Every_one_sample_pulse_raises_an_intrusion(bool changeSamplesAreDigitalOnly)
    {
        _rig.Mesh.Options.ChangeSamplesAreDigitalOnly = changeSamplesAreDigitalOnly;
        _rig.RunSeconds(20);
        for (int pulse = 1; pulse <= 10; pulse++)
        {
            _pins.Pulse(MotionPin, durationMs: pulse);
            _rig.RunUntilAlarm("intrusion", limitSeconds: 1);
            _rig.RunSeconds(63.7);
        }

        Assert.HasCount(10, _rig.Alarms("intrusion", "cleared"));
    }

    [TestMethod]
    public void A_pulse_is_not_missed_in_a_flood_with_the_uplink_down_and_a_power_cut_just_after()
    {
        _rig.RunSeconds(20).Broker.GoDown();
        _rig.Mesh.Node(Scenarios.R4).Flood(intervalMs: 100);
        _rig.RunSeconds(30);
        _pins.Pulse(MotionPin, durationMs: 5);
        _rig.RunSeconds(0.5).Reboot();
        _rig.Broker.GoUp();

        _rig.RunSeconds(30);

        Assert.HasCount(1, _rig.Alarms("intrusion"));
    }

    [TestMethod]
    public void A_pulse_is_not_missed_while_a_handshake_freezes_the_gateway()
    {
        _rig.RunSeconds(20);
        _pins.Pulse(MotionPin, durationMs: 5);
        _rig.Freeze(TimeSpan.FromSeconds(20));

        Assert.HasCount(1, _rig.RunSeconds(2).Alarms("intrusion"));
    }

    [TestMethod]
    public void A_falling_edge_with_a_hold_ignores_a_blip_and_needs_no_second_sample()
    {
        _rig.Configure("""{"rules":[{"name":"fence_cut","sensor":"motion","edge":"falling","hold_s":5}]}""");
        foreach (var node in _rig.Mesh.Nodes)
        {
            node.Pins.SampleIntervalMs = 0;
        }

        _rig.RunSeconds(20);
        _pins.Pulse(MotionPin, durationMs: 100);
        _rig.RunSeconds(3);
        _pins.SetDigital(MotionPin, true);
        Assert.IsEmpty(_rig.RunSeconds(20).Alarms("fence_cut"));

        _pins.SetDigital(MotionPin, false);
        _rig.RunUntilAlarm("fence_cut", limitSeconds: 7);
    }

    [TestMethod]
    public void An_alarm_is_announced_once_across_reboots_and_cleared_after_them()
    {
        SetTemperature(60);
        _rig.RunUntilAlarm("fire");
        SetTemperature(52);
        for (int reboot = 0; reboot < 3; reboot++)
        {
            _rig.RunMinutes(1).Reboot();
        }

        _rig.RunMinutes(1);
        Assert.HasCount(1, _rig.Alarms("fire").DistinctBy(alarm => ((int)alarm["boot"]!, (int)alarm["seq"]!)));
        Assert.IsEmpty(_rig.Alarms("fire", "cleared"));
        Assert.Contains($"fire:{Scenarios.R4}", _rig.ActiveAlarms().Select(alarm => (string?)alarm["id"]));

        _rig.PowerOff();
        SetTemperature(26);
        _rig.PowerOn();
        _rig.RunUntilAlarm("fire", "cleared", limitSeconds: 20);
    }

    [TestMethod]
    public void A_fire_alarm_outlasts_the_node_that_burns()
    {
        SetTemperature(60);
        _rig.RunUntilAlarm("fire");
        _rig.Mesh.Node(Scenarios.R4).Kill();
        _rig.PollIntervalMs = 1000;

        Assert.IsEmpty(_rig.RunMinutes(45).Alarms("fire", "cleared"));
    }

    [TestMethod]
    public void A_noisy_sensor_on_a_warming_morning_raises_no_rule()
    {
        var noise = new Random(3);
        var alarms = _rig.LongRun().Collect("alarms");
        _pins.SetSignal(0, nowMs => 700 + (nowMs / 36_000.0) + noise.Next(-15, 16));

        _rig.RunMinutes(60);

        Assert.IsEmpty(
            alarms.Where(alarm => (string?)alarm["kind"] is "fire" or "rapid_heating" or "fire_weather" or "intrusion" or "flooding"));
        Assert.IsGreaterThan(1400, _rig.Mesh.Truth.SampleCount);
    }

    private void SetTemperature(double celsius) => _pins.SetMillivolts(0, 500 + (10 * celsius));

    private void Weather(double celsius, double humidity, int minutes)
    {
        SetTemperature(celsius);

        // A HIH-5030 on 3.3 V, behind a divider of 2.2.
        _pins.SetMillivolts(1, 3300 * ((0.00636 * humidity) + 0.1515) / 2.2);
        _rig.RunMinutes(minutes);
    }
}
