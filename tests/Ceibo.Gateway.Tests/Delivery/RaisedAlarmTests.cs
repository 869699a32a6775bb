using Ceibo.Alarms;
using Ceibo.Contracts;
using Ceibo.Emulator;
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
    public void A_critical_alarm_displaces_the_least_severe_one_which_returns_when_there_is_room()
    {
        var site = new Site(budgetKb: 1024).Online();
        site.Raise("note", Severity.Info);
        while (site.Raise($"tree {site.Stage.Events.Stamper.LatestId}", Severity.Warning))
        {
        }

        string[] fires = [.. Enumerable.Range(0, AlarmRegistry.MaxRaised - AlarmRegistry.MaxLesser + 1).Select(i => $"fire {i}")];
        Assert.IsTrue(fires.All(fire => site.Raise(fire)));
        site.Rig.RunSeconds(30);
        CollectionAssert.IsSubsetOf(fires, site.Active);
        Assert.HasCount(AlarmRegistry.MaxRaised, site.Rig.ActiveAlarms());
        CollectionAssert.DoesNotContain(site.Active, "note");

        Array.ForEach(fires, site.Clear);
        site.Rig.RunSeconds(30);

        CollectionAssert.AreEqual(new[] { "raised note", "cleared note", "raised note" }, site.Announced.Where(About("note")).ToArray());
        Assert.AreEqual(1, site.Counter("alarms_displaced"));
    }

    [TestMethod]
    public void An_alarm_is_announced_again_when_its_severity_changes_and_keeps_that_severity_across_a_restart()
    {
        var site = new Site().Online();
        foreach (string severity in new[] { Severity.Warning, Severity.Warning, Severity.Critical, Severity.Critical, Severity.Info })
        {
            site.Raise("north", severity);
        }

        site.Rig.RunSeconds(5).Reboot();
        site.Rig.RunSeconds(5);

        var announced = site.Rig.Alarms(Site.Kind).DistinctBy(alarm => (long?)alarm["seq"]).Select(alarm => (string?)alarm["severity"]);
        CollectionAssert.AreEqual(new[] { "warning", "critical", "info" }, announced.ToArray());
        Assert.AreEqual("info", (string?)site.Rig.ActiveAlarms().Single(alarm => (string?)alarm["kind"] == Site.Kind)["severity"]);
    }

    [TestMethod]
    public void An_alarm_about_a_node_says_its_name_and_where_it_is()
    {
        var site = new Site().Online();
        site.Raise(Scenarios.R4);
        site.Rig.RunSeconds(2);

        var active = site.Rig.ActiveAlarms().Single(alarm => (string?)alarm["kind"] == Site.Kind);
        foreach (var alarm in new[] { site.Rig.Alarms(Site.Kind).Single().Json, active })
        {
            Assert.AreEqual("Ruteador 4", (string?)alarm["name"]);
            Assert.AreEqual(-2.151219, (double)alarm["lat"]!, 1e-6);
            Assert.AreEqual(-79.976117, (double)alarm["lon"]!, 1e-6);
        }
    }

    [TestMethod]
    [DataRow("\"Ñandú\" \\ \u001F 🔥\n", 1)]
    [DataRow("a🔥", 400)]
    [DataRow("\u0001", 900)]
    public void Any_message_comes_back_from_flash_as_text(string part, int repeats)
    {
        var site = new Site().Offline();
        string message = string.Concat(Enumerable.Repeat(part, repeats));
        site.Stage.Alarms.Raise(Site.Smoke, "north", message, null, site.Rig.Clock.MonotonicMs);
        site.CutPower();
        site.CatchUp();

        string sent = (string)site.Rig.Alarms(Site.Kind).Single()["message"]!;
        Assert.StartsWith(sent, message);
        Assert.IsGreaterThanOrEqualTo(Math.Min(message.Length, 100), sent.Length);
    }

    private static Func<string, bool> About(string subject) => line => line.EndsWith(" " + subject, StringComparison.Ordinal);
}
