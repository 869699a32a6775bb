using Ceibo.Simulation;

namespace Ceibo.Tests.Delivery;

[TestClass]
public class ClockTests
{
    [TestMethod]
    [DataRow(false, DisplayName = "sent by the same boot")]
    [DataRow(true, DisplayName = "sent by a later boot that has no clock")]
    public void An_event_from_before_the_clock_was_set_gets_its_true_time(bool reboots)
    {
        var site = new Site();
        site.Rig.Clock.Unset();
        site.Offline().AddReadings(1);
        site.Rig.RunMinutes(10);
        site.Rig.Clock.SetRight();
        site.Rig.RunSeconds(2);
        if (reboots)
        {
            site.Rig.Reboot();
            site.Rig.Clock.Unset();
        }

        site.CatchUp();

        Assert.AreEqual("2026-01-01T00:00:05.000Z", (string?)site.Rig.Readings().Single()["time"]);
    }

    [TestMethod]
    public void An_event_from_a_boot_that_never_had_the_time_says_so()
    {
        var site = new Site();
        site.Rig.Clock.Unset();
        site.Offline().AddReadings(1);
        site.Rig.RunSeconds(10);
        site.Rig.Reboot();
        site.Rig.Clock.SetRight();
        site.CatchUp();

        Assert.Contains("\"time\":null", site.Rig.Readings().Single().Text);
    }

    [TestMethod]
    [DataRow(10, "2026-01-01T00:00:05.000Z")]
    [DataRow(16, null)]
    public void Events_wait_fifteen_seconds_for_the_clock_and_no_longer(int setAfterS, string? time)
    {
        var site = new Site();
        site.Rig.Clock.Unset();
        site.Online().Raise("north");
        site.Rig.RunSeconds(setAfterS - 5);
        site.Rig.Clock.SetRight();
        site.Rig.RunSeconds(3);

        Assert.AreEqual(time, (string?)site.Rig.Alarms(Site.Kind).Single()["time"]);
        Assert.AreEqual(
            "2026-01-01T00:00:05.000Z", (string?)site.Rig.ActiveAlarms().Single(alarm => (string?)alarm["kind"] == Site.Kind)["time"]);
    }

    [TestMethod]
    public void Steps_of_the_wall_clock_change_no_decision()
    {
        static List<string> Decisions(Action<VirtualClock, int> disturb)
        {
            var rig = GatewayRig.CalmStudy();
            rig.PollIntervalMs = 250;
            List<string> decisions = [];
            rig.Mesh.Truth.HostFrameReceived += frame => decisions.Add($"{rig.NowMs} {Convert.ToHexString(frame)}");
            rig.Broker.Published += publication => decisions.Add($"{publication.TimeMs} {publication.Topic}");
            rig.Mesh.At(200_000, rig.Broker.GoDown);
            rig.Mesh.At(300_000, rig.Mesh.Nodes[4].Kill);
            rig.Mesh.At(500_000, rig.Broker.GoUp);
            for (int minute = 0; minute < 20; minute++)
            {
                disturb(rig.RunMinutes(1).Clock, minute);
            }

            return [.. decisions, $"{rig.Files.Writes} writes"];
        }

        var steady = Decisions((_, _) => { });
        var stepped = Decisions((clock, minute) =>
            clock.UnixMs = (minute % 3) switch { 0 => clock.TrueUnixMs + 40_000_000_000, 1 => clock.TrueUnixMs - 3_600_000, _ => 0 });

        Assert.IsGreaterThan(500, steady.Count);
        CollectionAssert.AreEqual(steady, stepped);
    }
}
