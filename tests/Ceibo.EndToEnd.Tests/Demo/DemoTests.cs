using System.Globalization;
using Ceibo.Desktop.Mqtt;
using Ceibo.Emulator;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Demo;

[TestClass]
public sealed class DemoTests
{
    [TestMethod]
    public async Task It_shows_readings_links_and_two_alarms_raised_and_cleared_and_serves_its_topics_and_page()
    {
        using var demo = CeiboProcess.Start("demo", "--broker-port", "0", "--http-port", "0");
        var port = (await demo.WaitForTextAsync(@"mosquitto_sub -h 127\.0\.0\.1 -p (\d+) -t 'ceibo/#' -v")).Groups[1].Value;
        var url = (await demo.WaitForTextAsync(@"http://127\.0\.0\.1:\d+/")).Value;
        using var topics = await TopicRecorder.StartAsync(new BrokerAddress("127.0.0.1", int.Parse(port, CultureInfo.InvariantCulture)));
        using var http = new HttpClient();

        // A payload that is no JSON must not upset the display.
        await topics.PublishAsync($"ceibo/prosperina/nodes/{Scenarios.R1}/reading", "[red]");
        await demo.WaitForTextAsync(@"reading +Ruteador 4: .*temperature [\d.]+ °C");
        await demo.WaitForTextAsync(@"link +Ruteador \d → .*: -[\d.]+ dBm, model -[\d.]+ dBm");
        await demo.WaitForTextAsync("alarm +raised fire");
        await demo.WaitForTextAsync(@"reading +Ruteador 1: smoke [\d.]+ µg/m³, sound [\d.]+ dB");
        await demo.WaitForTextAsync("alarm +raised smoke");
        await demo.WaitForTextAsync("message +To rangers: CRITICAL: fire at Ruteador 1 .*openstreetmap");
        await demo.WaitForTextAsync("alarm +cleared fire");
        await demo.WaitForTextAsync("alarm +raised node_offline: Ruteador 4");
        await demo.WaitForTextAsync("alarm +cleared node_offline: Ruteador 4");
        await topics.WaitForAsync("ceibo/prosperina/alarms", alarm => alarm.Field("state") == "cleared");
        Assert.Contains("<html", await http.GetStringAsync(new Uri(url), CancellationToken.None));

        var result = await demo.SignalAsync("INT");
        Assert.AreEqual(0, result.ExitCode, result.Error);
        Assert.StartsWith("Ceibo demo. The mesh is emulated", result.Output);
        Assert.DoesNotContain("\u001b", result.Output);
    }
}
