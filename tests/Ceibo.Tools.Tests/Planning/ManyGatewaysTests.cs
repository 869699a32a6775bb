using System.Text.Json.Nodes;
using Ceibo.Common;
using Ceibo.Planning;
using Ceibo.TestSupport;

namespace Ceibo.Tools.Tests.Planning;

[TestClass]
public sealed class ManyGatewaysTests : IDisposable
{
    private const string Valley = "POLYGON((-1100 -50, 1100 -50, 1100 50, -1100 50, -1100 -50))";

    private readonly PlanRun run = new();

    public void Dispose() => run.Dispose();

    [TestMethod]
    [DataRow(Sites.Horseshoe, 1)]
    [DataRow(
        "MULTIPOLYGON(((-90 -90, 90 -90, 90 90, -90 90, -90 -90)), ((300 -90, 480 -90, 480 90, 300 90, 300 -90)))",
        2,
        DisplayName = "a wide river")]
    [DataRow("POLYGON((0 0, 1300 0, 1300 300, 0 300, 0 240, 1240 240, 1240 60, 0 60, 0 0))", 2, DisplayName = "a hairpin")]
    public void As_few_gateways_are_chosen_as_the_area_needs(string area, int gateways)
    {
        var plan = PlanCheck.PlanAndVerify(Automatic(area));

        Assert.AreEqual(gateways, plan.Count(DeviceRole.Coordinator));
    }

    [TestMethod]
    public void Each_mesh_is_sound_by_itself_on_hills()
    {
        var request = Automatic(Valley) with { Limits = new RadioLimits { Ground = Hills.Ground(Hills.Ranges, 1140, cellM: 30) } };

        Assert.IsInRange(2, 3, PlanCheck.PlanAndVerify(request).Count(DeviceRole.Coordinator));
    }

    [TestMethod]
    public void Each_gateway_gets_a_plan_a_config_and_a_network_of_its_own_which_no_later_plan_destroys()
    {
        var area = run.Map("Valle Azúl.geojson", ("", Valley));
        var plan = run.Plan(area, "auto");

        var points = Json("plan.geojson")["features"]!.AsArray().Where(feature => (string?)feature!["geometry"]!["type"] == "Point");
        var counts = points.CountBy(point => (string)point!["properties"]!["gateway"]!).ToDictionary();
        CollectionAssert.AreEqual(new[] { "valle-azul-1", "valle-azul-2" }, counts.Keys);
        foreach (var (gateway, count) in counts)
        {
            Assert.AreEqual(gateway, CheckedConfig.Load(run.Out($"{gateway}/gateway.json")).Config.Name);
            var alone = PlanRun.Audit(run.Out($"{gateway}/gateway.json"), area: run.Out($"{gateway}/plan.geojson"));
            Assert.AreEqual((true, count), (alone.Passed, alone.Devices.Count));
        }

        foreach (var file in new[] { "plan.geojson", "plan.kml", "plan.csv" })
        {
            Assert.AreEqual(PlanRun.Line(plan, "Links"), PlanRun.Line(PlanRun.Audit(run.Out(file)), "Links"), file);
        }

        var (first, second) = (Json("valle-azul-1/ceibo-network.json"), Json("valle-azul-2/ceibo-network.json"));
        Assert.AreEqual((15, 20), ((int)first["channel"]!, (int)second["channel"]!));
        Assert.AreNotEqual((string?)first["pan_id"], (string?)second["pan_id"]);

        const string InUse = """{"pan_id": "C0FFEE", "channel": 15, "link_key": "1"}""";
        File.WriteAllText(run.Out("valle-azul-2/ceibo-network.json"), InUse);
        run.Plan(area, "auto");
        Assert.AreEqual(InUse, File.ReadAllText(run.Out("valle-azul-2/ceibo-network.json")));
        Assert.AreEqual(20, (int)Json("valle-azul-1/ceibo-network.json")["channel"]!);

        var config = ConfigFile.Load(run.Out("valle-azul-1/gateway.json"));
        new Binder(config).Bind("1", "0013A20040E43745", position: null, replace: false);
        config.Save();
        Assert.Contains("1 installed radio", Assert.ThrowsExactly<InputException>(() => run.Plan(area, "auto")).Message);
    }

    [TestMethod]
    public void Gateways_stand_only_at_listed_sites_and_at_as_few_as_will_do()
    {
        var sites = run.Map(
            "sites.geojson",
            ("West gate", "POINT(-1080 0)"),
            ("Hut", "POINT(-560 10)"),
            ("Tower", "POINT(0 0)"),
            ("Pump", "POINT(520 -70)"),
            ("Town", "POINT(0 5000)"));

        var plan = run.Plan(run.Map("valley.geojson", ("", Valley)), coordinator: null, options: new(Sites: sites));

        var coordinators = plan.Devices.Select(audited => audited.Device).Where(device => device.Role == DeviceRole.Coordinator);
        Assert.AreEqual("Hut Pump", string.Join(' ', coordinators.Select(device => device.Name)));
        Assert.Contains("Too far outside the area to serve it: Town.", run.Notes);
    }

    [TestMethod]
    public void Sites_that_cannot_serve_the_area_are_refused_with_the_share_that_they_reach()
    {
        var request = Automatic(Valley) with { Gateways = new GatewayChoice("valley", [Sites.Router("West gate", -1080, 0)]) };

        Assert.MatchesRegex(@"reach only about (39|40|41)", Assert.ThrowsExactly<FailureException>(() => Planner.Plan(request)).Message);
    }

    [TestMethod]
    public void A_province_is_refused_at_once_with_the_limit()
    {
        Assert.MatchesRegex(
            @"limit is about \d+", Assert.ThrowsExactly<FailureException>(() => Planner.Plan(Automatic(Sites.Square(4e4)))).Message);
    }

    private static PlanRequest Automatic(string area) =>
        Sites.Request(area) with { Fixed = [], Gateways = new GatewayChoice("forest"), Effort = 0.02 };

    private JsonNode Json(string name) => JsonNode.Parse(File.ReadAllText(run.Out(name)))!;
}
