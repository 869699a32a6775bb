using Ceibo.Emulator;
using Ceibo.Propagation;
using Ceibo.Simulation;

namespace Ceibo.Tests.Mesh;

[TestClass]
public sealed class MixedMeshTests
{
    [TestMethod]
    [DataRow(0, 0x00, 0, false)]
    [DataRow(1, 0x00, 0, false)]
    [DataRow(0, 0x10, 0, false)]
    [DataRow(0, 0x10, 17, true)]
    [DataRow(1, 0x10, 17, true)]
    public void A_link_with_an_XBee_3_at_one_end_is_asymmetric_only_if_it_really_is(int xbee3, int c8, int oneWayLossDb, bool raised)
    {
        var site = Scenarios.FromPositions([RadioSites.Origin, Scenarios.Offset(RadioSites.Origin, 40, 0)], new LeeModel());
        site.Nodes[xbee3] = site.Nodes[xbee3] with { Family = RadioFamily.XBee3 };
        site.Links.Add(new MeasuredLink("Coordinator", "Router 1") { MeanDbm = -83 });
        var rig = new GatewayRig(site, 1, MeshOptions.Calm()) { PollIntervalMs = 250 }
            .Configure("""{"monitor":{"probe_interval_s":10,"neighbor_interval_s":60}}""");
        rig.Mesh.Nodes[xbee3].Settings.Preset("C8", c8);
        rig.Mesh.Attenuate(rig.Mesh.Nodes[1 - xbee3], rig.Mesh.Nodes[xbee3], oneWayLossDb, bothDirections: false);

        Assert.AreEqual(raised, rig.RunMinutes(40).Alarms("asymmetric").Count > 0);
    }
}
