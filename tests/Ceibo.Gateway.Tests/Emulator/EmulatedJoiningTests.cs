using Ceibo.Emulator;

namespace Ceibo.Tests.Emulator;

[TestClass]
public sealed class EmulatedJoiningTests
{
    private const string OpenForAMinute = "11 00 000000000000FFFF FFFC 00 00 0036 0000 00 00 01 3C 01";

    [TestMethod]
    [DataRow("ID", "1234", false)]
    [DataRow("SC", "0001", false)]
    [DataRow("EE", "00", false)]
    [DataRow("KY", "01", false)]
    [DataRow("CB", "04", false)]
    [DataRow("NR", "00", true)]
    public void A_radio_leaves_and_comes_back_only_through_an_open_window_and_with_settings_that_fit(
        string command, string value, bool fits)
    {
        var host = new BenchHost(Scenarios.Study());
        var node = host.Mesh.Node(Scenarios.R2);

        host.Send($"17 00 {BenchHost.Address(node)} 02 {(int)command[0]:X2}{(int)command[1]:X2} {value}");
        host.Wait(60_000);
        Assert.IsFalse(node.Joined);

        host.Send(OpenForAMinute);
        host.Wait(30_000);
        Assert.AreEqual(fits, node.Joined);
    }

    [TestMethod]
    public void A_leave_request_is_answered_and_then_obeyed()
    {
        var host = new BenchHost(Scenarios.Study());
        var node = host.Mesh.Node(Scenarios.R2);

        host.At("AO", "01");
        host.Send($"11 00 {BenchHost.Address(node)} 00 00 0034 0000 00 00 07 {BenchHost.Hex(BitConverter.GetBytes(node.Address64))} 00");

        Assert.AreEqual("0700", BenchHost.Hex(host.Wait(2000).Single()[18..]));
        Assert.IsFalse(node.Joined);
    }

    [TestMethod]
    public void NR1_on_any_router_ends_the_whole_network()
    {
        var host = new BenchHost(Scenarios.Study());

        host.RemoteAt(host.Mesh.Node(Scenarios.R2), "NR", "01");

        Assert.AreSame(host.Mesh.Coordinator, host.Mesh.Nodes.Single(node => node.Joined));
    }

    [TestMethod]
    [DataRow(true, 0x80, true)]
    [DataRow(true, 0x00, false)]
    [DataRow(false, 0x80, false)]
    public void The_watchdog_makes_a_router_leave_a_silent_coordinator_unless_it_is_set_to_look_first(bool s2c, int options, bool stays)
    {
        var host = new BenchHost(Scenarios.Study() with { Family = s2c ? RadioFamily.S2C : RadioFamily.S2 });
        var node = host.Mesh.Node(Scenarios.R2);
        node.Settings.Preset("DO", options);
        node.Settings.Preset("NW", 5);
        host.Mesh.HangCoordinator();

        host.Wait(14 * 60_000);
        Assert.IsTrue(node.Joined);
        host.Wait(10 * 60_000);
        Assert.AreEqual(stays, node.Joined);
    }

    [TestMethod]
    [DataRow(5, true)]
    [DataRow(7, false)]
    public void A_sleeper_that_fails_six_rejoins_cannot_get_back_into_a_closed_mesh(int minutesAlone, bool returns)
    {
        var host = new BenchHost(Scenarios.Forest(1, 1, sleepingSensors: 1), sampleIntervalMs: 60_000);
        host.Mesh.HangCoordinator();
        host.Wait(minutesAlone * 60_000);

        host.Mesh.ResetCoordinator();
        host.Wait(600_000);

        Assert.AreEqual(returns, host.Mesh.Node("Sensor 1").Joined);
    }

    [TestMethod]
    public void A_packet_for_a_sleeper_that_never_polls_fails_after_105_seconds()
    {
        var host = new BenchHost(Scenarios.Forest(1, 1, sleepingSensors: 1));
        host.Mesh.Coordinator.Settings.Preset("SP", 0xAF0);
        var sensor = host.Mesh.Node("Sensor 1");
        sensor.Kill();

        host.SendLoopback(sensor);

        Assert.IsEmpty(host.Wait(105_000));
        Assert.AreEqual(0x8B, host.Wait(1000).Single()[0]);
    }
}
