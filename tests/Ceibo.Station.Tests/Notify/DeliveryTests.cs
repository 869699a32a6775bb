using System.Text.Json.Nodes;
using Ceibo.Station.Notify;
using Ceibo.Station.Notify.Channels;
using Ceibo.Station.Tests.Support;
using static Ceibo.Station.Tests.Support.Forest;

namespace Ceibo.Station.Tests.Notify;

public abstract class DeliveryTests(bool onPostgres) : StoreTests(onPostgres)
{
    private const string Raised = "CRITICAL: fire at Peña Alta";
    private const string Cleared = "CLEARED: fire at Peña Alta";

    private readonly Inbox rangers = new();
    private readonly Inbox office = new();

    private protected NotifyFile File => new(
        [To("rangers", rangers), To("office", office)],
        [
            new Route("warning", AfterS: 0, ["rangers"]), new Route("critical", AfterS: 0, ["rangers"]),
            new Route("critical", 600, ["office"]),
        ]);

    [TestMethod]
    public async Task Each_raising_and_clearing_is_told_once_and_in_order_to_the_routes_of_its_severity()
    {
        using var bench = Open();
        bench.Hear(
            Fire(1, Start), Fire(1, Start), Alarm(2, Start, "no_redundancy", "info", Creek), Fire(3, Start, "cleared"), Fire(4, Start));
        await bench.RunAsync();
        bench.Hear(Fire(5, Start, "cleared"));
        await bench.RunAsync(seconds: 900, stepS: 300);

        CollectionAssert.AreEqual(new[] { Raised, Cleared, Raised, Cleared }, rangers.Subjects);
        Assert.IsEmpty(office.Sent);
    }

    [TestMethod]
    public async Task An_alarm_escalates_across_a_restart_unless_it_is_acknowledged()
    {
        using (var first = Open())
        {
            first.Hear(Fire(1, Start), Fire(2, Start, node: Creek));
            await first.RunAsync();
            first.Alarms.Acknowledge(Hill, $"fire:{Creek}", "ranger", null);
        }

        using var bench = Open();
        await bench.RunAsync(seconds: 599, stepS: 599);
        Assert.IsEmpty(office.Sent);
        await bench.RunAsync(seconds: 1);
        bench.Hear(Fire(3, bench.Now, "cleared"), Fire(4, bench.Now, "cleared", Creek));
        await bench.RunAsync();

        CollectionAssert.AreEqual(new[] { Raised, Cleared }, office.Subjects);
        Assert.Contains("Nobody has acknowledged it in 10 min.", office.Sent[0].Text);
        Assert.HasCount(4, rangers.Sent);
    }

    [TestMethod]
    public async Task A_failed_delivery_is_retried_within_seconds_shows_on_its_channel_and_outlives_a_restart()
    {
        var keys = new List<string>();
        rangers.Answer = notice =>
        {
            keys.Add(notice.Key);
            return Task.FromResult(Outcome.Failure("No route to host."));
        };
        using (var first = Open())
        {
            first.Hear(Fire(1, Start));
            await first.RunAsync(seconds: 2);
            Assert.HasCount(2, keys);
            await first.RunAsync(seconds: 6);
            Assert.AreEqual(
                new ChannelHealth("rangers", "inbox", 3, Start, "No route to host.", null, Waiting: 1), first.Notifier.Channels[0]);
        }

        rangers.Answer = _ => Task.FromResult(Outcome.Success);
        using var bench = Open();
        Assert.IsTrue(bench.Notifier.Channels[0].Failing);
        await bench.RunAsync(seconds: 300, stepS: 150);

        Assert.AreEqual("CRITICAL (late): fire at Peña Alta", rangers.Subjects.Single());
        Assert.AreEqual(keys.Distinct().Single(), rangers.Sent[0].Key);
        Assert.IsFalse(bench.Notifier.Channels[0].Failing);
    }

    [TestMethod]
    public async Task A_send_that_a_stop_cut_short_goes_at_once_after_the_restart()
    {
        var started = new TaskCompletionSource();
        rangers.Answer = _ =>
        {
            started.SetResult();
            return new TaskCompletionSource<Outcome>().Task;
        };
        using (var first = Open())
        {
            first.Hear(Fire(1, Start));
            first.Round();
            await started.Task;
        }

        rangers.Answer = _ => Task.FromResult(Outcome.Success);
        using var bench = Open();
        await bench.RunAsync();

        Assert.AreEqual(Raised, rangers.Subjects.Single());
    }

    [TestMethod]
    public async Task A_storm_becomes_a_few_digests_that_name_every_alarm()
    {
        using var bench = Open();
        for (var second = 0; second < 120; second += 2)
        {
            bench.Hear(Enumerable.Range(second * 2, 4).Select(seq => Alarm(seq, bench.Now, "node_offline", "warning", $"{seq:X16}")));
            await bench.RunAsync(seconds: 2, stepS: 2);
        }

        await bench.RunAsync(seconds: 300, stepS: 100);

        var told = rangers.Sent.SelectMany(notice => notice.Fields["alarms"]?.AsArray().AsEnumerable() ?? [notice.Fields]);
        CollectionAssert.AreEquivalent(
            bench.AllAlarms.Select(alarm => alarm.Id).ToArray(), told.Select(alarm => (string)alarm!["id"]!).ToArray());
        Assert.IsInRange(2, 20, rangers.Sent.Count);
        Assert.IsLessThanOrEqualTo(4096, rangers.Sent.Max(notice => notice.Text.Length));
    }

    [TestMethod]
    public async Task A_fire_goes_at_once_while_a_storm_of_every_severity_hangs_in_the_same_channel()
    {
        using var bench = Open();
        var hanging = new TaskCompletionSource<Outcome>();
        rangers.Answer = notice => (string?)notice.Fields["kind"] == "fire" ? Task.FromResult(Outcome.Success) : hanging.Task;
        bench.Hear(
            Enumerable.Range(0, 100).Select(seq => Alarm(seq, Start, "node_offline", seq % 2 == 0 ? "warning" : "critical", $"{seq:X16}")));
        var storm = bench.Round();

        bench.Hear(Fire(101, Start));
        await bench.RunAsync();

        Assert.AreEqual(Raised, rangers.Subjects.Single());
        hanging.SetResult(Outcome.Success);
        await Task.WhenAll(storm);
        Assert.HasCount(3, rangers.Sent);
    }

    [TestMethod]
    public async Task A_shelved_alarm_tells_nobody_until_the_time_is_up_and_then_only_if_it_is_still_raised()
    {
        using var bench = Open();
        bench.Hear(Fire(1, Start));
        await bench.RunAsync();
        bench.Alarms.Shelve(Hill, $"fire:{Ridge}", TimeSpan.FromHours(1), "chief", null);
        await bench.RunAsync(seconds: 900, stepS: 900);
        bench.Hear(Fire(2, bench.Now, "cleared"), Fire(3, bench.Now), Fire(4, bench.Now, "cleared"), Fire(5, bench.Now));
        await bench.RunAsync(seconds: 2699, stepS: 2699);
        CollectionAssert.AreEqual(new[] { Raised, Cleared }, rangers.Subjects);
        Assert.IsEmpty(office.Sent);

        await bench.RunAsync(seconds: 1);

        CollectionAssert.AreEqual(new[] { Raised, Cleared, "CRITICAL (late): fire at Peña Alta" }, rangers.Subjects);
        Assert.HasCount(1, office.Sent);
    }

    [TestMethod]
    public async Task An_alarm_that_changes_its_severity_is_told_again_and_clears_once_for_all_who_heard_of_it()
    {
        using var bench = Open();
        bench.Hear(Alarm(1, Start, "node_offline", "critical", Creek));
        await bench.RunAsync(seconds: 600, stepS: 600);
        bench.Hear(Alarm(2, bench.Now, "node_offline", "warning", Creek));
        await bench.RunAsync();
        bench.Hear(Alarm(3, bench.Now, "node_offline", "warning", Creek, "cleared"));
        await bench.RunAsync();

        CollectionAssert.AreEqual(
            new[] { "CRITICAL", "WARNING", "CLEARED" }, Array.ConvertAll(rangers.Subjects, subject => subject.Split(':')[0]));
        CollectionAssert.AreEqual(new[] { "CRITICAL", "CLEARED" }, Array.ConvertAll(office.Subjects, subject => subject.Split(':')[0]));
    }

    [TestMethod]
    public async Task A_new_channel_hears_of_what_is_still_raised_and_not_of_the_past()
    {
        using (var before = new Bench(Address))
        {
            before.Hear([.. Nodes, Fire(1, Start, node: Creek), Fire(2, Start, "cleared", Creek), Fire(3, Start)]);
        }

        using var bench = Open();
        await bench.RunAsync();

        Assert.AreEqual(Raised, rangers.Subjects.Single());
    }

    [TestMethod]
    public async Task A_message_has_the_contracts_fields_and_the_last_readings_with_the_evidence_in_their_place()
    {
        using var bench = Open();
        bench.Hear(Reading(1, Start - 60_000, temperature: 30), Fire(2, Start));
        await bench.RunAsync();

        var fields = rangers.Sent.Single().Fields;
        var expected = JsonNode.Parse($$"""
            {"gateway":"hill","id":"fire:{{Ridge}}","kind":"fire","state":"raised","severity":"critical","subject":"{{Ridge}}",
             "name":"Peña Alta","lat":-2.149,"lon":-79.969,"time":"2026-03-01T00:00:00.000Z","late":false,"distance_m":157,"bearing_deg":45,
             "evidence":{"sensor":"temperature","value":66.5,"unit":"°C","above":55},"readings":{"temperature":66.5,"humidity":80} }
            """)!.AsObject();
        foreach (var (key, value) in expected)
        {
            Assert.AreEqual(value!.ToJsonString(), fields[key]?.ToJsonString(), key);
        }

        Assert.Contains("157 m NE of the gateway, bearing 45°", (string)fields["text"]!);
    }

    private protected static Recipient To(string name, Inbox inbox) => new(name, inbox, new Locale(Language.English, TimeZoneInfo.Utc));

    private protected async Task ExpectOneOfEachAsync(Bench first, Bench second)
    {
        for (var seq = 0; seq < 4; seq++)
        {
            var alarm = Fire(seq, Start, seq % 2 == 0 ? "raised" : "cleared");
            var tallies = await Task.WhenAll(
                Task.Run(() => first.Hear(alarm, Reading(9, Start + seq))), Task.Run(() => second.Hear(alarm, Reading(9, Start + seq))));
            await Task.WhenAll(Task.Run(() => first.RunAsync()), Task.Run(() => second.RunAsync()));
            Assert.AreEqual(2, tallies.Sum(tally => tally.Stored));
        }

        CollectionAssert.AreEqual(new[] { Raised, Cleared, Raised, Cleared }, rangers.Subjects);
    }

    private protected Bench Open()
    {
        var bench = new Bench(Address, File);
        bench.Hear(Nodes);
        return bench;
    }
}

[TestClass]
public sealed class DeliveryTestsOnSqlite() : DeliveryTests(onPostgres: false);

[TestClass]
public sealed class DeliveryTestsOnPostgres() : DeliveryTests(onPostgres: true)
{
    [TestMethod]
    public async Task Two_stations_on_one_database_have_their_own_sessions_and_store_and_tell_each_thing_once()
    {
        using var first = Open();
        using var second = Open();

        Assert.AreNotEqual(first.Store.StationId, second.Store.StationId);
        await ExpectOneOfEachAsync(first, second);
    }
}
