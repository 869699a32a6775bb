using System.Text;
using Ceibo.Common;
using Ceibo.Desktop.Mqtt;
using Ceibo.Station.Recording;
using Ceibo.Station.Storage;
using Ceibo.Station.Tests.Support;
using Ceibo.TestSupport;
using static Ceibo.Station.Tests.Support.Forest;

namespace Ceibo.Station.Tests.Process;

[TestClass]
public sealed class CommandTests() : StoreTests(onPostgres: false)
{
    [TestMethod]
    public async Task The_units_backup_can_be_reported_on_and_a_bad_command_changes_no_file()
    {
        using var bench = new Bench(Address);
        bench.Hear([.. Nodes, Reading(1, Start)]);
        var data = ((StoreAddress.Folder)Address).Path;
        var unit = Repository.Read("examples/systemd/ceibo-backup.service")
            .Split('\n')
            .Single(line => line.StartsWith("ExecStart=", StringComparison.Ordinal));
        File.WriteAllText(PathOf("old.csv"), "old");
        async Task ExpectAsync(int exitCode, string words, params string[] arguments)
        {
            var run = await CeiboProcess.RunAsync(arguments);
            Assert.AreEqual(exitCode, run.ExitCode, run.Error);
            Assert.Contains(words, run.Output + run.Error);
        }

        await ExpectAsync(0, "Wrote", unit.Replace("/var/lib/ceibo", data).Replace("/var/backups/ceibo/", PathOf("copy-")).Split(' ')[1..]);
        await Task.WhenAll(
            ExpectAsync(0, "Wrote", "report", "--data", PathOf("copy-history.db"), "--language", "es", "--out", PathOf("report.html")),
            ExpectAsync(2, "own history", "backup", "--data", data, "--out", Path.Combine(data, "history.db")),
            ExpectAsync(2, "no node with", "export", "readings", "--data", data, "--node", "Ridge", "--out", PathOf("old.csv")),
            ExpectAsync(2, "no history", "export", "alarms", "--data", PathOf("absent"), "--out", PathOf("old.csv")));

        Assert.Contains("<td>temperatura</td><td>Peña Alta</td>", File.ReadAllText(PathOf("report.html")));
        Assert.AreEqual("old", File.ReadAllText(PathOf("old.csv")));
        Assert.IsEmpty(Directory.GetFiles(PathOf(""), "*.tmp"));
        Assert.IsFalse(Directory.Exists(PathOf("absent")));
    }

    [TestMethod]
    public async Task A_test_message_goes_to_every_channel_and_the_command_fails_if_one_does()
    {
        using var web = new WebStandIn { Answer = call => new WebAnswer(call.Path == "/good" ? 200 : 404) };
        var channels = new { good = new { webhook = new { url = $"{web.Url}good" } }, bad = new { webhook = new { url = web.Url } } };
        File.WriteAllText(PathOf("notify.json"), ToJson(new { channels, routes = new[] { new { severity = "info", to = "bad" } } }));

        var run = await CeiboProcess.RunAsync("test-message", "--notify", PathOf("notify.json"));

        Assert.AreEqual((1, "good (webhook): sent. No route leads to it, so it gets no alarms."), (run.ExitCode, run.Output.Trim()));
        Assert.Contains("bad (webhook): not sent.", run.Error);
        Assert.AreEqual("test", web.Calls.First()["kind"]);
    }

    [TestMethod]
    public async Task A_station_with_no_store_counts_what_it_hears_and_leaves_nothing_behind()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        using var gateway = await TopicRecorder.StartAsync(broker.Address, "unused");
        var station = BaseStation.Open(new StationOptions());
        await using (station)
        {
            await station.ListenAsync(broker.Address, CancellationToken.None);
            foreach (var (path, json) in new[] { State("online"), Reading(1, Start), Reading(1, Start), Fire(2, Start), ("loss", "?") })
            {
                await gateway.PublishAsync($"ceibo/{Hill}/{path}", json);
            }

            string[] expected =
            [
                "ceibo_events_stored_total 2", "ceibo_events_duplicate_total 1", "ceibo_messages_unusable_total 1", "ceibo_broker_up 1",
                "ceibo_history_up 1", """ceibo_gateway_up{gateway="hill"} 1""",
                """ceibo_alarms_raised{gateway="hill",severity="critical",acknowledged="false"} 1""",
            ];
            await Wait.UntilAsync(
                () => !expected.Except(Metrics(station).Split('\n')).Any(), () => $"other metrics than {Metrics(station)}");
        }

        Assert.IsFalse(Directory.Exists(station.TemporaryPath));
    }

    [TestMethod]
    public async Task A_full_backlog_takes_nothing_more_until_it_has_drained_and_a_new_connection_begins()
    {
        var (backlog, acknowledged, batch) = (new Backlog(maxBytes: 1), new List<long>(), new List<Backlog.Entry>());
        void Add(long number) => backlog.Add(new Arrival("topic", [], number), () => Task.Run(() => acknowledged.Add(number)));
        Add(1);
        Add(2);
        Assert.IsFalse(backlog.NeedsNewConnection);
        backlog.MoveTo(batch, most: 9);
        await backlog.FinishAsync(batch);

        Add(3);
        Assert.IsTrue(backlog.NeedsNewConnection);
        backlog.Begin(marker: null);
        Add(2);
        backlog.MoveTo(batch, most: 9);

        CollectionAssert.AreEqual(new long[] { 1 }, acknowledged);
        CollectionAssert.AreEqual(new long[] { 1, 2 }, batch.ConvertAll(entry => entry.Arrival.ArrivedMs));
    }

    [TestMethod]
    public void A_periods_days_are_local_and_whole_and_an_ambiguous_date_is_refused()
    {
        var quito = Locale.ParseOffset("-05:00")!;

        Assert.AreEqual(
            new Period(Start + (5 * Period.HourMs), Start + (29 * Period.HourMs)), Period.Parse("2026-03-01", "2026-03-01", quito));
        Assert.AreEqual(
            new Period(Start, Start + (11 * Period.HourMs)), Period.Parse("2026-03-01T00:00:00.000Z", "2026-03-01 06:00", quito));
        Assert.AreEqual(Start, Period.Parse("2026-03-01T01:00+01:00", null, quito).From);
        Assert.ThrowsExactly<InputException>(() => Period.Parse("01/02/2026", null, quito));
        Assert.ThrowsExactly<InputException>(() => Period.Parse("2026-03-02", "2026-03-01", quito));
    }

    private static string Metrics(BaseStation station)
    {
        using var text = new MemoryStream();
        station.WriteMetricsAsync(text, CancellationToken.None).GetAwaiter().GetResult();
        return Encoding.UTF8.GetString(text.ToArray());
    }
}
