using Ceibo.Simulation;
using Ceibo.Uplink;

namespace Ceibo.Tests.Delivery;

[TestClass]
public class BrokerTests
{
    [TestMethod]
    public void Attempts_back_off_to_a_minute_with_jitter_and_leave_no_client_open()
    {
        var site = new Site().Offline();
        site.Rig.RunMinutes(20);
        var other = new Site(seed: 2).Offline();
        other.Rig.RunMinutes(20);

        var gapsMs = GapsMs(site);
        for (int i = 0; i < gapsMs.Count; i++)
        {
            long limitMs = i < 6 ? 1000L << i : 60_000;
            Assert.IsInRange(limitMs / 2, limitMs + site.Rig.PollIntervalMs, gapsMs[i]);
        }

        Assert.IsGreaterThan(15, gapsMs.Skip(6).Distinct().Count());
        Assert.AreNotEqual(gapsMs[6], GapsMs(other)[6]);
        Assert.AreEqual(0, site.Uplink.OpenClients);
        Assert.HasCount(1, site.Rig.Log.Lines.Where(line => line.Contains("broker", StringComparison.Ordinal)));
    }

    [TestMethod]
    [DataRow(5, 30_000, 60_100)]
    [DataRow(61, 500, 1100)]
    public void Only_a_connection_that_has_lasted_a_minute_resets_the_back_off(int lastsS, int minMs, int maxMs)
    {
        var site = new Site().Offline();
        site.Rig.RunMinutes(5).Broker.GoUp();
        site.Rig.RunUntil(() => site.Rig.Broker.HasClient);
        site.Rig.RunSeconds(lastsS).Broker.DropConnections();
        long droppedMs = site.Rig.NowMs;
        site.Rig.RunUntil(() => site.Rig.Broker.HasClient);

        Assert.IsInRange(minMs, maxMs + site.Rig.PollIntervalMs, site.Rig.NowMs - droppedMs);
    }

    [TestMethod]
    public void An_attempt_that_never_ends_is_given_up_after_three_minutes()
    {
        var site = new Site();
        site.Uplink.IsBlackHole = true;
        site.Online().Uplink.Heal();
        site.Rig.RunUntil(() => site.Stage.Uplink.IsConnected);

        Assert.IsInRange(180_000, 182_000, GapsMs(site).Single());
        Assert.AreEqual(1, site.Uplink.OpenClients);
    }

    [TestMethod]
    public void A_lost_acknowledgement_costs_one_repeat_and_not_the_connection()
    {
        var site = new Site().Online();
        site.Uplink.LostAckChance = 1;
        site.AddReadings(1);
        site.Rig.RunSeconds(0.1);
        site.Uplink.Heal();
        site.AddReadings(1);
        site.Rig.RunSeconds(40);

        CollectionAssert.AreEqual(new[] { 1, 2, 1 }, site.Delivered);
        Assert.AreEqual(0, site.Stage.Events.Depth);
        Assert.HasCount(1, site.Uplink.AttemptsMs);
    }

    [TestMethod]
    public void A_connection_that_swallows_an_event_is_replaced_after_thirty_seconds()
    {
        var site = new Site().Online();
        site.Rig.RunMinutes(5);
        site.Uplink.IsBlackHole = true;
        site.AddReadings(1);
        long sentMs = site.Rig.NowMs;
        site.Rig.RunUntil(() => !site.Stage.Uplink.IsConnected);
        Assert.IsInRange(30_000, 31_200, site.Rig.NowMs - sentMs);
        site.Uplink.Heal();
        site.CatchUp();

        CollectionAssert.AreEqual(new[] { 1 }, site.Delivered);
        Assert.AreEqual(1, site.Counter("ack_timeouts"));
    }

    [TestMethod]
    public void A_dead_connection_is_noticed_with_no_event_to_send()
    {
        var site = new Site().Online();
        site.Uplink.IsBlackHole = true;

        Assert.IsTrue(site.Rig.TryRunUntil(() => !site.Stage.Uplink.IsConnected, TimeSpan.FromSeconds(92)));
    }

    [TestMethod]
    public void Acknowledgements_in_any_order_or_twice_and_a_full_client_queue_keep_the_order_and_repeat_nothing()
    {
        var site = new Site().Online();
        (site.Uplink.MaxDelayMs, site.Uplink.DoubledAckChance, site.Uplink.RefusalChance) = (1000, 0.5, 0.2);
        site.AddReadings(300);
        site.CatchUp();

        CollectionAssert.AreEqual(Site.Numbers(1, 300), site.Delivered);
    }

    [TestMethod]
    public void A_broker_that_has_forgotten_everything_gets_all_state_and_the_subscription_again()
    {
        var rig = GatewayRig.CalmStudy().RunMinutes(10);
        var topics = rig.Broker.Retained.Keys.ToList();
        rig.Broker.DropConnections();
        Assert.AreEqual(BrokerSettings.Offline, rig.Retained("state")!.Text);
        rig.Broker.Retained.Clear();
        rig.RunSeconds(10);

        Assert.IsGreaterThan(15, topics.Count);
        CollectionAssert.IsSubsetOf(topics, rig.Broker.Retained.Keys);
        Assert.AreEqual(BrokerSettings.Online, rig.Retained("state")!.Text);
        Assert.AreEqual("ok", (string?)rig.Request("discover")["status"]);
    }

    [TestMethod]
    public void Progress_that_an_outage_held_back_is_not_sent_afterwards()
    {
        var site = new Site().Online();
        site.Stage.Uplink.SendTransient("range-test/progress", "{}");
        site.Rig.Broker.GoDown();
        site.Rig.RunMinutes(1);
        site.CatchUp();

        Assert.IsEmpty(site.Rig.Published("range-test/progress"));
    }

    private static List<long> GapsMs(Site site) =>
        [.. site.Uplink.AttemptsMs.Zip(site.Uplink.AttemptsMs.Skip(1), (earlier, later) => later - earlier)];
}
