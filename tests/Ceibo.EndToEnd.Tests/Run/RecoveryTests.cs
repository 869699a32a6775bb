using Ceibo.Simulation.Faults;
using Ceibo.TestSupport;
using static Ceibo.TestSupport.GatewayBench;

namespace Ceibo.EndToEnd.Tests.Run;

[TestClass]
public sealed class RecoveryTests
{
    [TestMethod]
    public async Task With_the_broker_stopped_and_the_gateway_killed_every_saved_reading_arrives_with_its_own_time()
    {
        using var bench = await StartAsync(sampleIntervalMs: 0);
        var gateway = bench.StartGateway();
        await bench.WaitForRadioAsync();
        bench.Broker.Stop();

        // That a reading is saved within 10 s is tested in virtual time. Here the kill comes once these are, and in the midst of more.
        const int Saved = 60;
        var fed = 0;
        void Feed() => bench.Radio.SendRaw(NumberedSample.Frame(fed++, nodes: 20));
        await Wait.UntilAsync(
            () =>
            {
                Feed();
                return CountSavedReadings(bench.Folder.PathOf("data")) >= Saved;
            },
            () => "the readings to reach the disk");
        gateway.Kill();
        var killedAt = DateTimeOffset.UtcNow;
        await bench.Broker.StartAgainAsync();
        await bench.SubscribeAfreshAsync();
        bench.StartGateway();

        await bench.Topics.WaitForAsync(Readings, reading => NumberedSample.NumberOf(reading) == Saved - 1);
        var replayed = bench.Topics.On(Readings).DistinctBy(reading => (reading.Field("boot"), reading.Field("seq"))).Take(Saved).ToList();
        CollectionAssert.AreEqual(Enumerable.Range(0, Saved).ToList(), replayed.ConvertAll(NumberedSample.NumberOf));
        Assert.IsLessThan(killedAt, replayed.Max(reading => reading.Time));
    }

    [TestMethod]
    public async Task A_killed_gateway_is_shown_offline_by_its_will()
    {
        using var bench = await StartAsync();
        var gateway = bench.StartGateway();
        await bench.Topics.WaitForAsync(Prefix + "state", state => state.Field("state") == "online");

        gateway.Kill();

        await bench.Topics.WaitForAsync(Prefix + "state", state => state.Field("state") == "offline");
        await bench.SubscribeAfreshAsync();
        Assert.AreEqual("offline", (await bench.Topics.WaitForAsync(Prefix + "state")).Field("state"));
    }

    [TestMethod]
    public async Task A_broker_that_comes_back_empty_gets_the_state_again_and_requests_work()
    {
        using var bench = await StartAsync();
        bench.StartGateway();
        await bench.WaitForRadioAsync();

        bench.Broker.Stop();
        await bench.Broker.StartAgainAsync();
        await bench.SubscribeAfreshAsync();

        await bench.Topics.WaitForAsync(Prefix + "state", state => state.Field("state") == "online");
        await bench.Topics.WaitForAsync(Prefix + "nodes/+/info");
        await bench.Topics.PublishAsync(Prefix + "request/discover", "");
        Assert.AreEqual("ok", (await bench.Topics.WaitForAsync(Prefix + "response/discover")).Field("status"));
    }

    [TestMethod]
    public async Task Readings_resume_in_the_same_boot_after_the_adapter_is_unplugged_and_plugged_back()
    {
        using var bench = await StartAsync();
        bench.StartGateway();
        var before = await bench.WaitForRadioAsync();

        bench.Terminals.Unplug();
        await bench.WaitForRadioAsync("fault");
        await bench.SubscribeAfreshAsync();
        var pluggedAt = DateTimeOffset.UtcNow;
        await bench.Terminals.PlugInAsync();
        bench.Radio.Do(mesh => mesh.ResetCoordinator());

        await bench.WaitForRadioAsync();
        var after = await bench.Topics.WaitForAsync(Readings, reading => reading.Time > pluggedAt);
        Assert.AreEqual(before.Field("boot"), after.Field("boot"));
    }

    private static int CountSavedReadings(string folder) =>
        Directory.GetFiles(folder, "readings-*.log")
            .Select(File.ReadAllBytes)
            .Sum(bytes => OutboxFiles.Records(bytes, bytes.Length).Count());
}
