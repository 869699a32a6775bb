using System.Text;
using System.Text.Json.Nodes;
using Ceibo.Emulator;
using Ceibo.Simulation;
using Ceibo.TestSupport;
using static Ceibo.Emulator.Scenarios;

namespace Ceibo.EndToEnd.Tests.Watch;

/// <summary>The page in real Chromium. The parts of this class share one browser, which takes longer to start than a test to run.</summary>
[TestClass]
public sealed partial class PageTests
{
    private static readonly Chromium Browser = new();

    [ClassCleanup]
    public static async Task CloseBrowser() => await Browser.DisposeAsync();

    [TestMethod]
    public async Task The_page_waits_for_a_gateway_and_asks_only_its_own_server_for_anything()
    {
        await using var bench = await WatchBench.StartAsync();
        var tab = await bench.OpenAsync(Browser);
        await tab.ShowsAsync("#alarms", "No gateway has published on 127.0.0.1");

        await bench.RunMinutesAsync(2);
        await tab.ShowsAsync("#alarms, #vitals", "No active alarms Gateway ● ?online Radio ● ?ready Nodes online 5 of 5");

        var server = $"{await bench.ServeAsync()}";
        Assert.Contains($"{server}main.js", tab.Requested);
        Assert.IsEmpty(tab.Requested.Where(url => !url.StartsWith(server, StringComparison.Ordinal)));
        Assert.AreEqual("emulated mesh", await tab.TextAsync("#malformed, #notice"));
    }

    [TestMethod]
    public async Task Readings_show_their_unit_and_history_and_old_ones_say_stale()
    {
        await using var bench = await WatchBench.StartAsync(
            GatewayRig.CalmStudy().Configure(config => config["nodes"]![1]!["name"] = "Ceiba Río"));
        var tab = await bench.OpenAsync(Browser);
        await bench.RunAsync(rig =>
        {
            rig.Mesh.Nodes.ToList().ForEach(node => node.Pins.SampleIntervalMs = 0);
            rig.RunSeconds(20);
            Measure(rig, R2, celsius: 19);
            rig.RunMinutes(17);
            foreach (var celsius in new[] { -1.5, 30, 26.5 })
            {
                Measure(rig.RunMinutes(1), R1, celsius);
            }
        });

        await tab.ShowsAsync(Row(R1), "temperature 26.5 °C");
        Assert.StartsWith("3 readings in 2 min, from −1.6 to 30 °C", await tab.TextAsync($"{Row(R1)} .spark title"));
        Assert.DoesNotContain("stale", await tab.TextAsync(Row(R1)));
        Assert.MatchesRegex("19 °C.*stale, 20 min ago", await tab.TextAsync(Row(R2)));

        await tab.Page.TypeAsync("#search", "rio");
        await tab.ShowsAsync(".node-row .name", "^Ceiba Río$");
    }

    [TestMethod]
    public async Task Names_messages_and_serial_data_are_shown_as_text()
    {
        const string Name = "<b>Río</b> & \"1\" <img src=icon.svg>";
        var rig = GatewayRig.CalmStudy().Configure("""{"rules":[{"name":"heat","sensor":"temperature","above":50}]}""").Configure(config =>
        {
            config["nodes"]![0]!["name"] = Name;
            config["nodes"]![1] = new JsonObject { ["address"] = R2, ["name"] = $"{Name} 2" };
        });
        await using var bench = await WatchBench.StartAsync(rig);
        var tab = await bench.OpenAsync(Browser);
        await bench.RunAsync(_ =>
        {
            Measure(rig.RunMinutes(2), R1, celsius: 60);
            rig.Mesh.Node(R1).SendSerial(Encoding.UTF8.GetBytes(Name));
            rig.RunSeconds(2);
        });

        await tab.ShowsAsync($"#alarms, {Row(R1)}", "heat.*serial data");
        foreach (var place in new[]
        {
            $"{Row(R1)} .name", $"{Row(R1)} .value", ".alarm .message", "#events", "#unplaced", "#map .node title", "#links", "#test-node",
        })
        {
            Assert.Contains(Name, await tab.TextAsync(place), place);
        }

        Assert.AreEqual(0, await tab.CountAsync("main b, main img"));
        Assert.IsEmpty(tab.ScriptErrors);
    }

    [TestMethod]
    public async Task What_no_gateway_would_send_is_left_out_or_counted()
    {
        await using var bench = await WatchBench.StartAsync();
        await bench.RunMinutesAsync(1);
        var tab = await bench.OpenAsync(Browser);

        foreach (var (path, payload) in new[]
        {
            ("alarms/active", """{"alarms":[{"id":"a","kind":3},7,null]}"""),
            ($"nodes/{R3}/info", """{"name":5,"lat":"north","lon":400,"route":"none","units":1}"""),
            ($"links/{R3}/{C}", """{"rssi_dbm":"loud","quality":"fine","distance_m":-1}"""),
            ("health", "{not JSON"),
        })
        {
            await bench.Client.PublishAsync(bench.Rig.Prefix + path, payload);
        }

        await tab.ShowsAsync($"#malformed, {Row(R3)} .name", $"^1 unreadable message ignored {R3}$");
        Assert.DoesNotMatchRegex("NaN|undefined|null", await tab.TextAsync("main"));
        Assert.IsEmpty(tab.ScriptErrors);
    }

    [TestMethod]
    public async Task Fifty_gateways_are_listed_worst_first_and_the_chosen_one_survives_a_reload()
    {
        await using var bench = await WatchBench.StartAsync();
        for (var site = 1; site <= 50; site++)
        {
            var alone = new Scenario($"site-{site}", [Study().Nodes[0]]);
            var rig = new GatewayRig(alone).Configure($$$"""{"coordinator":{"name":"Mast {{{site}}}"}}""").RunSeconds(5);
            if (site == 37)
            {
                rig.PowerOff();
            }

            await Task.WhenAll(
                rig.Broker.Retained.Values.Select(message => bench.Client.PublishAsync(message.Topic, message.Text, retain: true)));
        }

        var tab = await bench.OpenAsync(Browser);
        await tab.ShowsAsync("#gateways strong", "^site-37 site-1 site-2 site-3 .* site-50$");
        await tab.ShowsAsync(".node-row .name", "^Mast 37$");
        Assert.AreEqual(50, await tab.CountAsync("#gateways button"));
        Assert.Contains("on 1 of 50 gateways", await tab.TextAsync("#alarms"));

        await tab.Page.SelectAsync("#picker select", "site-9");
        await tab.ShowsAsync(".node-row .name", "^Mast 9$");
        await tab.Page.ReloadAsync();
        await tab.ShowsAsync(".node-row .name", "^Mast 9$");
        Assert.Contains("site-37: offline", await tab.TextAsync("#alarms"));
    }

    [TestMethod]
    public async Task On_a_phone_nothing_scrolls_sideways_and_the_figures_of_a_link_are_in_view()
    {
        var rig = GatewayRig.CalmStudy().Configure("""{"rules":[{"name":"heat","sensor":"temperature","above":50}]}""");
        await using var bench = await WatchBench.StartAsync(rig.Configure(config => config["nodes"]![0]!["name"] = new string('W', 64)));
        var tab = await bench.OpenAsync(Browser, PhoneWidthPx);
        await bench.RunAsync(_ =>
        {
            Measure(rig.RunMinutes(3), R1, celsius: 60);
            rig.Request("range-test", $$"""{"node":"{{R1}}","count":2}""");
            rig.RunUntilPublished("range-test/result");
        });
        await tab.ShowsAsync("#alarms, #test-result, #links", "heat.*pass.*−88.0 dBm");

        var outside = await tab.Page.EvaluateExpressionAsync<string[]>(
            $"[...document.querySelectorAll('body :is(div, td, button, select, svg)')].filter(e => e.getBoundingClientRect().right > "
                + $"{PhoneWidthPx}).map(e => e.outerHTML.slice(0, 80))");
        Assert.IsEmpty(outside, string.Join('\n', outside));
        Assert.AreEqual(
            1,
            await tab.Page.EvaluateExpressionAsync<int>("document.querySelector('#picker strong').getClientRects().length"),
            "The gateway's name is on one line.");
    }

    private static string Row(string address) => $"#node-{address}";

    /// <summary>Has a node's thermometer read this from now on, and send a sample.</summary>
    private static void Measure(GatewayRig rig, string address, double celsius)
    {
        var pins = rig.Mesh.Node(address).Pins;
        pins.SetMillivolts(analogPin: 0, (celsius + 50) * 10);
        pins.SendSample();
        rig.RunSeconds(1);
    }
}
