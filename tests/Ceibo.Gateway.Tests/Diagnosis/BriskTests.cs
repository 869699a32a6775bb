using Ceibo.Emulator;
using Ceibo.Simulation;

namespace Ceibo.Tests.Diagnosis;

/// <summary>With short intervals, as in the demo, a fault shows and clears while someone watches.</summary>
[TestClass]
public sealed class BriskTests
{
    private static GatewayRig Brisk(int seed)
    {
        return new GatewayRig(Scenarios.Study(), seed)
            .Configure("""{"monitor":{"probe_interval_s":2,"neighbor_interval_s":60},"alarms":{"offline_s":10}}""");
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void A_dead_router_is_raised_and_cleared_within_a_minute_of_the_start(int seed)
    {
        var rig = Brisk(seed).RunSeconds(15);
        rig.Mesh.Node(Scenarios.R4).Kill();
        Assert.AreEqual("node_offline:" + Scenarios.R4, (string?)rig.RunUntilAlarm("node_offline")["id"]);
        Assert.AreEqual("offline", rig.RunSeconds(1).Availability(Scenarios.R4));

        rig.Mesh.Node(Scenarios.R4).Revive();
        rig.RunUntilAlarm("node_offline", "cleared");
        Assert.AreEqual("online", rig.Availability(Scenarios.R4));
        Assert.IsLessThan(60_000, rig.NowMs);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void A_weakened_link_is_raised_and_cleared_within_a_minute_each(int seed)
    {
        var rig = Brisk(seed).RunSeconds(120);
        var (r3, r4) = (rig.Mesh.Node(Scenarios.R3), rig.Mesh.Node(Scenarios.R4));
        rig.Mesh.Attenuate(r3, r4, 12);
        Assert.AreEqual($"{Scenarios.R3}/{Scenarios.R4}", (string?)rig.RunUntilAlarm("degraded", limitSeconds: 60)["subject"]);

        rig.Mesh.Attenuate(r3, r4, 0);
        rig.RunUntilAlarm("degraded", "cleared", limitSeconds: 60);
    }
}
