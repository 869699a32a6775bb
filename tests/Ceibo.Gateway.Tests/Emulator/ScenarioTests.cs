using Ceibo.Common;
using Ceibo.Emulator;
using Ceibo.Propagation;

namespace Ceibo.Tests.Emulator;

[TestClass]
public sealed class ScenarioTests
{
    [TestMethod]
    public void The_same_seed_gives_the_same_bytes_however_time_is_stepped()
    {
        Assert.AreEqual(Run(seed: 5, stepMs: 60_000), Run(seed: 5, stepMs: 20));
        Assert.AreNotEqual(Run(seed: 5, stepMs: 60_000), Run(seed: 6, stepMs: 60_000));

        static string Run(int seed, int stepMs)
        {
            var host = new BenchHost(Scenarios.Forest(20, 1), new MeshOptions(), seed, sampleIntervalMs: 30_000);
            return BenchHost.Hex(Enumerable.Range(0, 300_000 / stepMs).SelectMany(_ => host.ReadRaw(stepMs)));
        }
    }

    [TestMethod]
    public void A_link_scatters_about_its_measured_mean_as_in_the_study()
    {
        var host = new BenchHost(Scenarios.Study(), new MeshOptions { DailySwingDb = 0 });
        var node = host.Mesh.Node(Scenarios.R2);
        var samples = new List<int>();
        for (int i = 0; i < 2000; i++)
        {
            node.Pins.SendSample();
            host.Wait(6000);
            samples.Add(host.Mesh.Coordinator.Db.Dbm);
        }

        double mean = samples.Average();
        Assert.AreEqual(-84.7, mean, 0.4);
        Assert.AreEqual(4.5, Math.Sqrt(samples.Average(dbm => Math.Pow(dbm - mean, 2))), 0.3);
    }

    [TestMethod]
    [DataRow(Scenarios.R1, 100)]
    [DataRow(Scenarios.R2, 96)]
    [DataRow(Scenarios.R3, 92)]
    public void The_studys_links_deliver_about_as_measured(string address, int measuredPercent)
    {
        Assert.AreEqual(measuredPercent, SuccessPercent(address, lossDb: 0), 3);
    }

    [TestMethod]
    public void Packets_are_lost_near_the_sensitivity()
    {
        Assert.IsInRange(20, 80, SuccessPercent(Scenarios.R1, lossDb: 8));
        Assert.AreEqual(0, SuccessPercent(Scenarios.R1, lossDb: 25));
    }

    [TestMethod]
    public void Every_link_swings_by_two_decibels_over_a_day()
    {
        var mesh = new EmulatedMesh(Scenarios.Study() with { SampleIntervalMs = 0 });

        mesh.AdvanceTo(6 * 3_600_000);
        Assert.AreEqual(-86, mesh.MeanDbm(mesh.Coordinator, mesh.Node(Scenarios.R1)), 0.01);
        mesh.AdvanceTo(18 * 3_600_000);
        Assert.AreEqual(-90, mesh.MeanDbm(mesh.Coordinator, mesh.Node(Scenarios.R1)), 0.01);
    }

    [TestMethod]
    public void A_moved_node_gets_the_power_of_its_new_distance()
    {
        var mesh = new EmulatedMesh(Scenarios.Study(), 1, MeshOptions.Calm());
        var node = mesh.Node(Scenarios.R1);

        node.MoveTo(Scenarios.Offset(mesh.Coordinator.Position, 75, 0));

        Assert.AreEqual(-89.189, mesh.MeanDbm(node, mesh.Coordinator), 0.01);
    }

    [TestMethod]
    [DataRow(42, 1)]
    [DataRow(42, 2)]
    [DataRow(500, 3)]
    public void In_a_forest_every_node_has_two_near_neighbours_and_is_heard(int nodeCount, int seed)
    {
        var forest = Scenarios.Forest(nodeCount, seed);
        foreach (var node in forest.Nodes)
        {
            var nearest = forest.Nodes.Select(other => other.Position.DistanceM(node.Position)).Order().ToList();
            Assert.IsInRange(55, 70, nearest[1]);
            Assert.IsInRange(55, 70, nearest[2]);
        }

        var host = new BenchHost(forest, new MeshOptions(), seed, sampleIntervalMs: 60_000);
        host.Wait(180_000);

        Assert.AreEqual(nodeCount - 1, host.Mesh.Truth.Samples.DistinctBy(sample => sample.Node).Count());
    }

    [TestMethod]
    public void A_plan_gives_its_points_with_the_coordinator_first()
    {
        var scenario = Scenarios.FromPlan(
            """
            { "type": "FeatureCollection", "features": [
              { "geometry": { "type": "Point", "coordinates": [-79.9, -2.1] },
                "properties": { "role": "router", "name": "Río", "address": "00 13 a2 00 00 00 00 01" } },
              { "geometry": { "type": "LineString", "coordinates": [[0, 0], [1, 1]] }, "properties": null },
              { "geometry": { "type": "Point", "coordinates": [-79.8, -2.2, 90] }, "properties": { "role": "coordinator" } } ] }
            """,
            new LeeModel(3, 5));

        var config = scenario.Config();
        Assert.AreEqual("""{"lat":-2.2,"lon":-79.8}""", config["coordinator"]!.ToJsonString());
        Assert.AreEqual("0013A20000000001 Río", $"{config["nodes"]![0]!["address"]} {config["nodes"]![0]!["name"]}");
        Assert.AreEqual(3, (double)config["model"]!["exponent"]!);
    }

    [TestMethod]
    [DataRow("{", "not valid GeoJSON")]
    [DataRow("""{"features":[]}""", "needs one Point")]
    [DataRow(
        """{"features":[{"geometry":{"type":"Point","coordinates":[1]},"properties":{"role":"coordinator"}}]}""",
        "longitude and a latitude")]
    public void A_bad_plan_is_refused_with_its_cause(string geoJson, string cause)
    {
        Assert.Contains(cause, Assert.ThrowsExactly<InputException>(() => Scenarios.FromPlan(geoJson, new LeeModel())).Message);
    }

    private static double SuccessPercent(string address, double lossDb)
    {
        var host = new BenchHost(Scenarios.Study(), new MeshOptions { DailySwingDb = 0 });
        var node = host.Mesh.Node(address);
        host.Mesh.RainDb = lossDb;
        host.SourceRoute(node);
        for (int i = 0; i < 1000; i++)
        {
            host.Ping(node);
        }

        return host.Mesh.Truth.Loopbacks.Count(packet => packet.Fate(1000) == LoopbackFate.Received) / 10.0;
    }
}
