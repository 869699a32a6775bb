using Ceibo.Alarms;
using Ceibo.Contracts;
using Ceibo.Simulation;

namespace Ceibo.Tests.Delivery;

[TestClass]
public class RaisedAlarmTests
{
    [TestMethod]
    public void A_raised_alarm_outlives_reboots_unannounced_until_its_monitor_clears_it()
    {
        var site = new Site().Online();
        site.Raise("north");
        for (int boots = 0; boots < 3; boots++)
        {
            site.Rig.RunSeconds(5);
            site.Rig.Broker.Retained.Clear();
            site.CutPower();
            site.Rig.RunSeconds(5);
            CollectionAssert.AreEqual(new[] { "north" }, site.Active);
            site.Raise("north");
        }

        site.Clear("north");
        site.CatchUp();

        Assert.HasCount(1, site.Rig.Alarms(Site.Kind));
        CollectionAssert.AreEqual(new[] { "raised north", "cleared north" }, site.Announced);
        Assert.IsEmpty(site.Active);
    }

    [TestMethod]
    public void A_long_list_that_changes_while_it_is_being_saved_is_right_after_a_power_cut_at_any_moment()
    {
        for (int seconds = 1; seconds <= 22; seconds += 3)
        {
            var site = new Site().Online();
            var raised = Enumerable.Range(0, 60).Select(number => $"spot{number}").ToList();
            raised.ForEach(subject => site.Raise(subject));
            for (int second = 0; second < seconds; second++)
            {
                site.Rig.RunSeconds(1);
                site.Clear(raised[0]);
                raised.RemoveAt(0);
                raised.Add($"late{second}");
                site.Raise(raised[^1]);
            }

            // Changes that never pause must not keep the list from ever being written.
            Assert.AreEqual(seconds > 13, site.Files("raised").Length > 0, $"after {seconds} s");
            site.CutPower();
            site.CatchUp();
            CollectionAssert.AreEquivalent(raised, site.Active, $"after {seconds} s");
        }
    }

    [TestMethod]
    public void A_power_cut_at_any_write_leaves_the_events_and_the_list_in_agreement()
    {
        int cuts = 0;
        for (int seed = 1; seed <= 5; seed++)
        {
            for (int write = 1; write <= 8; write++)
            {
                var site = new Site(seed: seed).Online();
                site.Raise("north");
                site.Flash.CutAtChange = write;
                site.Rig.RunSeconds(2);
                site.Raise("south");
                site.Clear("north");
                site.Rig.RunSeconds(2);
                cuts += site.Flash.IsPowerCut ? 1 : 0;
                site.CutPower();

                // The monitors find the same again.
                site.Raise("south");
                site.Clear("north");
                site.CatchUp();

                CollectionAssert.AreEqual(
                    new[] { "raised north", "raised south", "cleared north" }, site.Announced, $"seed {seed}, write {write}");
                CollectionAssert.AreEqual(new[] { "south" }, site.Active);
            }
        }

        Assert.IsGreaterThanOrEqualTo(30, cuts);
    }

    [TestMethod]
    public void Damage_to_the_event_that_cleared_an_alarm_does_not_raise_it_again()
    {
        var site = new Site().Offline();
        site.Raise("north");
        site.Clear("north");
        site.Rig.RunSeconds(2);
        site.FlipBit("alarms-0.log", site.Rig.Files.Length("alarms-0.log") - 1);
        site.CutPower();
        site.CatchUp();

        Assert.IsEmpty(site.Active);
        CollectionAssert.AreEqual(new[] { "1 alarm damaged" }, site.LossLines());
    }

    [TestMethod]
    public void An_alarm_that_nothing_confirms_expires_after_six_hours_of_running_over_several_boots()
    {
        var site = new Site().Online();
        site.Rig.PollIntervalMs = 1000;
        site.Raise("north");
        site.Raise("south");
        for (int boots = 0; boots < 2; boots++)
        {
            Assert.HasCount(2, site.Rig.RunSeconds(5).Alarms(Site.Kind));
            site.Rig.Reboot();
            site.Rig.RunSeconds(5);
            site.Raise("south");
            site.Rig.RunMinutes(179);
            Assert.HasCount(2, site.Active);
            site.Rig.RunMinutes(2);
        }

        CollectionAssert.AreEqual(new[] { "raised north", "raised south", "cleared north" }, site.Announced);
        CollectionAssert.AreEqual(new[] { "south" }, site.Active);
    }

    [TestMethod]
    public void Warnings_cannot_take_the_last_places_from_critical_alarms()
    {
        var site = new Site().Online();
        for (int i = 0; i < AlarmRegistry.MaxRaised; i++)
        {
            site.Raise($"tree {i}", Severity.Warning);
        }

        site.Raise("fire");
        site.Rig.RunSeconds(10);

        Assert.HasCount(AlarmRegistry.MaxLesser + 1, site.Rig.ActiveAlarms());
        CollectionAssert.Contains(site.Active, "fire");
        Assert.IsGreaterThanOrEqualTo(32, site.Counter("alarms_refused"));
    }

    [TestMethod]
    [DataRow("\"Ñandú\" \\ \u001F 🔥\n", 1)]
    [DataRow("a🔥", 400)]
    [DataRow("\u0001", 900)]
    public void Any_message_comes_back_from_flash_as_text(string part, int repeats)
    {
        var site = new Site().Offline();
        string message = string.Concat(Enumerable.Repeat(part, repeats));
        site.Stage.Alarms.Raise(Site.Kind, "north", Severity.Critical, message, null, site.Rig.Clock.MonotonicMs);
        site.CutPower();
        site.CatchUp();

        string sent = (string)site.Rig.Alarms(Site.Kind).Single()["message"]!;
        Assert.StartsWith(sent, message);
        Assert.IsGreaterThanOrEqualTo(Math.Min(message.Length, 100), sent.Length);
    }
}
