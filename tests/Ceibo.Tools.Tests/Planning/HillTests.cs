using Ceibo.Common;
using Ceibo.Planning;
using Ceibo.Planning.Audit;
using Ceibo.Planning.Input;
using Ceibo.Planning.Output;
using Ceibo.Terrain;
using Ceibo.TestSupport;

namespace Ceibo.Tools.Tests.Planning;

[TestClass]
public sealed class HillTests : IDisposable
{
    private readonly PlanRun run = new();

    public void Dispose() => run.Dispose();

    [TestMethod]
    public void A_plan_for_flat_ground_fails_on_a_hill_and_one_made_for_the_hill_holds()
    {
        var flat = Sites.Request(Sites.Square(436)) with { Effort = 0.15 };
        var hilly = flat with { Limits = new RadioLimits { Ground = Hills.Ground(Hills.Crater, 260) } };
        var flatPlan = Planner.Plan(flat with { Effort = 0.02 });

        var onTheHill = Auditor.Audit([.. flatPlan.Devices.Select(audited => audited.Device)], hilly.Limits, flat.Area);
        var plan = PlanCheck.PlanAndVerify(hilly);

        Assert.EndsWith("with the ground taken as flat", PlanRun.Line(flatPlan, "Audit"));
        Assert.IsFalse(onTheHill.Passed);
        Assert.IsNotEmpty(onTheHill.Blocked);
        Assert.IsLessThanOrEqualTo(27, plan.Devices.Count);
        Assert.IsInRange(0.001, 0.3, plan.Coverage!.ShadedShare!.Value);
    }

    [TestMethod]
    [DataRow(2, 70, false)]
    [DataRow(10.4, 70, false, DisplayName = "in sight, but with the crest in the Fresnel zone")]
    [DataRow(10.4, 45, true, DisplayName = "a shorter link bears the same")]
    [DataRow(11, 75, true)]
    [DataRow(30, 76, false, DisplayName = "no height makes a link longer")]
    public void A_link_is_usable_when_it_is_as_strong_as_the_longest_on_flat_ground(double antennaM, double lengthM, bool isUsable)
    {
        var limits = new RadioLimits { LinkMaxM = 75.01, Ground = Hills.Ground(Hills.Ridge, 120, antennaM: antennaM) };
        Device[] ends =
        [
            Sites.Coordinator with { Position = Sites.At(40 - (lengthM / 2), 0) }, Sites.Router("Beyond", 40 + (lengthM / 2), 0),
        ];

        Assert.AreEqual(isUsable, Auditor.Audit(ends, limits, area: null).Passed);
    }

    [TestMethod]
    public void A_plan_records_its_terrain_and_its_losses_and_an_audit_without_them_says_so()
    {
        var terrain = Terrain(Hills.Ridge, antennaM: 3);
        var plan = run.Plan(run.Map("ridge.geojson", ("", Sites.Square(220))), limits: terrain);

        var again = PlanRun.Audit(
            run.Out("gateway.json"), terrain with { Terrain = terrain.Terrain! with { AntennaM = null } }, run.Out("plan.kml"));

        Assert.AreEqual(PlanRun.Line(plan, "Links"), PlanRun.Line(again, "Links"));
        Assert.EndsWith("on the terrain of ground.asc with antennas at 3 m", PlanRun.Line(again, "Audit"));
        Assert.Contains("made on the terrain of ground.asc", PlanRun.Audit(run.Out("plan.geojson")).Warnings.Single());
        using var map = SkiaSharp.SKBitmap.Decode(run.Out("map.png"));
        Assert.IsGreaterThan(
            1000, map.Pixels.Count(pixel => pixel.Red > pixel.Green + 10 && pixel.Green > pixel.Blue + 10), "Brown contours");
    }

    [TestMethod]
    public void The_profile_of_a_blocked_pair_is_explained_and_drawn()
    {
        var layout = run.Map("pins.geojson", ("Coordinator", "POINT(0 0)"), ("Router 7", "POINT(73 0)"));

        var profile = new AuditInputs(layout, areaPath: null).Profile("coordinator", "7", Terrain(Hills.Ridge));
        ProfilePicture.Write(profile, run.Folder.PathOf("profile.png"), TextWriter.Null);

        Assert.MatchesRegex(
            @"40 m from Coordinator, where the ground is 8\.0 m above.* costs 40\.3 dB.* blocked", string.Join(' ', profile.Sentences()));
        using var picture = SkiaSharp.SKBitmap.Decode(run.Folder.PathOf("profile.png"));
        Assert.Contains(SkiaSharp.SKColor.Parse("#C9B28A"), picture.Pixels, "No ground is drawn.");
    }

    [TestMethod]
    [DataRow(100, "void (no data) inside the area, at -2.152275,-79.976097")]
    [DataRow(500, "is outside the grid")]
    public void A_void_in_the_area_or_an_area_off_the_grid_is_refused(double sideM, string cause)
    {
        var area = run.Map("area.geojson", ("", Sites.Square(sideM)));

        Assert.Contains(cause, Assert.ThrowsExactly<InputException>(() => run.Plan(area, limits: Terrain(WithAVoid))).Message);
    }

    [TestMethod]
    [DataRow(30, "under Far")]
    [DataRow(70, "between Coordinator and Far")]
    public void A_void_under_a_layout_is_refused(double eastM, string cause)
    {
        var layout = run.Map("pins.geojson", ("Coordinator", "POINT(0 0)"), ("Far", $"POINT({eastM} 0)"));

        Assert.Contains(cause, Assert.ThrowsExactly<InputException>(() => PlanRun.Audit(layout, Terrain(WithAVoid))).Message);
    }

    [TestMethod]
    public void A_grid_that_was_cut_to_the_outline_is_enough()
    {
        var terrain = Terrain((east, north) => Math.Max(Math.Abs(east), Math.Abs(north)) > 115 ? double.NaN : Hills.Ridge(east, north));

        Assert.IsTrue(run.Plan(run.Map("area.geojson", ("", Sites.Square(230))), limits: terrain).Passed);
    }

    private static double WithAVoid(double eastM, double northM) => (eastM, northM) == (30, 0) ? double.NaN : 100;

    private LimitChoice Terrain(Func<double, double, double> heightM, double? antennaM = null) =>
        new() { Terrain = new TerrainChoice(run.Folder.Write("ground.asc", Hills.Grid(heightM, 150)), antennaM) };
}
