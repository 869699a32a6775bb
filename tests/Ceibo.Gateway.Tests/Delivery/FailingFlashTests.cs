using Ceibo.Outbox;
using Ceibo.Simulation;

namespace Ceibo.Tests.Delivery;

[TestClass]
public class FailingFlashTests
{
    [TestMethod]
    public void A_volume_that_fills_before_the_budget_is_treated_as_the_budget()
    {
        var site = new Site().Offline();
        site.Volume.CapacityBlocks = site.Volume.UsedBlocks + 6;
        for (int i = 0; i < 100; i++)
        {
            site.AddReadings(10);
            site.Rig.RunSeconds(10);
        }

        site.CatchUp();

        int lost = (int)site.Losses.Single()["count"]!;
        CollectionAssert.AreEqual(Site.Numbers(lost + 1, 1000), site.Delivered);
        Assert.IsGreaterThan(2 * Site.ReadingsPerFile, site.Delivered.Count);
    }

    [TestMethod]
    public void A_file_that_takes_no_more_writes_is_left_behind_at_no_cost()
    {
        var site = new Site().Offline();
        site.AddReadings(100);
        site.Rig.RunSeconds(10);
        site.Flash.Affects = name => name == "readings-64.log";
        site.Flash.WriteFailureChance = 1;
        site.AddReadings(10);
        site.Rig.RunSeconds(10);
        site.Flash.Heal();
        site.CutPower();
        site.CatchUp();

        CollectionAssert.AreEqual(Site.Numbers(1, 110), site.Delivered);
        Assert.IsEmpty(site.Losses);
    }

    [TestMethod]
    [DataRow(0, 0, DisplayName = "the first record's marker")]
    [DataRow(20, 1, DisplayName = "an index")]
    [DataRow(20, 3, DisplayName = "a length")]
    [DataRow(20, 40, DisplayName = "a body")]
    [DataRow(63, 63, DisplayName = "the checksum that ends a file")]
    [DataRow(99, 2, DisplayName = "the newest record")]
    public void A_damaged_record_costs_only_itself(int record, int at)
    {
        var site = new Site().Offline();
        site.AddReadings(100);
        site.Rig.RunSeconds(10);
        site.FlipBit(record < 64 ? "readings-0.log" : "readings-64.log", (record % 64 * 64) + at);
        site.CutPower();
        site.CatchUp();

        CollectionAssert.AreEqual(Site.Numbers(1, 100).FindAll(number => number != record + 1), site.Delivered);
        CollectionAssert.AreEqual(new[] { "1 reading damaged" }, site.LossLines());
    }

    [TestMethod]
    public void A_file_that_has_vanished_is_reported_and_the_replay_goes_on()
    {
        var site = new Site().Offline();
        site.AddReadings(150);
        site.Rig.RunSeconds(10);
        site.Rig.Files.Delete("readings-64.log");
        site.CatchUp();

        CollectionAssert.AreEqual(Site.Numbers(1, 64).Concat(Site.Numbers(129, 150)).ToList(), site.Delivered);
        CollectionAssert.AreEqual(new[] { "64 reading damaged" }, site.LossLines());
    }

    [TestMethod]
    public void Files_that_cannot_be_read_for_a_moment_at_the_start_are_not_overwritten()
    {
        var site = new Site(budgetKb: 32).Offline();
        site.Raise("north");
        site.AddReadings(8 * Site.ReadingsPerFile);
        site.Rig.RunSeconds(10);
        site.Flash.Affects = name =>
            name.StartsWith("outbox", StringComparison.Ordinal) || name.StartsWith("raised", StringComparison.Ordinal);
        site.Flash.ReadFailureChance = 1;
        site.CutPower();
        site.Rig.RunSeconds(5);
        site.Flash.Heal();
        site.CatchUp();

        CollectionAssert.AreEqual(new[] { "64 reading evicted" }, site.LossLines());
        CollectionAssert.AreEqual(new[] { "north" }, site.Active);
    }

    [TestMethod]
    public void With_dead_flash_events_still_flow_and_what_memory_cannot_hold_is_reported()
    {
        var site = new Site();
        site.Flash.ReadFailureChance = site.Flash.WriteFailureChance = 1;
        site.Offline().AddReadings(200);
        site.Raise("north");
        site.Rig.Broker.GoUp();
        site.Rig.RunMinutes(2);

        CollectionAssert.AreEqual(Site.Numbers(1, EventOutbox.MaxUnsaved), site.Delivered);
        CollectionAssert.AreEqual(new[] { "72 reading refused" }, site.LossLines());
        CollectionAssert.AreEqual(new[] { "raised north" }, site.Announced);
        Assert.IsGreaterThan(0, site.Counter("flash_errors"));
    }

    [TestMethod]
    public void No_boot_number_comes_twice_whatever_happens_to_the_counter()
    {
        var site = new Site().Online();
        List<int> boots = [site.Stage.Boot];
        Action[] mishaps =
        [
            () => site.FlipBit("boot.a", 5),
            () => site.FlipBit("boot.b", 5),
            () => site.Flash.WriteFailureChance = 1,
            () => site.Flash.WriteFailureChance = 1,
            () => { },
            () => (site.Flash.Affects, site.Flash.ReadFailureChance) = (name => name.StartsWith("boot", StringComparison.Ordinal), 1),
            () => Array.ForEach(site.Files("boot"), name => site.Rig.Files.Delete(name)),
        ];
        foreach (var mishap in mishaps)
        {
            mishap();
            site.CutPower();
            site.Flash.Heal();
            boots.Add(site.Stage.Boot);
        }

        CollectionAssert.AllItemsAreUnique(boots);
        CollectionAssert.AreEqual(Site.Numbers(boots[0], boots[0] + 3), boots.FindAll(boot => boot < 1_000_000_000));
    }

    [TestMethod]
    public void An_empty_file_left_by_a_failed_write_does_not_take_its_replacement_with_it()
    {
        var site = new Site();
        site.Rig.Files.Write("readings-0.log", [], 0);
        site.Flash.Affects = name => name == "readings-0.log";
        site.Flash.WriteFailureChance = 1;
        site.Offline().AddReadings(5);
        site.Rig.RunSeconds(10);
        site.Flash.Heal();
        site.Rig.RunSeconds(5);
        site.CutPower();
        site.CatchUp();

        CollectionAssert.AreEqual(Site.Numbers(1, 5), site.Delivered);
    }

    [TestMethod]
    [DataRow(false, 12)]
    [DataRow(true, 31)]
    public void A_start_gives_up_a_file_only_when_the_same_one_stays_unreadable(bool isFickle, int opensAfterS)
    {
        var site = new Site().Online();
        site.Flash.Affects = name => name == (isFickle && site.Rig.NowMs / 3000 % 2 == 0 ? "outbox.a" : "outbox.b");
        site.Flash.ReadFailureChance = 1;
        site.Rig.Mesh.At(site.Rig.NowMs + 30_000, site.Flash.Heal);
        site.CutPower();
        site.Rig.RunSeconds(opensAfterS - 4);
        Assert.IsFalse(site.Stage.Events.IsOpen);
        site.Rig.RunSeconds(5);
        Assert.IsTrue(site.Stage.Events.IsOpen);
    }
}
