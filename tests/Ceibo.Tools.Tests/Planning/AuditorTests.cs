using Ceibo.Planning;
using Ceibo.Planning.Audit;
using Ceibo.Planning.Input;
using Ceibo.TestSupport;

namespace Ceibo.Tools.Tests.Planning;

[TestClass]
public sealed class AuditorTests
{
    [TestMethod]
    public void The_study_s_five_nodes_reach_4_26_ha_and_survive_any_failure()
    {
        var file = SiteFile.Read(Path.Combine(Repository.Root, "examples/prosperina.json"));

        var report = Auditor.Audit(file.Devices, file.Limits!, area: null, file.MeasuredM);

        Assert.IsTrue(report.Passed);
        Assert.AreEqual(42_600, report.ReachedM2, 50);
        Assert.AreEqual("0 1 1 1 2", string.Join(' ', report.Devices.Select(device => device.Hops)));
        var link = report.Links.Single(link => link is { From: 0, To: 1 });
        Assert.AreEqual(56.82, link.DistanceM);
        Assert.AreEqual(-86.078468, link.ExpectedDbm, 1e-4);
        Assert.AreEqual(9.921532, link.MarginDb, 1e-4);
    }

    [TestMethod]
    public void Every_relay_of_a_chain_is_a_single_point_of_failure()
    {
        var report = Audit(Sites.Router("A", 70, 0), Sites.Router("B", 140, 0), Sites.Router("C", 210, 0));

        Assert.AreEqual("|2 3|3|", string.Join('|', report.Devices.Select(device => string.Join(' ', device.Dependants))));
        Assert.AreEqual("A is a single point of failure: without it there is no route within 11 hops for B, C.", report.Faults[0]);
    }

    [TestMethod]
    [DataRow(13, true)]
    [DataRow(14, false)]
    public void A_ring_passes_only_while_the_long_way_round_is_at_most_eleven_hops(int devices, bool passes)
    {
        var radiusM = 70 * devices / Math.Tau;
        var ring = Enumerable.Range(1, devices - 1).Select(index => index * Math.Tau / devices)
            .Select(angle => Sites.Router($"{angle}", radiusM * (Math.Cos(angle) - 1), radiusM * Math.Sin(angle)));

        var report = Audit([.. ring]);

        Assert.AreEqual(passes, report.Passed);
        Assert.AreEqual(devices - 2, report.Devices.Max(device => device.WorstHops));
    }

    [TestMethod]
    public void A_router_without_a_route_covers_nothing()
    {
        var report = Auditor.Audit([Sites.Coordinator, Sites.Router("Stray", 75.1, 0)], new RadioLimits(), Sites.Area(Sites.Square(300)));

        Assert.AreEqual(Math.PI * 75 * 75 / (300 * 300), report.Coverage!.Share, 1e-4);
        Assert.StartsWith("Only 19.63% of the area", report.Faults[0]);
        Assert.StartsWith("Stray has no route", report.Faults[1]);
    }

    [TestMethod]
    [DataRow(75, null)]
    [DataRow(120, "Links of at most 91 m")]
    [DataRow(150, "below the radio's sensitivity")]
    public void A_link_with_little_or_no_margin_gets_a_warning(double distanceM, string? warning)
    {
        var report = Auditor.Audit(
            [Sites.Coordinator, Sites.Router("Far", distanceM - 1, 0)], new RadioLimits { LinkMaxM = distanceM }, area: null);

        Assert.HasCount(warning is null ? 0 : 1, report.Warnings);
        Assert.Contains(warning ?? "", string.Concat(report.Warnings));
    }

    private static AuditReport Audit(params Device[] routers) =>
        Auditor.Audit([Sites.Coordinator, .. routers], new RadioLimits(), area: null);
}
