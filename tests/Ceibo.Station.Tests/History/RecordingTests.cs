using Ceibo.Common;
using Ceibo.Station.Export;
using Ceibo.Station.Recording;
using Ceibo.Station.Storage;
using Ceibo.Station.Tests.Support;
using static Ceibo.Station.Tests.Support.Forest;

namespace Ceibo.Station.Tests.History;

public abstract class RecordingTests(bool onPostgres) : StoreTests(onPostgres)
{
    [TestMethod]
    public async Task Each_kind_of_event_is_stored_once_through_copies_and_a_restart()
    {
        (string, string)[] events =
        [
            Reading(1, Start), Fire(2, Start), Loss(3, Start, Start + 1, 4), RangeResult(4, Start), Link(Start, -70),
        ];
        using (var first = new Bench(Address))
        {
            Assert.AreEqual(new Tally(Stored: 4, Copies: 4, Unusable: 0), first.Hear([.. events, .. events]));
        }

        using var bench = new Bench(Address);
        Assert.AreEqual(new Tally(Stored: 0, Copies: 4, Unusable: 0), bench.Hear(events));

        // A gateway scales a sample as it sends it, so a copy that follows a change of config has other values.
        Assert.AreEqual(1, bench.Hear(Reading(1, Start, temperature: 70.7)).Copies);
        Assert.HasCount(2, await bench.ExportAsync(ExportKind.Readings));
        Assert.AreEqual("1", (await bench.ExportAsync(ExportKind.Hours))[0]["readings"]);
        foreach (var kind in new[] { ExportKind.Alarms, ExportKind.Losses, ExportKind.RangeTests, ExportKind.Links })
        {
            Assert.HasCount(1, await bench.ExportAsync(kind), $"{kind}");
        }
    }

    [TestMethod]
    public async Task A_wiped_gateway_that_repeats_its_boot_and_seq_loses_nothing()
    {
        using var bench = new Bench(Address);
        bench.Hear(Reading(1, Start, 20), Fire(2, Start), Reading(3, null, 30));
        bench.Advance(Period.HourMs);

        Assert.AreEqual(2, bench.Hear(Reading(1, bench.Now, 20), Fire(2, bench.Now)).Stored);
        Assert.AreEqual(1, bench.Hear(Reading(3, null, 31)).Stored);
        Assert.AreEqual(0, bench.Hear(Reading(3, null, 30)).Stored);

        // With no time and the same values, only the gateway's own word tells the new event from a copy.
        bench.Hear(("health", """{"boot":1,"uptime_s":20,"restart_reason":"first_start"}"""));
        Assert.AreEqual(1, bench.Hear(Reading(3, null, 30)).Stored);
        Assert.AreEqual(0, bench.Hear(Reading(3, null, 30)).Stored);
        Assert.HasCount(5, await bench.ExportAsync(new ExportQuery(ExportKind.Readings) { Sensor = "temperature" }));
        Assert.HasCount(2, bench.AllAlarms);
    }

    [TestMethod]
    public async Task A_copy_that_has_gained_a_time_is_still_a_copy_and_an_unknown_time_is_exported_empty()
    {
        using var bench = new Bench(Address);
        bench.Hear(Reading(1, null), Fire(2, null));
        bench.Advance(Period.MinuteMs);

        Assert.AreEqual(new Tally(0, 2, 0), bench.Hear(Reading(1, Start - 5000), Fire(2, Start - 4000)));
        Assert.AreEqual("", (await bench.ExportAsync(ExportKind.Readings))[0]["time"]);
    }

    [TestMethod]
    public async Task No_payload_keeps_the_rest_of_its_batch_from_being_stored()
    {
        using var bench = new Bench(Address);
        var reading = $"nodes/{Ridge}/reading";
        var tally = bench.Hear(
            (reading, "[red]"),
            (reading, """{"seq":1}"""),
            (reading, """{"boot":1,"seq":2,"text":"\ud800"}"""),
            ("nodes/xyz/reading", Reading(3, Start).Json),
            (reading, """{"boot":1,"seq":4,"time":"9999-12-31T23:59:59Z","values":{"a\u0000":1,"b":1e308,"c":1e999,"d":"x","e":5e-324}}"""),
            (reading, """{"boot":1,"seq":5,"values":{"b":1e308}}"""),
            ("alarms",
                ToJson(new
                {
                    boot = 1,
                    seq = 6,
                    id = new string('x', 9000),
                    kind = "\0",
                    severity = 3,
                    lat = 200,
                    evidence = new { a = "\0" },
                })),
            ($"nodes/{Ridge}/info", """{"name":"a\u0000b","units":{"t":7},"lat":"north"}"""),
            ($"links/{Ridge}/{Creek}", """{"rssi_dbm":-1e99,"lqi":99999999999}"""),
            ("health", """{"restart_reason":"first_start","uptime_s":9223372036854775807}"""),
            ("alarms/active", """{"alarms":[1,{"id":7}]}"""),
            Reading(7, Start));
        await bench.RunAsync(seconds: 5, stepS: 5);

        Assert.AreEqual(new Tally(Stored: 4, Copies: 0, Unusable: 4), tally);
        Assert.HasCount(4, await bench.ExportAsync(ExportKind.Readings));
    }

    [TestMethod]
    public async Task A_batch_that_fails_leaves_nothing_and_is_stored_whole_when_it_is_tried_again()
    {
        using var bench = new Bench(Address);
        (string, string)[] batch = [Fire(1, Start), Reading(2, Start)];
        bench.Store.Write(sql => sql.Execute("ALTER TABLE sensor_hours RENAME TO away"));

        Assert.ThrowsExactly<FailureException>(() => bench.Hear(batch));
        Assert.IsEmpty(bench.AllAlarms);

        bench.Store.Write(sql => sql.Execute("ALTER TABLE away RENAME TO sensor_hours"));
        bench.Hear(Reading(3, Start + 1, node: Creek));
        Assert.AreEqual(2, bench.Hear(batch).Stored);
        CollectionAssert.AreEqual(
            new[] { Ridge, Ridge, Creek, Creek }, (await bench.ExportAsync(ExportKind.Readings)).ConvertAll(row => row["node"]));
    }

    [TestMethod]
    public async Task A_link_that_is_sent_again_adds_a_sample_only_for_what_is_new()
    {
        using var bench = new Bench(Address);
        bench.Hear(Link(Start, -70, lqi: 200));
        bench.Advance(Period.MinuteMs);
        bench.HearRetained(Link(Start, -70, lqi: 200));
        bench.Hear(Link(Start, -70, lqi: 150), ($"links/{Creek}/{Ridge}", ""));

        var rows = await bench.ExportAsync(ExportKind.Links);
        CollectionAssert.AreEqual(new[] { "-70 200", " 150" }, rows.ConvertAll(row => $"{row["rssi_dbm"]} {row["lqi"]}"));
    }

    [TestMethod]
    public async Task Retention_deletes_old_detail_keeps_its_summaries_and_later_deletes_what_is_over()
    {
        using var bench = new Bench(Address);
        bench.Hear(Reading(1, Start, 10), Reading(2, Start + 1000, 30), Link(Start, -70), Fire(3, Start), Fire(4, Start + 1, "cleared"));
        bench.Hear(Fire(5, Start, node: Creek), State("offline", Ridge), State("online", Ridge));
        bench.Advance(10 * Period.DayMs);
        bench.Hear(Reading(6, bench.Now));

        Apply(new Retention(DetailDays: 5));
        Assert.AreEqual("6", (await bench.ExportAsync(ExportKind.Readings)).Select(row => row["seq"]).Distinct().Single());
        Assert.IsEmpty(await bench.ExportAsync(ExportKind.Links));
        var series = bench.Charts.Sensor(Hill, Ridge, "temperature", new Period(Start, Start + Period.DayMs));
        Assert.AreEqual(
            (Period.HourMs, 20, 10, 30), (series.StepMs, series.Mean.Single()!.Value, series.Min[0]!.Value, series.Max[0]!.Value));
        Assert.HasCount(2, bench.AllAlarms);

        Apply(new Retention(SummaryDays: 5));
        Assert.HasCount(2, await bench.ExportAsync(ExportKind.Hours));
        Assert.AreEqual(Creek, bench.AllAlarms.Single().Subject);
        Assert.AreEqual("online", (await bench.ExportAsync(ExportKind.Availability)).Single()["state"]);

        Apply(new Retention(MaxBytes: 1));
        Assert.IsEmpty(await bench.ExportAsync(ExportKind.Readings));

        void Apply(Retention retention)
        {
            for (var rounds = 0; retention.DeleteSome(bench.Store, bench.Now); rounds++)
            {
                Assert.IsLessThan(10, rounds);
            }
        }
    }
}

[TestClass]
public sealed class RecordingTestsOnSqlite() : RecordingTests(onPostgres: false);

[TestClass]
public sealed class RecordingTestsOnPostgres() : RecordingTests(onPostgres: true);
