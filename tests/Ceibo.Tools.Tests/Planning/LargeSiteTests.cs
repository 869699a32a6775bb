using Ceibo.Common;
using Ceibo.Planning;
using Ceibo.Planning.Audit;
using Ceibo.Planning.Input;
using Ceibo.TestSupport;
using NetTopologySuite.Geometries;

namespace Ceibo.Tools.Tests.Planning;

[TestClass]
public sealed class LargeSiteTests
{
    [TestMethod]
    public void Twenty_thousand_nodes_are_audited()
    {
        var report = Auditor.Audit([Sites.Coordinator, .. Grid(200, 100, spacingM: 60).Skip(1)], new RadioLimits(), area: null);

        Assert.HasCount((199 * 100) + (200 * 99), report.Links);
        Assert.AreEqual((298, 60), (report.Devices[^1].Hops, Math.Round(report.Devices[^1].NearestM!.Value)));
        Assert.AreEqual(20_000 - (12 * 13 / 2), report.Faults.Count(fault => fault.EndsWith("the limit is 11.", StringComparison.Ordinal)));
    }

    [TestMethod]
    public void Thousands_of_nodes_in_one_clearing_are_refused_with_the_limit()
    {
        Device[] heap = [.. Grid(50, 30, spacingM: 0.5)];

        Assert.Contains(
            "1,000,000 pairs", Assert.ThrowsExactly<InputException>(() => Auditor.Audit(heap, new RadioLimits(), area: null)).Message);
    }

    [TestMethod]
    public void The_auditor_s_short_cuts_change_no_figure()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 20; trial++)
        {
            Device[] devices =
            [
                Sites.Coordinator,
                .. Enumerable.Range(1, 39).Select(index => Sites.Router($"{index}", random.Next(-200, 200), random.Next(-120, 120))),
            ];

            var report = Auditor.Audit(devices, new RadioLimits(), area: null);

            var afterFailures = Enumerable.Range(1, 39)
                .Select(failed => new Routes(devices, report.Links.Where(link => link.From != failed && link.To != failed)).Hops)
                .ToList();
            foreach (var (index, audited) in report.Devices.Index())
            {
                var distancesM = devices.Where(other => other != audited.Device)
                    .Select(other => audited.Device.Position.DistanceM(other.Position))
                    .ToList();
                var hops = afterFailures.Where((_, failed) => failed + 1 != index).Select(all => all[index]).ToList();
                Assert.AreEqual(distancesM.Min(), audited.NearestM);
                Assert.AreEqual(
                    distancesM.Count(distanceM => distanceM <= 75), report.Links.Count(link => link.From == index || link.To == index));
                Assert.AreEqual(hops.Contains(null) ? null : hops.Max(), audited.WorstHops);
            }
        }
    }

    [TestMethod]
    public void An_outline_with_more_corners_than_a_plan_needs_is_thinned_and_routers_stay_inside_the_original()
    {
        var corners = Enumerable.Range(0, 50_000).Select(index => Math.Tau * index / 50_000)
            .Select(angle => (Angle: angle, RadiusM: 150 + (20 * Math.Sin(5 * angle)) + (0.2 * Math.Sin(900 * angle))))
            .Select(corner => Sites.At(corner.RadiusM * Math.Cos(corner.Angle), corner.RadiusM * Math.Sin(corner.Angle)))
            .Select(point => new Coordinate(point.Lon, point.Lat)).ToList();
        var original = new Polygon(new LinearRing([.. corners, corners[0]]));
        List<string> notes = [];

        var outline = Outline.Of(original, "traced.kml", notes);
        var plan = Planner.Plan(
            new PlanRequest(outline.Area, [Sites.Coordinator], new RadioLimits()) { OutlineErrorM = outline.ErrorM, Effort = 0.02 });

        Assert.MatchesRegex(@"has 50,001 corners.* at most 0\.\d+ m", notes.Single());
        Assert.IsLessThanOrEqualTo(20_000, outline.Area.NumPoints);
        Assert.AreEqual(1, outline.Area.Area / original.Area, 1e-4);
        Assert.IsTrue(plan.Devices.All(audited => original.Contains(new Point(audited.Device.Position.Lon, audited.Device.Position.Lat))));
    }

    private static IEnumerable<Device> Grid(int columns, int rows, double spacingM) => Enumerable.Range(0, columns * rows)
        .Select(index => Sites.Router($"{index}", index % columns * spacingM, index / columns * spacingM));
}
