using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Emulator;
using Ceibo.TestSupport;
using static Ceibo.TestSupport.GatewayBench;

namespace Ceibo.EndToEnd.Tests.Run;

[TestClass]
public sealed class RunTests
{
    [TestMethod]
    public async Task Nodes_readings_links_and_an_alarm_reach_Mosquitto_on_the_contracts_topics()
    {
        using var bench = await StartAsync();
        bench.Config["monitor"] = new JsonObject { ["probe_interval_s"] = 2, ["neighbor_interval_s"] = 5 };
        bench.Config["rules"] = JsonNode.Parse("""[{ "name": "fire", "severity": "critical", "sensor": "temperature", "above": 55 }]""");
        bench.Radio.Do(mesh => mesh.Node(Scenarios.R1).Pins.SetMillivolts(Provisioning.TemperaturePin, 1100));

        bench.StartGateway();

        var reading = await bench.Topics.WaitForAsync($"{Prefix}nodes/{Scenarios.R1}/reading");
        Assert.AreEqual(60, reading.Json.GetProperty("values").GetProperty("temperature").GetDouble(), 0.2);
        Assert.AreEqual(0, (DateTimeOffset.UtcNow - reading.Time).TotalMinutes, 2);

        var alarm = await bench.Topics.WaitForAsync(Prefix + "alarms", alarm => alarm.Field("severity") == "critical");
        Assert.AreEqual(("raised", Scenarios.R1), (alarm.Field("state"), alarm.Field("subject")));

        var link = await bench.Topics.WaitForAsync(
            $"{Prefix}links/{Scenarios.R1}/{Scenarios.C}", link => link.Field("rssi_dbm") is not null && link.Field("lqi") is not null);
        Assert.AreEqual(-88, link.Json.GetProperty("rssi_dbm").GetDouble(), 0.5);
        Assert.AreEqual(-86.08, link.Json.GetProperty("expected_dbm").GetDouble(), 0.05);

        await bench.Topics.WaitForAsync(
            $"{Prefix}nodes/{Scenarios.R4}/availability", availability => availability.Field("state") == "online");
        await bench.Topics.WaitForAsync($"{Prefix}nodes/{Scenarios.R4}/info");
        await bench.Topics.WaitForAsync(
            Prefix + "alarms/active", active => active.Payload.Contains(alarm.Field("id")!, StringComparison.Ordinal));

        // A subscriber who comes late gets the state, and none of the events.
        await bench.SubscribeAfreshAsync();
        await bench.Topics.WaitForAsync(Prefix + "nodes/+/reading");
        var retained = bench.Topics.On(Prefix + "#")
            .Where(message => message.Retained)
            .ToDictionary(message => message.Topic[Prefix.Length..]);
        Assert.AreEqual("online", retained["state"].Field("state"));
        Assert.AreEqual("Ruteador 4", retained[$"nodes/{Scenarios.R4}/info"].Field("name"));
        Assert.Contains(alarm.Field("id")!, retained["alarms/active"].Payload);
        Assert.IsEmpty(retained.Keys.Where(topic => topic == "alarms" || topic.EndsWith("/reading", StringComparison.Ordinal)));
    }

    [TestMethod]
    [DataRow("INT")]
    [DataRow("TERM")]
    public async Task A_signal_publishes_offline_says_goodbye_and_exits_with_0(string signal)
    {
        using var bench = await StartAsync();
        var gateway = bench.StartGateway();
        await bench.Topics.WaitForAsync(Prefix + "state", state => state.Field("state") == "online");

        var result = await gateway.SignalAsync(signal);

        Assert.AreEqual(0, result.ExitCode, result.Error);
        await bench.SubscribeAfreshAsync();
        Assert.AreEqual("offline", (await bench.Topics.WaitForAsync(Prefix + "state")).Field("state"));

        // Mosquitto words it so only after a DISCONNECT, which cancels the will: the gateway itself said offline.
        await Wait.UntilAsync(
            () => bench.Broker.Log.Contains("prosperina disconnected.", StringComparison.Ordinal),
            () => $"a goodbye in {bench.Broker.Log}");
    }

    [TestMethod]
    public async Task A_capture_decodes_to_the_frames_that_were_received()
    {
        using var bench = await StartAsync();
        var capture = bench.Folder.PathOf("capture.hex");
        var gateway = bench.StartGateway("--capture", capture);
        await bench.WaitForRadioAsync();
        bench.Radio.Do(mesh => mesh.Node(Scenarios.R2).SendSerial("ceibo"u8.ToArray()));
        await bench.Topics.WaitForAsync($"{Prefix}nodes/{Scenarios.R2}/reading", reading => reading.Field("text") == "ceibo");
        await gateway.SignalAsync("INT");

        var decoded = await CeiboProcess.RunAsync("decode", "--api-mode", "2", capture);

        Assert.AreEqual(0, decoded.ExitCode, decoded.Error);
        var frames = decoded.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line).GetRawText());
        Assert.Contains(Scenarios.R2, frames.Single(frame => frame.Contains(Convert.ToHexString("ceibo"u8), StringComparison.Ordinal)));
        Assert.MatchesRegex(@"(?m)^# \d{4}-\S+Z sent 7E ", File.ReadAllText(capture));
    }

    [TestMethod]
    public async Task A_retained_request_is_ignored_and_a_live_one_restarts_the_gateway_in_its_process()
    {
        using var bench = await StartAsync();
        await bench.Topics.PublishAsync(Prefix + "request/restart", """{"transaction":"stale"}""", retain: true);
        var gateway = bench.StartGateway();
        var first = await bench.WaitForRadioAsync();

        await bench.Topics.PublishAsync(Prefix + "request/restart", """{"transaction":"live"}""");

        var second = await bench.Topics.WaitForAsync(Prefix + "health", health => health.Field("boot") != first.Field("boot"));
        await bench.Topics.WaitForAsync(Prefix + "nodes/+/reading", reading => reading.Field("boot") == second.Field("boot"));
        Assert.AreEqual("live", bench.Topics.On(Prefix + "response/restart").Single().Field("transaction"));
        Assert.Contains("request", second.Field("restart_reason")!);
        Assert.IsFalse(gateway.HasExited);
    }
}
