using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Cli.RangeTest;
using Ceibo.Common;
using Ceibo.Emulator;
using Ceibo.Planning;
using Ceibo.Propagation;
using Ceibo.Simulation;
using Ceibo.Survey.Reading;
using Ceibo.Survey.Walk;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Plan;

/// <summary>The whole method, in an emulated forest that is denser than the study's. Only the emulator is told how dense.</summary>
[TestClass]
public sealed class SurveyToMeshTests : IDisposable
{
    private const string Area = """
        {"type":"Polygon",
         "coordinates":[[[-79.9773,-2.1532],[-79.9754,-2.1532],[-79.9754,-2.1513],[-79.9773,-2.1513],[-79.9773,-2.1532]]]}
        """;

    private static readonly LeeModel Forest = new(exponent: 3.2, offsetDb: 27, LeeModel.DefaultTxDbm, LeeModel.DefaultFrequencyMhz);
    private static readonly GeoPoint Hilltop = new(-2.152275, -79.976367);

    private readonly TempFolder folder = new();

    public TestContext TestContext { get; set; } = null!;

    public void Dispose() => folder.Dispose();

    [TestMethod]
    public async Task A_survey_recovers_the_forest_s_exponent_and_leads_to_a_mesh_that_outlives_a_router()
    {
        Walk(new SurveyLog(folder.PathOf("survey.csv")));

        var calibration = JsonNode.Parse(
            await RunAsync("calibrate", folder.PathOf("survey.csv"), "--method", "truncated", "--json", "--out", folder.Path))!;
        TestContext.WriteLine(calibration.ToJsonString());
        Assert.AreEqual(Forest.Exponent, (double)calibration["exponent"]!, 0.15);

        var reliableM = (double)calibration["reliability"]!["distance_m"]!;
        TestContext.WriteLine(await RunAsync(
            "plan",
            folder.Write("site.geojson", Area),
            $"--coordinator={Hilltop.Lat},{Hilltop.Lon}",
            "--calibration",
            folder.PathOf("calibration.json"),
            "--link-max", $"{reliableM}", "--effort", "0.05", "--out", folder.Path));

        var site = Scenarios.FromPlan(File.ReadAllText(folder.PathOf("plan.geojson")), Forest);
        await BindAsync(site.Nodes);
        var rig = new GatewayRig(site) { InstalledConfig = File.ReadAllBytes(folder.PathOf("gateway.json")) };
        rig.RunMinutes(30);

        var routers = site.Nodes[1..];
        routers.ForEach(router => Assert.AreEqual(router.Name, (string?)rig.Info(router.Address)?["name"]));
        Assert.IsGreaterThan(1, routers.Max(router => (int?)rig.Info(router.Address)!["hops"] ?? 0));

        // Only the planned links, since a longer one is in use just where its trees happen to be thin.
        var deviationsDb = rig.Published("links/+/+").Where(link => link.Payload.Length > 0 && (double?)link["distance_m"] <= reliableM)
            .Select(link => (double?)link["deviation_db"]).OfType<double>();
        Assert.AreEqual(0, deviationsDb.Average(), 3);

        rig.Mesh.Node(routers[0].Address).Kill();
        var readings = rig.RunMinutes(5).Collect("nodes/+/reading");
        rig.RunMinutes(10);
        CollectionAssert.AreEquivalent(
            routers[1..].ConvertAll(router => router.Address), readings.Select(reading => reading.Topic.Split('/')[3]).Distinct().ToList());
    }

    /// <summary>Carries a node outward, with the gateway's own range test at each stop, until half the packets are lost.</summary>
    private static void Walk(SurveyLog log)
    {
        var rig = new GatewayRig(Scenarios.FromPositions([Hilltop, Scenarios.Offset(Hilltop, 5, 0)], Forest));
        var walker = rig.Mesh.Nodes[1];
        rig.RunMinutes(1);
        for (var distanceM = 5; distanceM < 300; distanceM += 5)
        {
            walker.MoveTo(Scenarios.Offset(Hilltop, distanceM, 0));
            var progress = rig.Collect("range-test/progress");
            Assert.AreEqual(
                "ok", (string?)rig.Request("range-test", $$"""{"node":"{{walker.Address}}","distance_m":{{distanceM}}}""")["status"]);
            var result = Report(rig.RunUntilPublished("range-test/result"));
            log.Append(
                new Stop(distanceM, [.. progress.Select(packet => Report(packet).RssiDbm).OfType<double>()], result.Sent, result.Received));
            if (2 * result.Received < result.Sent)
            {
                return;
            }
        }

        Assert.Fail("The link never faded.");
    }

    private static RangeTestReport Report(Publication message) => RangeTestReport.From(JsonElement.Parse(message.Text));

    private static async Task<string> RunAsync(params string[] arguments)
    {
        var run = await CeiboProcess.RunAsync(arguments);
        Assert.AreEqual(0, run.ExitCode, run.Error);
        return run.Output;
    }

    /// <summary>One radio goes through the command, and the rest through its library, which spares a process each.</summary>
    private async Task BindAsync(List<NodePlan> radios)
    {
        await RunAsync("bind", folder.PathOf("gateway.json"), "1", radios[1].Address);
        var config = ConfigFile.Load(folder.PathOf("gateway.json"));
        radios[2..].ForEach(radio => new Binder(config).Bind(radio.Name, radio.Address, position: null, replace: false));
        config.Save();
    }
}
