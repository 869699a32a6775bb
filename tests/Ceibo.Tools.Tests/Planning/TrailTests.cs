using Ceibo.Common;
using Ceibo.Planning;
using Ceibo.Planning.Audit;
using Ceibo.Planning.Input;
using Ceibo.Terrain;
using Ceibo.TestSupport;

namespace Ceibo.Tools.Tests.Planning;

[TestClass]
public sealed class TrailTests : IDisposable
{
    private const string Trail = "LINESTRING(20 0, 220 0, 220 190)";

    private readonly PlanRun run = new();

    public void Dispose() => run.Dispose();

    [TestMethod]
    public void A_trail_and_a_gate_get_sleeping_sensors_and_only_the_routers_that_they_need()
    {
        var plan = run.Plan(run.Map("trails.geojson", ("Río", Trail), ("Gate", "POINT(-140 0)")), options: new(Effort: 0.2));

        Assert.AreEqual(
            "Gate|Río #1|Río #9", string.Join('|', Sensors(plan).Where((_, index) => index is 0 or 1 or 9).Select(sensor => sensor.Name)));
        Assert.AreEqual(0, Sensors(plan)[^1].Position.DistanceM(Sites.At(220, 190)), 0.05);
        Assert.IsNull(plan.Coverage);
        var devices = plan.Devices.Select(audited => audited.Device).ToList();
        foreach (var router in devices.Where(device => device.Role == DeviceRole.Router))
        {
            Assert.IsFalse(Auditor.Audit([.. devices.Except([router])], plan.Limits, area: null).Passed, $"{router.Name} is not needed.");
        }

        Assert.AreEqual(
            PlanRun.Line(plan, "Devices"), PlanRun.Line(PlanRun.Audit(run.Out("gateway.json"), area: run.Out("plan.kml")), "Devices"));
    }

    [TestMethod]
    public void A_trail_beside_a_polygon_is_planned_even_where_it_leaves_it_and_a_point_only_when_asked()
    {
        var map = run.Map("site.geojson", ("Area", Sites.Square(200)), ("", Trail), ("Nest", "POINT(-60 60)"));

        Assert.HasCount(9, Sensors(run.Plan(map)));
        Assert.Contains("1 line, planned as trails with 9 sleeping sensors", string.Concat(run.Notes));
        Assert.Contains("add --connect", string.Concat(run.Notes));
        Assert.HasCount(10, Sensors(run.Plan(map, options: new(Connect: map))));
    }

    [TestMethod]
    public void A_sensor_is_reached_over_a_ridge_and_within_the_reach()
    {
        var terrain = new TerrainChoice(run.Folder.Write("ridge.asc", Hills.Grid(Hills.Ridge, 150)));

        var plan = run.Plan(run.Map("gate.geojson", ("Gate", "POINT(70 0)")), limits: new LimitChoice(ReachM: 35) { Terrain = terrain });

        Assert.AreEqual(2, plan.Count(DeviceRole.Router));
    }

    [TestMethod]
    public void A_trail_too_long_for_one_gateway_names_the_first_sensor_out_of_reach_and_takes_several()
    {
        var map = run.Map("boundary.geojson", ("Fence", "LINESTRING(0 0, 1800 0)"));

        Assert.Contains("'Fence #18'", Assert.ThrowsExactly<FailureException>(() => run.Plan(map)).Message);
        Assert.AreEqual(2, run.Plan(map, "auto").Count(DeviceRole.Coordinator));
    }

    [TestMethod]
    public void A_bound_sensor_keeps_its_radio_when_the_plan_is_made_again()
    {
        run.Plan(run.Map("gate.geojson", ("Gate", "POINT(100 0)")));
        var config = ConfigFile.Load(run.Out("gateway.json"));
        new Binder(config).Bind("Gate", "0013A20040E43745", Sites.At(104, 0), replace: false);
        config.Save();

        var again = run.Plan(run.Out("plan.geojson"), coordinator: null, options: new(Keep: run.Out("gateway.json")));

        Assert.AreEqual(0, Sensors(again).Single().Position.DistanceM(Sites.At(104, 0)), 0.02);
        var node = CheckedConfig.Load(run.Out("gateway.json")).Config.Nodes.Single();
        Assert.AreEqual(("Gate", 300), (node.Name, node.ReportIntervalS));
    }

    [TestMethod]
    public void No_route_passes_through_a_sensor_and_too_many_on_one_parent_get_a_warning()
    {
        var sensors = Enumerable.Range(1, 11).Select(index => Sites.Router($"{index}", 60, index) with { Role = DeviceRole.Sensor });

        var report = Auditor.Audit([Sites.Coordinator, Sites.Router("Beyond", 120, 0), .. sensors], new RadioLimits(), area: null);

        Assert.StartsWith("Beyond has no route", report.Faults.Single());
        Assert.Contains(
            "More than 10 sleeping sensors depend on Coordinator",
            Auditor.Audit([Sites.Coordinator, .. sensors], report.Limits, null).Warnings.Single());
    }

    private static List<Device> Sensors(AuditReport plan) =>
        [.. plan.Devices.Select(audited => audited.Device).Where(device => device.Role == DeviceRole.Sensor)];
}
