using System.Text.Json;
using Ceibo.Emulator;
using Ceibo.TestSupport;
using static Ceibo.TestSupport.GatewayBench;

namespace Ceibo.EndToEnd.Tests.Run;

[TestClass]
public sealed class RangeTestTests
{
    [TestMethod]
    public async Task The_range_test_command_gets_a_result_a_failure_and_a_refusal_from_a_running_gateway()
    {
        using var bench = await StartAsync(sampleIntervalMs: 0);
        bench.StartGateway();
        await bench.WaitForRadioAsync();
        bench.Radio.Do(mesh => mesh.Node(Scenarios.R2).Pins.SendSample());
        await bench.Topics.WaitForAsync(
            $"{Prefix}nodes/{Scenarios.R2}/availability", availability => availability.Field("state") == "online");
        Task<ProcessResult> TestAsync(string node, string count) => CeiboProcess.RunAsync(
            "range-test",
            node,
            "--count",
            count,
            "--interval-ms",
            "200",
            "--timeout-ms",
            "5000",
            "--json",
            "--broker",
            $"{bench.Broker.Address}");

        var alive = await TestAsync("Ruteador 2", count: "5");

        Assert.AreEqual(0, alive.ExitCode, alive.Error);
        var result = JsonElement.Parse(alive.Output);
        Assert.AreEqual(
            (Scenarios.R2, 5, 5),
            (result.GetProperty("node").GetString(), result.GetProperty("sent").GetInt32(), result.GetProperty("received").GetInt32()));
        Assert.AreEqual(-84.7, result.GetProperty("local_rssi").GetProperty("mean_dbm").GetDouble(), 0.5);
        Assert.AreEqual(45.15, result.GetProperty("distance_m").GetDouble(), 0.06);

        bench.Radio.Do(mesh => mesh.Node(Scenarios.R2).Kill());
        var dead = await TestAsync(Scenarios.R2, count: "1");

        Assert.AreEqual(1, dead.ExitCode, dead.Error);
        Assert.AreEqual("fail", JsonElement.Parse(dead.Output).GetProperty("verdict").GetString());

        var unknown = await TestAsync("Nadie", count: "1");

        Assert.AreNotEqual(0, unknown.ExitCode);
        Assert.Contains("Nadie", unknown.Error);
    }
}
