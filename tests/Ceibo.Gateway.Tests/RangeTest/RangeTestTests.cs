using Ceibo.Emulator;
using Ceibo.Simulation;
using static Ceibo.Emulator.Scenarios;

namespace Ceibo.Tests.RangeTest;

[TestClass]
public sealed class RangeTestTests
{
    [TestMethod]
    [DataRow(0x11)]
    [DataRow(0x12)]
    public void A_test_of_the_studys_first_link_gives_its_figures_while_readings_flow(int echoCluster)
    {
        var rig = GatewayRig.CalmStudy().RunMinutes(2);
        rig.Mesh.Options.EchoCluster = echoCluster;
        var readings = rig.Collect("nodes/+/reading");

        var result = Test(rig, """ "node":"ruteador 1" """);

        Assert.AreEqual((50, 50, 0, 0), Counts(result));
        Assert.AreEqual(
            (1, 56.82, -86.08, 2.23, "pass"),
            ((int)result["hops"]!, (double)result["distance_m"]!, (double)result["expected_dbm"]!, (double)result["error_percent"]!,
                (string?)result["verdict"]));
        foreach (var rssi in new[] { result["local_rssi"]!, result["remote_rssi"]! })
        {
            Assert.AreEqual((-88, -88, 0), ((int)rssi["min_dbm"]!, (int)rssi["max_dbm"]!, (double)rssi["sigma_db"]!));
            Assert.IsGreaterThan(45, (int)rssi["samples"]!);
        }

        var sent = rig.Mesh.Truth.Loopbacks;
        Assert.AreEqual(49_000, sent[^1].SentMs - sent[0].SentMs, 100);
        Assert.HasCount(50, sent.DistinctBy(packet => Convert.ToHexString(packet.Payload)));
        CollectionAssert.AreEqual(
            Enumerable.Range(1, 50).ToList(), rig.Published("range-test/progress").ConvertAll(progress => (int)progress["sent"]!));
        Assert.AreEqual(20, readings.Count, 4);
        Assert.IsTrue(readings.TrueForAll(reading => reading["values"] is not null), "An echo is not a reading.");
    }

    [TestMethod]
    public void Counts_equal_the_emulators_record_with_late_doubled_and_corrupt_echoes_on_failing_links()
    {
        List<LoopbackFate> all = [];
        for (int seed = 1; seed <= 40; seed++)
        {
            var options = new MeshOptions { LateEchoChance = 0.1, DoubledEchoChance = 0.1, CorruptEchoChance = 0.1 };
            var rig = new GatewayRig(Study(), seed, options).RunMinutes(1);
            var target = rig.Mesh.Nodes[1 + (seed % 4)];
            rig.Mesh.Nodes.Where(node => node != target).ToList().ForEach(node => rig.Mesh.Attenuate(node, target, seed % 15));

            var result = Test(rig, $""" "node":"{target.Address}" """);

            var fates = rig.RunSeconds(15).Mesh.Truth.Loopbacks.ConvertAll(packet => packet.Fate(1000));
            int Count(LoopbackFate fate) => fates.Count(other => other == fate);
            Assert.AreEqual(
                (50, Count(LoopbackFate.Received), Count(LoopbackFate.TxError), Count(LoopbackFate.Lost)), Counts(result), $"seed {seed}");
            Assert.IsTrue(rig.Readings().TrueForAll(reading => reading["values"] is not null), $"seed {seed}");
            all.AddRange(fates);
        }

        Assert.IsTrue(all.CountBy(fate => fate).Count(pair => pair.Value > 100) == 3, "Each fate must be well covered.");
    }

    [TestMethod]
    public void A_path_of_several_hops_says_so_and_is_not_held_against_the_model()
    {
        var result = Test(GatewayRig.CalmStudy().RunMinutes(2), $""" "node":"{R4}","count":10,"distance_m":120 """);

        Assert.AreEqual((10, 10, 0, 0), Counts(result));
        Assert.AreEqual(2, (int)result["hops"]!);
        Assert.Contains("2 hops", (string)result["message"]!);
        Assert.IsNull(result["expected_dbm"] ?? result["error_percent"]);
    }

    [TestMethod]
    public void A_dead_node_fails_with_no_rssi()
    {
        var rig = GatewayRig.CalmStudy().RunMinutes(2);
        rig.Mesh.Node(R1).Kill();

        var result = Test(rig, $""" "node":"{R1}","count":10 """);

        Assert.AreEqual((10, 0, 10, 0), Counts(result));
        Assert.AreEqual("fail", (string?)result["verdict"]);
        Assert.IsNull(result["local_rssi"] ?? result["remote_rssi"] ?? result["round_trip_ms"]);
    }

    [TestMethod]
    public void A_link_that_delivers_but_is_over_a_tenth_below_the_model_is_marginal()
    {
        var result = Test(
            GatewayRig.CalmStudy().RunMinutes(2), $""" "node":"{R1}","count":10,"distance_m":20,"payload_bytes":60,"interval_ms":500 """);

        Assert.AreEqual((10, 10, 0, 0), Counts(result));
        Assert.AreEqual(("marginal", -74.38), ((string?)result["verdict"], (double)result["expected_dbm"]!));
    }

    [TestMethod]
    [DataRow("{}", "node")]
    [DataRow("""{"node":"0013A20000000001"}""", "Unknown node")]
    [DataRow("""{"node":"Ruteador 9"}""", "Unknown node")]
    [DataRow($$"""{"node":"{{C}}"}""", "is the coordinator")]
    [DataRow("""{"node":"Ruteador 1","count":0}""", "count")]
    [DataRow("""{"node":"Ruteador 1","payload_bytes":500}""", "payload_bytes")]
    [DataRow("""{"node":"Ruteador 1","cuont":5}""", "count")]
    [DataRow("""{"cancel":true}""", "No range test is running")]
    public void A_request_that_cannot_be_met_gets_the_cause_and_sends_nothing(string request, string cause)
    {
        var rig = GatewayRig.CalmStudy().RunSeconds(10);

        Assert.Contains(cause, (string)rig.Request("range-test", request)["error"]!);
        Assert.IsEmpty(rig.RunSeconds(2).Mesh.Truth.Loopbacks);
    }

    [TestMethod]
    public void A_second_test_is_refused_until_the_first_is_cancelled()
    {
        var rig = GatewayRig.CalmStudy().RunMinutes(1);
        rig.Request("range-test", $$"""{"node":"{{R1}}"}""");

        Assert.Contains(
            "Ruteador 1 is already running", (string)rig.RunSeconds(4.5).Request("range-test", $$"""{"node":"{{R2}}"}""")["error"]!);
        rig.Request("range-test", """{"cancel":true}""");

        var result = rig.RunSeconds(3).Published("range-test/result").Single();
        Assert.AreEqual((5, 5, 0, 0), Counts(result));
        Assert.IsTrue((bool)result["cancelled"]!);
        Assert.AreEqual((3, 3, 0, 0), Counts(Test(rig, $""" "node":"{R2}","count":3 """)));
    }

    [TestMethod]
    [DataRow(true, "The coordinator stopped.")]
    [DataRow(false, "The gateway stopped.")]
    public void A_test_that_a_restart_cuts_short_still_gives_its_result(bool ofRadio, string reason)
    {
        var rig = GatewayRig.CalmStudy().RunMinutes(1);
        rig.Request("range-test", $$"""{"node":"{{R1}}"}""");
        rig.RunSeconds(4.5);

        if (ofRadio)
        {
            rig.Mesh.ResetCoordinator();
        }
        else
        {
            rig.Request("restart");
        }

        var result = rig.RunSeconds(30).Published("range-test/result")[0];
        Assert.StartsWith(reason, (string?)result["message"]);
        Assert.AreEqual(5, (int)result["received"]!);
    }

    private static Publication Test(GatewayRig rig, string members)
    {
        var response = rig.Request("range-test", "{" + members + "}");
        Assert.AreEqual("ok", (string?)response["status"], response.Text);
        return rig.RunUntilPublished("range-test/result");
    }

    private static (int Sent, int Received, int TxErrors, int Lost) Counts(Publication result)
    {
        return ((int)result["sent"]!, (int)result["received"]!, (int)result["tx_errors"]!, (int)result["lost"]!);
    }
}
