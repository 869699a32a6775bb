using Ceibo.Emulator;
using Ceibo.Outbox;
using Ceibo.Simulation;
using Ceibo.Simulation.Faults;

namespace Ceibo.Tests.Delivery;

/// <summary>What the gateway says, and what it saves, when its flash is failing, wiped, large, or filled by one node.</summary>
[TestClass]
public class StorageTroubleTests
{
    [TestMethod]
    public void Flash_that_stops_taking_writes_during_an_outage_is_logged_and_raised_and_cleared_when_it_recovers()
    {
        var site = new Site().Offline();
        site.Flash.WriteFailureChance = 1;
        site.AddReadings(5);
        site.Rig.RunSeconds(15);
        Assert.Contains("Events cannot be saved", site.Rig.Log.ToString());

        site.Rig.Broker.GoUp();
        site.Rig.RunMinutes(3);
        Assert.HasCount(1, site.Rig.Alarms("storage_failing"));
        Assert.IsEmpty(site.Rig.Alarms("storage_failing", "cleared"));

        site.Flash.Heal();
        site.Rig.RunUntilAlarm("storage_failing", "cleared", 40);
    }

    [TestMethod]
    public void A_stop_with_nowhere_to_put_the_events_says_how_many_are_lost()
    {
        var site = new Site().Offline();
        site.Flash.WriteFailureChance = 1;
        site.AddReadings(420);
        var gateway = site.Rig.Gateway!;

        site.Rig.Stop();

        Assert.IsGreaterThanOrEqualTo(420, gateway.UnrecordedEvents);
        Assert.Contains($"are lost: {gateway.UnrecordedEvents}.", site.Rig.Log.ToString());
    }

    [TestMethod]
    public void A_stop_on_sound_flash_loses_nothing()
    {
        var site = new Site().Offline();
        site.AddReadings(420);
        var gateway = site.Rig.Gateway!;

        site.Rig.Stop();

        Assert.AreEqual(0, gateway.UnrecordedEvents);
    }

    [TestMethod]
    public void A_restart_on_failing_flash_first_hands_the_broker_what_memory_holds()
    {
        var site = new Site().Online();
        site.Flash.WriteFailureChance = 1;
        site.AddReadings(100);

        site.Rig.Gateway!.BeginRestart("requested");
        site.Rig.RunUntil(() => site.Rig.Board.Restarts == 1);

        CollectionAssert.AreEqual(Site.Numbers(1, 100), site.Delivered);
    }

    [TestMethod]
    public void What_a_slow_broker_cannot_take_before_such_a_restart_is_reported_as_lost()
    {
        var site = new Site().Online();
        site.Flash.WriteFailureChance = 1;
        site.Uplink.MaxDelayMs = 600;
        site.AddReadings(EventOutbox.MaxUnsaved);

        site.Rig.Gateway!.BeginRestart("requested");
        site.Rig.RunUntil(() => site.Rig.Board.Restarts == 1);

        Assert.IsLessThan(EventOutbox.MaxUnsaved, site.Delivered.Count);
        Assert.IsGreaterThanOrEqualTo(EventOutbox.MaxUnsaved - site.Delivered.Count, (int)site.Losses.Single()["count"]!);
    }

    [TestMethod]
    public void A_start_on_flash_that_is_still_failing_reports_a_loss_that_it_cannot_count()
    {
        var site = new Site().Offline();
        site.Flash.WriteFailureChance = 1;
        site.AddReadings(20);
        site.CutPower();
        site.Rig.Broker.GoUp();
        site.Rig.RunMinutes(1);

        var loss = site.Losses.Single();
        Assert.IsTrue((bool)loss["uncounted"]!);
        Assert.AreEqual("0 reading refused", site.LossLines()[0]);
    }

    [TestMethod]
    public void Events_after_a_wipe_do_not_repeat_the_ids_of_those_before_it()
    {
        var site = new Site().Online();
        for (int wipes = 0; wipes < 3; wipes++)
        {
            site.AddReadings(10);
            site.Online().Rig.PowerOff();
            Array.ForEach(site.Rig.Files.List(), name => site.Rig.Files.Delete(name));
            site.CutPower();
            Assert.AreEqual("first_start", (string?)site.Online().Rig.Retained("health")!["restart_reason"]);
        }

        Assert.HasCount(30, site.Rig.Readings().DistinctBy(reading => Books.IdOf(reading.Json)));
    }

    [TestMethod]
    public void A_node_just_under_the_flood_limit_does_not_push_the_others_out_during_an_outage()
    {
        const int Minutes = 60;
        string[] quiet = [Scenarios.R2, Scenarios.R3, Scenarios.R4];
        var site = new Site().Offline();
        site.Rig.PollIntervalMs = 1000;
        for (int second = 0; second < Minutes * 60; second++)
        {
            site.AddReadings(second % 60 == 0 ? 1 : 2, Scenarios.R1);
            site.AddReadings(second % 20 == 0 ? 1 : 0, quiet[second / 20 % quiet.Length]);
            site.Rig.RunSeconds(1);
        }

        site.CatchUp();

        var delivered = site.Rig.Readings().CountBy(reading => (string)reading["node"]!).ToDictionary();
        Assert.IsTrue(quiet.All(node => delivered[node] == Minutes), string.Join(' ', delivered));
        long lost = site.Losses.Sum(loss => (long)loss["count"]!);
        Assert.AreEqual(Minutes * 119, delivered[Scenarios.R1] + lost);
        Assert.AreEqual(lost, site.Counter("readings_thinned"));
    }

    [TestMethod]
    [DataRow(0, 128)]
    [DataRow(256, 128)]
    [DataRow(2048, 1536)]
    public void The_default_budget_follows_the_volume(int volumeKb, int budgetKb)
    {
        var site = new Site();
        site.Rig.Configure(config => config["limits"]!.AsObject().Remove("outbox_kb")).Ports.VolumeKb = volumeKb;
        site.Offline().AddReadings(400 * Site.ReadingsPerFile);

        Assert.HasCount(budgetKb / 4, site.Files("readings-").Concat(site.Files("alarms-")));
    }
}
