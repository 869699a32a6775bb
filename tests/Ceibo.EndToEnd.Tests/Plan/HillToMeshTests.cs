using System.Text.Json.Nodes;
using Ceibo.Common;
using Ceibo.Emulator;
using Ceibo.Planning;
using Ceibo.Propagation;
using Ceibo.Simulation;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Plan;

[TestClass]
public sealed class HillToMeshTests : IDisposable
{
    private const string Area = """
        {"type":"Polygon",
        "coordinates":[[[-79.9772,-2.1531],[-79.9749,-2.1531],[-79.9749,-2.1514],[-79.9772,-2.1514],[-79.9772,-2.1531]]]}
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    public async Task The_emulator_and_the_gateway_both_take_each_link_s_loss_from_a_plan_on_a_hill()
    {
        var terrain = folder.Write("hill.asc", Hills.Grid(Hills.Crater, 200));
        var run = await CeiboProcess.RunAsync(
            "plan",
            folder.Write("site.geojson", Area),
            "--coordinator=-2.152275,-79.976367",
            "--terrain",
            terrain,
            "--antenna-height",
            "1.5",
            "--reliability", "95", "--effort", "0.03", "--out", folder.Path);
        Assert.AreEqual(0, run.ExitCode, run.Error);
        Assert.Contains("on the terrain of hill.asc with antennas at 1.5 m", run.Output);

        var site = PlannedSite.Read(File.ReadAllText(folder.PathOf("plan.geojson")));
        var config = ConfigFile.Load(folder.PathOf("gateway.json"));
        site.Nodes[1..].ForEach(radio => new Binder(config).Bind(radio.Name, radio.Address, position: null, replace: false));
        config.Save();
        var ground = Hills.Ground(Hills.Crater, 200, antennaM: 1.5);
        double LossDb(NodePlan a, NodePlan b) => ground
            .Between(ground.Relief.At(a.Position), ground.Relief.At(b.Position), a.Position.DistanceM(b.Position), site.Model)
            .LossDb(a.Position.DistanceM(b.Position));
        double ExpectedDbm(NodePlan a, NodePlan b) => site.Model.ExpectedDbm(a.Position.DistanceM(b.Position)) - LossDb(a, b);

        var calm = new EmulatedMesh(site, options: MeshOptions.Calm());
        var pairs = site.Nodes.SelectMany(a => site.Nodes.Where(b => a != b).Select(b => (A: a, B: b))).ToList();
        pairs.ForEach(pair =>
            Assert.AreEqual(ExpectedDbm(pair.A, pair.B), calm.MeanDbm(calm.Node(pair.A.Name), calm.Node(pair.B.Name)), 0.06));
        Assert.Contains(pair => pair.A.Position.DistanceM(pair.B.Position) < 130 && LossDb(pair.A, pair.B) > 20, pairs);

        // The plan's own config, and the one that the demo makes.
        foreach (var installed in new[]
        {
            File.ReadAllBytes(folder.PathOf("gateway.json")), System.Text.Encoding.UTF8.GetBytes(site.ConfigJson()),
        })
        {
            var rig = new GatewayRig(site) { InstalledConfig = installed };
            rig.RunMinutes(20);

            var links = rig.Published("links/+/+").Where(link => link.Payload.Length > 0)
                .Select(link =>
                    (Ends: link.Topic.Split('/')[^2..].Select(end => site.Nodes.Single(node => node.Address == end)).ToList(), Link: link))
                .Where(link => ExpectedDbm(link.Ends[0], link.Ends[1]) > -100).ToList();
            links.ForEach(link => Assert.AreEqual(ExpectedDbm(link.Ends[0], link.Ends[1]), (double)link.Link["expected_dbm"]!, 0.06));
            Assert.Contains(link => LossDb(link.Ends[0], link.Ends[1]) > 1, links);
        }

        var profile = await CeiboProcess.RunAsync(
            "profile",
            folder.PathOf("plan.geojson"),
            "Coordinator",
            "-2.152275,-79.9757",
            "--terrain",
            terrain,
            "--out",
            folder.PathOf("link.png"));
        Assert.Contains("with antennas 1.5 m above the ground", profile.Output, profile.Error);
    }

    [TestMethod]
    public async Task A_survey_rehearsed_in_the_demo_recovers_the_forest_s_exponent()
    {
        using var demo = CeiboProcess.Start("demo", "--broker-port", "0", "--http-port", "0");
        var port = (await demo.WaitForTextAsync(@"-p (\d+) -t")).Groups[1].Value;
        await demo.WaitForTextAsync("reading +Ruteador 2");

        using var survey = CeiboProcess.Start(
            "survey",
            "Ruteador 2",
            "--broker",
            $"127.0.0.1:{port}",
            "--count",
            "8",
            "--interval-ms",
            "100",
            "--out",
            folder.PathOf("survey.csv"));
        await survey.Input.WriteAsync("5\n20\n60\n");
        survey.Input.Close();
        var walked = await survey.WaitForExitAsync();

        Assert.AreEqual(0, walked.ExitCode, walked.Error);
        var calibration = JsonNode.Parse((await CeiboProcess.RunAsync("calibrate", folder.PathOf("survey.csv"), "--json")).Output)!;
        Assert.AreEqual(LeeModel.DefaultExponent, (double)calibration["exponent"]!, 0.95);
    }
}
