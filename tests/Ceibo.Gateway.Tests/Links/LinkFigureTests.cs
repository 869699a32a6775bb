using Ceibo.Emulator;
using Ceibo.Simulation;
using static Ceibo.Emulator.Scenarios;

namespace Ceibo.Tests.Links;

[TestClass]
public sealed class LinkFigureTests
{
    private static readonly Lazy<GatewayRig> Settled = new(() => GatewayRig.CalmStudy().RunMinutes(10));

    [TestMethod]
    [DataRow(R1, C, -86.078468, -88, "local_db")]
    [DataRow(R2, C, -83.502506, -85, "local_db")]
    [DataRow(R3, C, -89.017296, -87, "local_db")]
    [DataRow(R3, R4, -88.303254, -81, "remote_db_inferred")]
    public void The_studys_measured_links_report_its_expected_power(string from, string to, double expectedDbm, int rssiDbm, string method)
    {
        var link = Settled.Value.Link(from, to)!;

        Assert.AreEqual(Math.Round(expectedDbm, 2), (double)link["expected_dbm"]!);
        Assert.AreEqual(rssiDbm, (double)link["rssi_dbm"]!);
        Assert.AreEqual(Math.Round(rssiDbm - expectedDbm, 1), (double)link["deviation_db"]!);
        Assert.AreEqual(rssiDbm + 96, (double)link["margin_db"]!);
        Assert.AreEqual(method, (string?)link["rssi_method"]);
    }

    [TestMethod]
    [DataRow(C, R1, 213, 218, "strong")]
    [DataRow(C, R2, 254, 255, "very_strong")]
    [DataRow(C, R3, 169, 211, "strong")]
    [DataRow(C, R4, 99, 119, "weak")]
    [DataRow(R1, R2, 254, 247, "very_strong")]
    [DataRow(R1, R3, 193, 215, "strong")]
    [DataRow(R1, R4, 224, 234, "very_strong")]
    [DataRow(R2, R3, 251, 232, "very_strong")]
    [DataRow(R2, R4, 211, 62, "weak")]
    [DataRow(R3, R4, 248, 254, "very_strong")]
    public void The_studys_ten_lqi_pairs_get_its_classes_in_both_directions(
        string first, string second, int lqi, int reverseLqi, string quality)
    {
        var forth = Settled.Value.Link(first, second)!;
        var back = Settled.Value.Link(second, first)!;

        Assert.AreEqual((lqi, quality), ((int)forth["lqi"]!, (string?)forth["quality"]));
        Assert.AreEqual((reverseLqi, quality), ((int)back["lqi"]!, (string?)back["quality"]));
    }

    [TestMethod]
    public void A_node_heard_through_a_relay_is_not_credited_with_the_relays_power()
    {
        var link = Settled.Value.Link(R4, C)!;

        Assert.IsNotEmpty(Settled.Value.Readings(R4));
        Assert.IsNull(link["rssi_dbm"]);
        Assert.IsNull(link["deviation_db"]);
    }

    /// <summary>Each link sits at its own mean, so a sample that was credited to the wrong one shows.</summary>
    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void In_a_busy_forest_the_coordinator_credits_no_sample_to_the_wrong_link(bool xbee3)
    {
        var options = MeshOptions.Calm();
        options.ShadowingSigmaDb = 4;
        var forest = Forest(42, 5) with { SampleIntervalMs = 2000, Family = xbee3 ? RadioFamily.XBee3 : RadioFamily.S2 };
        var rig = new GatewayRig(forest, 5, options).Configure("""{"monitor":{"probe_interval_s":10}}""").RunMinutes(10);

        var sampled = rig.Published("links/+/+").FindAll(link => link.Payload.Length > 0 && (string?)link["rssi_method"] == "local_db");
        Assert.IsGreaterThan(30, sampled.Count);
        foreach (var link in sampled)
        {
            double trueDbm = rig.Mesh.MeanDbm(rig.Mesh.Node((string)link["from"]!), rig.Mesh.Coordinator);
            Assert.AreEqual(trueDbm, (double)link["rssi_last_dbm"]!, 0.51, link.ToString());
            Assert.AreEqual(trueDbm, (double)link["rssi_dbm"]!, 0.51, link.ToString());
        }

        Assert.IsGreaterThan(0, (int)rig.NextHealth()["counters"]!["rssi_discarded"]!);
    }
}
