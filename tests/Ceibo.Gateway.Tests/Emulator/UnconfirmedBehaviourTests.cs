using Ceibo.Emulator;
using Ceibo.Simulation;

namespace Ceibo.Tests.Emulator;

/// <summary>The gateway must not depend on the emulator's guess at anything that Digi's guides leave open.</summary>
[TestClass]
public sealed class UnconfirmedBehaviourTests
{
    [TestMethod]
    [DataRow("S2")]
    [DataRow("S2C")]
    [DataRow("XBee 3")]
    public void With_the_guesses_reversed_the_gateway_still_maps_the_mesh_and_notices_a_dead_router(string family)
    {
        var scenario = Scenarios.Study() with
        {
            Family = new[] { RadioFamily.S2, RadioFamily.S2C, RadioFamily.XBee3 }.Single(known => known.Name == family),
        };
        var rig = new GatewayRig(scenario, 1, Reversed()) { PollIntervalMs = 100 }.RunMinutes(20);

        Assert.IsTrue(rig.Mesh.Nodes.Skip(1).All(node => rig.Readings(node.Address).Count > 100));
        Assert.IsNotNull(rig.Link(Scenarios.R2, Scenarios.C)?["rssi_dbm"]);
        Assert.IsNotNull(rig.Link(Scenarios.R3, Scenarios.R4)?["lqi"]);
        Assert.IsEmpty(rig.Alarms("node_offline"));
        Assert.AreEqual(0, rig.Board.RadioResets);

        rig.Mesh.Node(Scenarios.R4).Kill();

        Assert.AreEqual(Scenarios.R4, (string?)rig.RunUntilAlarm("node_offline")["subject"]);
    }

    // The example in docs/emulator.md.
    [TestMethod]
    public void A_dead_router_raises_an_alarm_that_clears_when_it_returns()
    {
        var rig = GatewayRig.CalmStudy().RunMinutes(5);
        var router = rig.Mesh.Node(Scenarios.R4);

        router.Kill();
        Assert.AreEqual(Scenarios.R4, (string?)rig.RunUntilAlarm("node_offline")["subject"]);

        router.Revive();
        rig.RunUntilAlarm("node_offline", "cleared");
        Assert.AreEqual("online", rig.RunSeconds(5).Availability(Scenarios.R4));
    }

    // Not the supply's unit: nothing on the wire tells the two apart.
    private static MeshOptions Reversed() => new()
    {
        RelayedPacketsOverwriteDb = false,
        LinkStatusOverwritesDb = true,
        DbFloorDbm = -92,
        LinearLqiOnXBee3 = false,
        SourceRouteOverridesNeighbour = false,
        RecordReplacesSourceRoute = true,
        RecordAfterNextHopChange = false,
        RouteFailureTriggersBroadcast = true,
        UnreachableIsReported = false,
        FailedStatusHidesAddress = false,
        UnknownSenderChance = 0.1,
        EndDevicesAreFlagged = false,
        DiscoveryOmissionChance = 0.5,
        DiscoveryClosingFrame = true,
        DiscoveryRssi = false,
        DiscoveryHoldsCommands = true,
        NeighboursPerPage = 2,
        EchoCluster = Cluster.Loopback,
        ChangeSamplesAreDigitalOnly = true,
        CommandModeInApiMode = false,
        OutputBufferBytes = 200,
        MaxUnicasts = 4,
    };
}
