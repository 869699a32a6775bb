using Ceibo.Station.Queries;
using Ceibo.Station.Tests.Support;
using static Ceibo.Station.Period;
using static Ceibo.Station.Tests.Support.Forest;

namespace Ceibo.Station.Tests.History;

public abstract class QueryTests(bool onPostgres) : StoreTests(onPostgres)
{
    [TestMethod]
    public void A_chart_shows_silence_and_a_reported_loss_as_gaps_but_not_one_missed_report()
    {
        using var bench = new Bench(Address);
        var minutes = Enumerable.Range(0, 100).Where(minute => minute is not (10 or (>= 30 and < 40) or 60));
        bench.Hear([.. Nodes, .. minutes.Select(minute => Reading(minute, Start + (minute * MinuteMs), minute))]);
        bench.Hear(Loss(200, Start + (60 * MinuteMs), Start + (60 * MinuteMs), 1));
        bench.Advance(2 * HourMs);

        var series = bench.Charts.Sensor(Hill, Ridge, "temperature", new Period(Start, Start + DayMs));

        Assert.AreEqual(("°C", 0L), (series.Unit, series.StepMs));
        CollectionAssert.AreEqual(
            new[] { (29L, 40L, "silent"), (59L, 61L, "lost"), (99L, 120L, "silent") },
            series.Gaps.Select(gap => ((gap.From - Start) / MinuteMs, (gap.To - Start) / MinuteMs, gap.Reason)).ToArray());
        Assert.AreEqual(2, series.Mean.Count(value => value is null));
        CollectionAssert.AreEqual(minutes.Select(minute => (double)minute).ToArray(), series.Mean.OfType<double>().ToArray());
    }

    [TestMethod]
    public void A_long_period_is_thinned_and_keeps_its_peak_and_its_gap()
    {
        using var bench = new Bench(Address);
        var halfHours = Enumerable.Range(0, 30 * 48).Where(half => half / 48 is not (10 or 11));
        bench.Hear(halfHours.Select(half => Reading(half, Start + (half * HourMs / 2), half == 777 ? 90 : 20)));
        bench.Advance(30 * DayMs);

        var series = bench.Charts.Sensor(Hill, Ridge, "temperature", new Period(Start, bench.Now), maxPoints: 150);

        Assert.AreEqual(6 * HourMs, series.StepMs);
        Assert.HasCount((28 * 4) + 1, series.Time);
        Assert.AreEqual(90, series.Max.Max());
        Assert.AreEqual(20 + (70 / 12.0), series.Mean.Max()!.Value, 1e-9);
        Assert.AreEqual(new Gap(Start + (10 * DayMs), Start + (12 * DayMs), Gap.Silent), series.Gaps.Single());
        Assert.IsEmpty(bench.Charts.Sensor(Hill, Creek, "temperature", All).Time);
    }

    [TestMethod]
    public void A_link_has_its_expected_power_beside_the_measured_in_detail_and_by_the_hour()
    {
        using var bench = new Bench(Address);
        bench.Hear([.. Nodes, .. Enumerable.Range(0, 500).Select(half => Link(Start + (half * HourMs / 2), half % 2 == 0 ? -70 : -74))]);
        bench.Advance(250 * HourMs);

        var detail = bench.Charts.Link(Hill, Ridge, Coordinator, new Period(Start, Start + HourMs));
        var hourly = bench.Charts.Link(Hill, Ridge, Coordinator, new Period(Start, bench.Now), maxPoints: 300);

        CollectionAssert.AreEqual(new double?[] { -70, -74, -80, -80 }, (double?[])[.. detail.Mean, .. detail.Expected!]);
        CollectionAssert.AreEqual(
            new double?[] { 250, -72, -74, -70, -80, 200 },
            new[] { hourly.Time.Length, hourly.Mean[9], hourly.Min[9], hourly.Max[9], hourly.Expected![9], hourly.Lqi![9] });
        Assert.AreEqual(new LinkEntry(Ridge, Coordinator, "Peña Alta", "Base"), bench.Charts.Catalog(Hill).Links.Single());
        Assert.Contains(new SensorEntry(Ridge, "Peña Alta", "humidity", "%"), bench.Charts.Catalog(Hill).Sensors);
    }

    [TestMethod]
    public void A_survey_has_the_links_of_its_period_and_the_pairs_that_were_not_heard()
    {
        using var bench = new Bench(Address);
        bench.Hear(
            [
                .. Nodes, Link(Start, -70), Link(Start + HourMs, -74), Link(Start + DayMs, -90),
                ($"links/{Creek}/{Coordinator}", """{"lqi":99}"""),
            ]);

        var links = new LinkSurvey(bench.Store).Measure(new Period(Start, Start + DayMs));

        Assert.HasCount(6, links);
        var measured = links.Single(link => link.Samples > 0);
        CollectionAssert.AreEqual(
            new double?[] { 2, -72, Math.Sqrt(8), 157, -96 },
            new[] { measured.Samples, measured.MeanDbm, measured.SigmaDb, measured.DistanceM, measured.SensitivityDbm });
        Assert.AreEqual(99, links.Single(link => link.Heard && link.Samples == 0).Lqi);
        var unheard = links.Single(link => (link.From.Address, link.To.Address) == (Coordinator, Creek));
        Assert.IsFalse(unheard.Heard);
        Assert.AreEqual(110.6, unheard.DistanceM!.Value, 0.1);
    }
}

[TestClass]
public sealed class QueryTestsOnSqlite() : QueryTests(onPostgres: false);

[TestClass]
public sealed class QueryTestsOnPostgres() : QueryTests(onPostgres: true);
