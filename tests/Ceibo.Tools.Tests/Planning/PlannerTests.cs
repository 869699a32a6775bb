using Ceibo.Common;
using Ceibo.Planning;
using Ceibo.Planning.Audit;
using Ceibo.Planning.Input;
using Ceibo.Planning.Search;
using Ceibo.Propagation;
using Ceibo.TestSupport;
using NetTopologySuite.Geometries;
using static Ceibo.Tools.Tests.Planning.PlanCheck;

namespace Ceibo.Tools.Tests.Planning;

[TestClass]
public sealed class PlannerTests
{
    private const double Hasty = 0.02;

    [TestMethod]
    public void The_study_s_area_takes_at_most_33_devices_where_the_study_took_42()
    {
        var area = SiteFile.Read(Path.Combine(Repository.Root, "examples/square-25ha.geojson")).ToOutline().Area;

        var plan = PlanAndVerify(new PlanRequest(area, [Sites.Coordinator], new RadioLimits()) { Effort = 0.1 });

        Assert.IsLessThanOrEqualTo(33, plan.Devices.Count);
        Assert.IsGreaterThanOrEqualTo(42, plan.Devices.Min(device => device.NearestM!.Value));
    }

    [TestMethod]
    [DataRow(Sites.Ell, 33, DisplayName = "an L")]
    [DataRow(Sites.Horseshoe, 36, DisplayName = "a horseshoe")]
    [DataRow(Sites.Lake, 42, 0.25, DisplayName = "around a lake")]
    [DataRow("POLYGON((-300 -10, 300 -10, 300 10, -300 10, -300 -10))", 15, DisplayName = "a trail")]
    [DataRow("POLYGON((40 -90, 240 -90, 240 90, 40 90, 40 -90))", 9, DisplayName = "the coordinator outside")]
    [DataRow(
        "MULTIPOLYGON(((-90 -90, 90 -90, 90 90, -90 90, -90 -90)), ((140 -90, 320 -90, 320 90, 140 90, 140 -90)))",
        13,
        DisplayName = "both banks of a river")]
    [DataRow("POLYGON((-9 -9, 9 -9, 9 9, -9 9, -9 -9))", 1, DisplayName = "a garden")]
    public void An_area_of_any_shape_gets_a_sound_and_lean_plan(string area, int mostDevices, double effort = Hasty)
    {
        Assert.IsLessThanOrEqualTo(mostDevices, PlanAndVerify(Sites.Request(area) with { Effort = effort }).Devices.Count);
    }

    [TestMethod]
    [DataRow(40, 75)]
    [DataRow(150, 30)]
    public void Links_and_reach_may_differ(double linkMaxM, double reachM)
    {
        PlanAndVerify(
            Sites.Request(Sites.Square(260)) with { Limits = new RadioLimits { LinkMaxM = linkMaxM, ReachM = reachM }, Effort = Hasty });
    }

    [TestMethod]
    public void A_large_layout_is_thinned_and_stays_sound()
    {
        var request = Sites.Request(Sites.Square(900)) with { Effort = 0.1 };
        List<int> counts = [];

        var plan = PlanAndVerify(request, (devices, _) => counts.Add(devices));

        Assert.IsGreaterThan(100, counts[0]);
        Assert.IsLessThan(0.9 * counts[0], plan.Devices.Count);
    }

    [TestMethod]
    public void An_area_that_needs_just_one_router_gets_it()
    {
        Assert.HasCount(2, PlanAndVerify(Sites.Request("POLYGON((-40 -20, 110 -20, 110 20, -40 20, -40 -20))")).Devices);
    }

    [TestMethod]
    public void The_search_s_quick_measures_of_uncovered_ground_agree_with_an_overlay()
    {
        var (random, problem) = (new Random(1), new Frame(Sites.Request(Sites.Lake)).Problem);
        Spot Anywhere() => new(random.Next(-330, 330) + random.NextDouble(), random.Next(-330, 330) + random.NextDouble());
        var spots = Enumerable.Range(0, 20).Select(_ => Anywhere()).ToArray();
        var grid = new CoverageGrid(problem, wantedCellM: 2);
        grid.Reset(spots);
        for (var move = 0; move < 60; move++)
        {
            var from = spots[move % spots.Length];
            var to = spots[move % spots.Length] = move % 3 == 0 ? Anywhere() : new Spot(from.X + random.Next(-9, 9), from.Y + 3.3);
            var expectedM2 = grid.UncoveredM2 + grid.LossM2(from, to);
            grid.Move(from, to);

            Assert.AreEqual(expectedM2, grid.UncoveredM2);
        }

        var exactM2 = problem.Gaps(spots, problem.Area).Area;
        Assert.AreEqual(exactM2, grid.UncoveredM2, 0.01 * exactM2);
        Assert.AreEqual(exactM2, problem.UncoveredM2(spots), 0.003 * exactM2);
    }

    [TestMethod]
    public void A_site_far_from_the_equator_is_planned_in_true_metres()
    {
        var area = new GeometryFactory().ToGeometry(new Envelope(24.995, 25.005, 68.9985, 69.0015));

        PlanAndVerify(
            new PlanRequest(area, [Sites.Coordinator with { Position = new GeoPoint(69, 25) }], new RadioLimits()) { Effort = Hasty });
    }

    [TestMethod]
    public void Installed_routers_stay_where_they_are_and_keep_their_names()
    {
        Device[] installed = [Sites.Router("Router 1", 140, 140), Sites.Router("Ceibo viejo", -170, 0), Sites.Router("Twin", -170, 0)];

        var plan = PlanAndVerify(Sites.Request(Sites.Square(300), installed) with { Effort = Hasty });

        var devices = plan.Devices.Select(audited => audited.Device).ToList();
        CollectionAssert.AreEqual(installed, devices[1..4]);
        CollectionAssert.AllItemsAreUnique(devices.ConvertAll(device => device.Name));
    }

    [TestMethod]
    public void Each_router_can_join_through_one_with_a_lower_number()
    {
        var plan = Planner.Plan(Sites.Request(Sites.Ell) with { Effort = Hasty });

        CollectionAssert.IsSubsetOf(Enumerable.Range(1, plan.Devices.Count - 1).ToList(), plan.Links.Select(link => link.To).ToList());
    }

    [TestMethod]
    public void The_seed_alone_decides_the_plan()
    {
        static string Positions(int seed) =>
            string.Join(
                ' ',
                Planner.Plan(Sites.Request(Sites.Square(300)) with { Seed = seed, Effort = Hasty }).Devices.Select(device =>
                    Units.Position(device.Device.Position)));

        Assert.AreEqual(Positions(7), Positions(7));
        Assert.AreNotEqual(Positions(7), Positions(8));
    }

    [TestMethod]
    public void The_search_reports_progress_and_stops_when_asked()
    {
        using var stop = new CancellationTokenSource();
        List<int> counts = [];
        void Hear(int devices, double done)
        {
            counts.Add(devices);
            if (counts.Count == 2)
            {
                stop.Cancel();
            }
        }

        Assert.Throws<OperationCanceledException>(() => Planner.Plan(Sites.Request(Sites.Lake), Hear, stop.Token));
        Assert.HasCount(2, counts);
        Assert.IsLessThan(counts[0], counts[1]);
    }

    [TestMethod]
    [DataRow(
        "POLYGON((-798 -798, 798 -798, 798 798, -798 798, -798 -798))",
        "too large for one coordinator.*about 2 gateways",
        DisplayName = "ten times the study's area")]
    [DataRow(
        "POLYGON((-2e4 -2e4, 2e4 -2e4, 2e4 2e4, -2e4 2e4, -2e4 -2e4))",
        @"too large for one coordinator.*about 7\d\d gateways",
        DisplayName = "a province")]
    [DataRow(
        "POLYGON((0 0, 1000 0, 1000 400, 0 400, 0 0))",
        "One gateway is enough if it stands near -2.15",
        DisplayName = "the coordinator in a corner")]
    [DataRow(
        "MULTIPOLYGON(((-90 -90, 90 -90, 90 90, -90 90, -90 -90)), ((300 -90, 480 -90, 480 90, 300 90, 300 -90)))",
        "across a gap.*2 gateways",
        DisplayName = "a wide river")]
    public void An_area_without_a_plan_gets_the_reason_and_the_number_of_gateways(string area, string reason)
    {
        Assert.MatchesRegex(reason, Assert.ThrowsExactly<FailureException>(() => Planner.Plan(Sites.Request(area))).Message);
    }

    [TestMethod]
    public void An_area_at_the_very_edge_of_the_hop_limit_is_refused_instead_of_searched_without_end()
    {
        var request = Sites.Request(new Point(0, 0).Buffer(900, quadrantSegments: 16).AsText());

        Assert.Contains("at least 2 gateways", Assert.ThrowsExactly<FailureException>(() => Planner.Plan(request)).Message);
    }

    [TestMethod]
    public void An_installed_router_out_of_reach_is_named()
    {
        var request = Sites.Request(Sites.Square(300), Sites.Router("Stray", 400, 0));

        Assert.Contains("'Stray' cannot be reached", Assert.ThrowsExactly<FailureException>(() => Planner.Plan(request)).Message);
    }

    [TestMethod]
    [DataRow(-79.976367, -2.152275)]
    [DataRow(2.152275, 79.976367)]
    public void Swapped_coordinates_or_lost_signs_get_the_right_position_suggested(double lat, double lon)
    {
        var request = Sites.Request(Sites.Ell) with { Fixed = [Sites.Coordinator with { Position = new GeoPoint(lat, lon) }] };

        Assert.Contains("Did you mean -2.152275,-79.976367?", Assert.ThrowsExactly<InputException>(() => Planner.Plan(request)).Message);
    }

    [TestMethod]
    public void The_search_s_quick_redundancy_check_agrees_with_the_auditor_on_random_layouts()
    {
        var random = new Random(1);
        var sound = 0;
        for (var trial = 0; trial < 300; trial++)
        {
            // Rings of 12 to 24 devices straddle the hop limit, and their scatter breaks some links and adds others.
            var count = random.Next(12, 25);
            var radiusM = count * random.Next(28, 62) / Math.Tau;
            var devices = Enumerable.Range(0, count)
                .Select(
                    index => Sites.Router(
                        $"{index}",
                        (radiusM * Math.Cos(index * Math.Tau / count)) + random.Next(20),
                        (radiusM * Math.Sin(index * Math.Tau / count)) + random.Next(20)))
                .ToList();
            var audit = Auditor.Audit(devices, new RadioLimits(), area: null);
            var backbone = new Backbone(new Spot[count], []);
            audit.Links.ToList().ForEach(link => backbone.Link(link.From, link.To));

            Assert.AreEqual(audit.Passed, new Redundancy(backbone).Holds(), $"Trial {trial}");
            sound += audit.Passed ? 1 : 0;
        }

        Assert.IsInRange(50, 250, sound);
    }
}
