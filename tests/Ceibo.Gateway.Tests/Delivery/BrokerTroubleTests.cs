using Ceibo.Emulator;
using Ceibo.Ports;
using Ceibo.Simulation;
using Ceibo.Simulation.Faults;

namespace Ceibo.Tests.Delivery;

/// <summary>A broker that is reached, but does not serve the gateway as it should.</summary>
[TestClass]
public class BrokerTroubleTests
{
    [TestMethod]
    public void Two_gateways_of_one_name_say_so_and_their_events_stay_apart_and_the_alarm_ends_when_one_goes()
    {
        var (first, second) = Twins();

        RunTogether(first, second, seconds: 60);

        Assert.Contains("Another gateway is using the name prosperina", first.Log.ToString());
        Assert.Contains("Another gateway is using the name prosperina", second.Log.ToString());
        Assert.HasCount(2, first.Alarms("name_conflict").DistinctBy(alarm => Books.IdOf(alarm.Json)));
        Assert.IsTrue(first.Readings().GroupBy(reading => Books.IdOf(reading.Json)).All(same => same.DistinctBy(r => r.Text).Count() == 1));

        first.RunUntilAlarm("name_conflict", "cleared", 400);
    }

    [TestMethod]
    public void Where_the_gateway_may_not_read_its_health_the_log_still_points_to_the_name()
    {
        var (first, second) = Twins();
        first.Broker.Grants = filter => !filter.EndsWith("/health", StringComparison.Ordinal);

        RunTogether(first, second, seconds: 90);

        Assert.Contains("no other gateway is named prosperina", first.Log.ToString());
    }

    [TestMethod]
    public void A_link_that_keeps_dropping_after_a_restart_is_not_taken_for_a_second_gateway()
    {
        var rig = GatewayRig.CalmStudy().RunSeconds(10);
        rig.Reboot();
        for (int drops = 0; drops < 8; drops++)
        {
            rig.RunUntil(() => rig.Broker.HasClient);
            rig.RunSeconds(drops % 3).Broker.DropConnections();
        }

        Assert.IsEmpty(rig.RunMinutes(2).Alarms("name_conflict"));
    }

    [TestMethod]
    public void A_refused_subscription_raises_an_alarm_until_a_connection_gets_it()
    {
        var rig = GatewayRig.CalmStudy();
        rig.Broker.Grants = _ => false;

        Assert.Contains("ceibo/prosperina/request/+", (string)rig.RunUntilAlarm("requests_blocked")["message"]!);
        Assert.IsEmpty(rig.RunMinutes(2).Alarms("requests_blocked", "cleared"));
        Assert.IsNotEmpty(rig.Readings());

        rig.Broker.Grants = _ => true;
        rig.Broker.DropConnections();
        rig.RunUntilAlarm("requests_blocked", "cleared", 60);
    }

    [TestMethod]
    public void Requests_that_find_no_room_are_counted_across_connections()
    {
        var site = new Site().Online();
        for (int i = 0; i < ConnectOptions.MaxInboundMessages + 3; i++)
        {
            site.Rig.Send("request/discover", "{}");
        }

        site.Online().Rig.Broker.DropConnections();

        Assert.AreEqual(3, site.Counter("requests_dropped"));
    }

    private static (GatewayRig First, GatewayRig Second) Twins()
    {
        var scenario = Scenarios.Study() with { SampleIntervalMs = 5000 };
        var first = new GatewayRig(scenario, seed: 1, MeshOptions.Calm());
        var second = new GatewayRig(scenario, seed: 200, MeshOptions.Calm());
        second.Ports.Broker = first.Broker;
        return (first, second);
    }

    private static void RunTogether(GatewayRig first, GatewayRig second, int seconds)
    {
        for (int step = 0; step < seconds * 10; step++)
        {
            first.RunSeconds(0.1);
            second.RunSeconds(0.1);
        }
    }
}
