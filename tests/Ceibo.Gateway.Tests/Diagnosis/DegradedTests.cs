using Ceibo.Emulator;
using Ceibo.Simulation;

namespace Ceibo.Tests.Diagnosis;

[TestClass]
public sealed class DegradedTests
{
    // Router 3 hears routers 1 and 2, and uses 1.
    private static Scenario Diamond() => Sites.Plan((55, 10), (60, -45), (115, 10));

    [TestMethod]
    [DataRow(1, 3)]
    [DataRow(0, 1)]
    public void A_drop_is_raised_once_although_the_mesh_routes_around_it_and_clears_when_mended(int a, int b)
    {
        var rig = Sites.Scattered(Sites.Plan((55, 10), (50, -30), (115, 10), (-40, 0))).RunMinutes(30);
        Assert.AreEqual(a, rig.Node(b).Uplink!.To.Index);
        rig.Attenuate(a, b, 12);

        Assert.AreEqual($"degraded:{a}-{b}", rig.RunMinutes(30).Raised("degraded"));
        Assert.AreNotEqual(a, rig.Node(b).Uplink!.To.Index);
        Assert.IsEmpty(rig.Alarms("degraded", "cleared"));
        Assert.AreEqual(
            rig.Mesh.Link(rig.Node(a), rig.Node(b)).BaseDbm, (double)rig.Alarms("degraded")[0]["evidence"]!["baseline_dbm"]!, 1.5);

        rig.Attenuate(a, b, 0);
        rig.RunUntilAlarm("degraded", "cleared");
    }

    [TestMethod]
    public void A_link_that_breaks_altogether_is_degraded()
    {
        var rig = Sites.Calm(Diamond()).RunMinutes(10);
        rig.Attenuate(1, 3, 50);

        Assert.AreEqual("degraded:1-3", rig.RunMinutes(10).Raised("degraded"));
        Assert.AreEqual("", rig.Raised("node_offline"));
    }

    [TestMethod]
    public void The_baseline_absorbs_neither_a_slow_decline_nor_the_fault()
    {
        var rig = Sites.Scattered(Sites.Star()).RunMinutes(45);
        for (int step = 1; step <= 90; step++)
        {
            rig.Attenuate(0, 1, step / 10.0);
            rig.RunMinutes(3);
        }

        Assert.AreEqual("degraded:0-1", rig.RunMinutes(120).Active());
        Assert.AreEqual("degraded:0-1", rig.Raised());
    }

    [TestMethod]
    public void A_drop_during_a_power_cut_is_found_and_its_alarm_survives_the_next()
    {
        var rig = Sites.Calm(Sites.Star()).RunMinutes(10);
        rig.PowerOff();
        rig.Attenuate(0, 1, 9);
        rig.PowerOn();
        Assert.AreEqual("degraded:0-1", rig.RunMinutes(3).Active());

        rig.Reboot();
        Assert.AreEqual("degraded:0-1", rig.RunMinutes(7 * 60).Active());
        Assert.AreEqual("degraded:0-1", rig.Raised());

        rig.PowerOff();
        rig.Attenuate(0, 1, 0);
        rig.PowerOn();
        Assert.AreEqual("", rig.RunMinutes(3).Active());
    }

    [TestMethod]
    public void Baselines_written_by_version_1_are_read()
    {
        var rig = Sites.Calm(Sites.Star());
        byte[] slot = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Fixtures", "1.0.0", "health", "baselines0.a"));
        rig.Files.Write("baselines0.a", slot, slot.Length);
        rig.Attenuate(0, 2, 9);

        Assert.AreEqual(-74, (double)rig.RunUntilAlarm("degraded", limitSeconds: 90)["evidence"]!["baseline_dbm"]!, 0.1);
        Assert.AreEqual("degraded:0-2", rig.Raised());
    }

    [TestMethod]
    public void A_damaged_file_is_counted_and_the_baselines_are_learnt_again()
    {
        var rig = Sites.Calm(Sites.Star());
        rig.Files.Write("baselines0.a", new byte[50], 50);
        rig.RunMinutes(10).Attenuate(0, 2, 9);

        Assert.AreEqual("degraded:0-2", rig.RunMinutes(3).Raised());
        Assert.AreEqual(1, (int?)rig.NextHealth()["counters"]!["baseline_file_errors"]);
    }

    [TestMethod]
    [DataRow("""{"node":"Router 1"}""", "degraded:0-2")]
    [DataRow("{}", "")]
    public void A_reset_accepts_the_new_level_and_outlasts_a_reboot(string request, string left)
    {
        var rig = Sites.Calm(Sites.Star()).RunMinutes(10);
        rig.Attenuate(0, 1, 9);
        Assert.AreEqual("degraded:0-1", rig.RunMinutes(3).Active());
        rig.Attenuate(0, 2, 9);
        Assert.AreEqual("degraded:0-1 degraded:0-2", rig.RunMinutes(3).Active());

        Assert.AreEqual("ok", (string?)rig.Request("reset-baseline", request)["status"]);
        Assert.AreEqual(left, rig.RunSeconds(5).Active());
        rig.Reboot();
        Assert.AreEqual(left, rig.RunMinutes(10).Active());
    }

    [TestMethod]
    public void A_reset_of_an_unknown_node_is_refused()
    {
        var response = Sites.Calm(Sites.Star()).RunSeconds(10).Request("reset-baseline", """{"node":"Router 9"}""");

        Assert.Contains("Unknown node", (string)response["error"]!);
    }

    [TestMethod]
    public void Final_baselines_are_not_written_again()
    {
        var rig = Sites.Calm(Sites.Star()).RunMinutes(75);
        string Slots() =>
            string.Join(
                ' ',
                rig.Files.List()
                    .Where(name => name.StartsWith("baselines", StringComparison.Ordinal))
                    .Select(name => Convert.ToHexString(rig.Files.Read(name)!)));
        string before = Slots();

        Assert.IsNotEmpty(before);
        rig.RunMinutes(180);
        Assert.AreEqual(before, Slots());
    }

    [TestMethod]
    public void The_rssi_of_a_link_out_of_use_is_withdrawn()
    {
        var rig = Sites.Calm(Diamond()).RunMinutes(2);
        var link = rig.Link(Sites.Address(1), Sites.Address(3))!;
        Assert.AreEqual("remote_db_inferred", (string?)link["rssi_method"]);
        Assert.AreEqual(rig.Mesh.MeanDbm(rig.Node(1), rig.Node(3)), (double)link["rssi_dbm"]!, 0.5);

        rig.Node(1).Kill();
        Assert.IsNull(rig.RunMinutes(10).Link(Sites.Address(1), Sites.Address(3)));
    }

    [TestMethod]
    public void Rain_gives_one_alarm_and_the_sites_offset_also_across_a_reboot()
    {
        var rig = Sites.Calm(Sites.Star()).RunMinutes(20);
        Assert.AreEqual(0, (double)rig.NextHealth()["site_offset_db"]!, 1);

        rig.Mesh.RainDb = 8;
        rig.RunMinutes(10).Reboot();
        var health = rig.RunMinutes(30).NextHealth();
        Assert.AreEqual(-8, (double)health["site_offset_db"]!, 1);
        Assert.AreEqual(8, (double)health["site_attenuation_db"]!, 1);
        Assert.AreEqual("site_attenuation:site", rig.Active());

        rig.Mesh.RainDb = 0;
        Assert.AreEqual("", rig.RunMinutes(10).Active());
        Assert.AreEqual("site_attenuation:site", rig.Raised());
    }

    [TestMethod]
    public void A_link_that_fails_in_the_rain_is_still_found()
    {
        var rig = Sites.Calm(Sites.Plan((10, 0), (0, 10), (-10, 0), (0, -10))).RunMinutes(20);
        rig.Mesh.RainDb = 8;
        rig.RunMinutes(10).Attenuate(0, 1, 10);

        Assert.AreEqual("degraded:0-1 site_attenuation:site", rig.RunMinutes(5).Active());
    }
}
