using Ceibo.Station.Storage;
using Ceibo.Station.Tests.Support;
using Ceibo.TestSupport;
using static Ceibo.Station.Tests.Support.Forest;

namespace Ceibo.Station.Tests.Process;

/// <summary><c>ceibo watch</c> as a process, on a real Mosquitto.</summary>
public abstract class WatchTests(bool onPostgres) : StoreTests(onPostgres)
{
    private const int Events = 1500;

    private static long Now => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    [TestMethod]
    public async Task Through_kill_9_copies_and_a_store_that_fails_each_event_is_stored_once_and_every_fire_is_told()
    {
        using var broker = await Mosquitto.StartAsync();
        using var gateway = await TopicRecorder.StartAsync(broker.Address, "unused");
        using var web = new WebStandIn { Answer = _ => new WebAnswer(500) };
        var (options, address) = await PrepareAsync();
        Task PublishAsync((string Path, string Json) message, bool retain = false) =>
            gateway.PublishAsync($"ceibo/{Hill}/{message.Path}", message.Json, retain);
        Task PublishReadingsAsync(int from, int count) =>
            Task.WhenAll(Enumerable.Range(from, count).Select(seq => PublishAsync(Reading(seq, Start + seq))));
        await Task.WhenAll(Nodes.Select(node => PublishAsync(node, retain: true)));

        using (var first = await StartAsync(broker, web, options))
        {
            await PublishAsync(Fire(9001, Now));
            await web.WaitForAsync(call => call["name"] == "Peña Alta");
            var publishing = PublishReadingsAsync(0, Events / 2);
            await Wait.UntilAsync(() => Count(address) > 0, () => $"a first commit of {first}");
            first.Kill();
            await publishing;
        }

        await PublishReadingsAsync(Events / 4, Events / 2);
        web.Answer = _ => new WebAnswer(200);
        web.Calls.Clear();
        using var watch = await StartAsync(broker, web, options);
        await web.WaitForAsync(call => call["name"] == "Peña Alta");
        await Wait.UntilAsync(() => Count(address) == 3 * Events / 4, () => $"the broker's queue to reach {watch}");

        await BreakStoreAsync(watch);
        await PublishReadingsAsync(3 * Events / 4, Events / 4);
        await PublishAsync(Fire(9002, Now, node: Creek));
        await web.WaitForAsync(call => call["subject"] == Creek);
        await watch.WaitForTextAsync("The history has a problem");
        await MendStoreAsync(watch);
        await watch.WaitForTextAsync("The history works again");
        await Wait.UntilAsync(() => Count(address) == Events, () => $"the rest to reach {watch}");

        var export = await CeiboProcess.RunAsync(["export", "readings", .. options, "--sensor", "humidity", "--out", PathOf("out.csv")]);
        Assert.AreEqual(0, export.ExitCode, export.Error);
        using var csv = File.OpenRead(PathOf("out.csv"));
        CollectionAssert.AreEqual(
            Enumerable.Range(0, Events).Select(seq => $"{seq}").ToList(), Bench.ReadCsv(csv).ConvertAll(row => row["seq"]));
        Assert.AreEqual(Events, Count(address, "SELECT max(samples) FROM sensor_hours"));
        Assert.AreEqual(2, Count(address, "SELECT count(*) FROM alarms"));
        Assert.AreEqual(0, (await watch.SignalAsync("TERM")).ExitCode);
    }

    private protected abstract Task<(string[] Options, StoreAddress Address)> PrepareAsync();

    private protected abstract Task BreakStoreAsync(ChildProcess watch);

    private protected abstract Task MendStoreAsync(ChildProcess watch);

    private static long Count(StoreAddress address, string query = "SELECT count(*) FROM readings")
    {
        using var store = Store.OpenToRead(address);
        return store.Read(sql => sql.Whole(query)) ?? 0;
    }

    private async Task<ChildProcess> StartAsync(Mosquitto broker, WebStandIn web, string[] options)
    {
        var routes = new[] { new { severity = "critical", to = "rangers" } };
        File.WriteAllText(
            PathOf("notify.json"), ToJson(new { channels = new { rangers = new { webhook = new { url = web.Url } } }, routes }));

        // With this signal ignored, a write beyond the process's limit fails as one to a full disk does.
        string[] command = ["--ignore-signal=XFSZ", CeiboProcess.Dotnet, CeiboProcess.Assembly, "watch", "--broker", $"{broker.Address}"];
        var watch = new ChildProcess("/usr/bin/env", [.. command, "--http-port", "0", "--notify", PathOf("notify.json"), .. options]);
        await watch.WaitForTextAsync("^http://");
        return watch;
    }
}

[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class WatchTestsOnSqlite() : WatchTests(onPostgres: false)
{
    private protected override Task<(string[] Options, StoreAddress Address)> PrepareAsync() =>
        Task.FromResult<(string[], StoreAddress)>((["--data", ((StoreAddress.Folder)Address).Path], Address));

    private protected override Task BreakStoreAsync(ChildProcess watch) => LimitFilesAsync(watch, "0");

    private protected override Task MendStoreAsync(ChildProcess watch) => LimitFilesAsync(watch, "unlimited");

    private static async Task LimitFilesAsync(ChildProcess watch, string bytes)
    {
        using var limit = new ChildProcess(Programs.Require("prlimit"), ["--pid", $"{watch.Id}", $"--fsize={bytes}:"]);
        Assert.AreEqual(0, (await limit.WaitForExitAsync()).ExitCode, limit.Error);
    }
}

[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class WatchTestsOnPostgres() : WatchTests(onPostgres: true), IAsyncDisposable
{
    private Postgres? server;

    public ValueTask DisposeAsync() => server?.DisposeAsync() ?? ValueTask.CompletedTask;

    private protected override async Task<(string[] Options, StoreAddress Address)> PrepareAsync()
    {
        server = await Postgres.StartAsync();
        var url = server.NewDatabase();
        return (["--database", url], new StoreAddress.Database(url));
    }

    private protected override Task BreakStoreAsync(ChildProcess watch) => server!.StopAsync();

    private protected override Task MendStoreAsync(ChildProcess watch) => server!.StartAgainAsync();
}
