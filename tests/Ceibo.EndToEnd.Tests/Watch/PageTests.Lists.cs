using System.Globalization;
using System.Text.Json.Nodes;
using Ceibo.Emulator;
using Ceibo.Simulation;
using static Ceibo.Emulator.Scenarios;

namespace Ceibo.EndToEnd.Tests.Watch;

public sealed partial class PageTests
{
    [TestMethod]
    public async Task A_route_is_written_out_and_told_from_the_nodes_other_links_on_the_map_and_in_the_table()
    {
        await using var bench = await WatchBench.StartAsync();
        await bench.RunMinutesAsync(10);
        var tab = await bench.OpenAsync(Browser);
        await tab.ShowsAsync(Row(R4), "2 hops");
        var relay = (string)bench.Rig.Info(R4)!["route"]![0]!;
        var relayName = (string)bench.Rig.Info(relay)!["name"]!;

        await tab.Page.ClickAsync($"{Row(R4)} .name");

        await tab.ShowsAsync("#node-route dd", $"^Coordinator → {relayName} → Ruteador 4$");
        await tab.PressAsync(".to-card");
        Assert.IsTrue(await tab.IsInSightAsync("#node-route dd"));
        Assert.AreEqual(2, await tab.CountAsync("#map .route-hop"));
        Assert.AreEqual(2, await tab.CountAsync($"#map .route-hop[data-pair*='{relay}']"));
        await tab.ShowsAsync("#links th:has(.tag)", $"^(?=.*{relayName} → Ruteador 4 Route)(?=.*Ruteador 4 → {relayName} Route)");
        Assert.AreEqual(2, await tab.CountAsync("#links .tag"));
        Assert.IsGreaterThan(2, await tab.CountAsync("#links tbody tr"));
    }

    [TestMethod]
    public async Task Every_weak_link_of_a_large_mesh_is_listed_first_and_any_column_sorts_them_all()
    {
        var rig = new GatewayRig(Forest(42, seed: 1), options: MeshOptions.Calm());
        await using var bench = await WatchBench.StartAsync(rig);
        await bench.RunMinutesAsync(10);
        var links = rig.Broker.Retained.Values.Where(message => message.Topic.Contains("/links/")).ToList();
        var weak = links.Count(link => (string?)link["quality"] == "weak");
        var tab = await bench.OpenAsync(Browser);
        await tab.ShowsAsync("#links .heading", $"of {links.Count} links");

        Assert.IsGreaterThan(0, weak);
        Assert.AreEqual(weak, await tab.CountAsync($"#links tr:nth-child(-n + {weak}) .link.weak"));

        await tab.Page.ClickAsync("#links [data-column=Distance]");
        await tab.ShowsAsync("#links tr:first-child [data-label=Distance]", Metres(links.Min(link => (double?)link["distance_m"])));
        await tab.Page.ClickAsync("#links [data-column=Distance]");
        await tab.ShowsAsync("#links tr:first-child [data-label=Distance]", Metres(links.Max(link => (double?)link["distance_m"])));
        await tab.Page.ClickAsync("#links-all");
        Assert.AreEqual(links.Count, await tab.CountAsync("#links tbody tr"));

        static string Metres(double? distance) => string.Create(CultureInfo.InvariantCulture, $"^{distance:F0} m$");
    }

    [TestMethod]
    public async Task A_stale_link_has_no_quality_in_the_table_or_on_the_map()
    {
        await using var bench = await WatchBench.StartAsync();
        await bench.RunMinutesAsync(10);
        var tab = await bench.OpenAsync(Browser);
        await tab.ShowsAsync("#nodes", "Ruteador 2");
        await tab.Page.ClickAsync($"{Row(R2)} .name");
        await tab.ShowsAsync("#links", "very strong");

        await bench.PublishAsync($"nodes/{R2}/availability", """{"state":"offline"}""");
        await tab.ShowsAsync("#links [data-label=Quality]", "^(▲ ?stale ?)+$");
        Assert.AreEqual(0, await tab.CountAsync("#map .link:not(.faint, .unrated)"));

        await bench.PublishAsync($"nodes/{R2}/availability", """{"state":"online"}""");
        await bench.PublishAsync($"links/{R2}/{C}", """{"quality":"very_strong","rssi_dbm":-70,"time":"2020-01-01T12:00:00Z"}""");
        await tab.ShowsAsync(
            "#links tr:has(.warning)", "^Ruteador 2 → Coordinator Route −70.0 dBm [^a-z]*▲ ?stale .* 1 Jan 2020, 07:00:00$");
    }

    [TestMethod]
    public async Task A_search_takes_a_short_number_as_part_of_a_name_and_a_longer_one_as_part_of_an_address()
    {
        await using var bench = await WatchBench.StartAsync(
            GatewayRig.CalmStudy().Configure(config => config["nodes"]![1]!["name"] = "Sendero 13"));
        await bench.RunMinutesAsync(1);
        var tab = await bench.OpenAsync(Browser);
        await tab.ShowsAsync("#nodes", "Sendero 13");

        foreach (var (search, found) in new[]
        {
            ("13", "Sendero 13"), (R3[^4..].ToLowerInvariant(), "Ruteador 3"), ("A2", ""), ($"{R4[..8]} {R4[8..]}", "Ruteador 4"),
        })
        {
            await tab.FillAsync("#search", search);
            await tab.ShowsAsync(".node-row .name", $"^{found}$");
        }
    }

    [TestMethod]
    public async Task A_history_marks_the_time_in_which_no_reading_came_and_draws_no_line_through_it()
    {
        await using var bench = await WatchBench.StartAsync();
        var tab = await bench.OpenAsync(Browser);
        await bench.RunAsync(rig =>
        {
            rig.Mesh.Nodes.ToList().ForEach(node => node.Pins.SampleIntervalMs = 0);
            foreach (var minutes in new[] { 1, 1, 1, 1, 6, 1, 1 })
            {
                Measure(rig.RunMinutes(minutes), R1, celsius: 20);
            }
        });

        const string Spark = ".reading:first-child .spark";
        await tab.ShowsAsync($"{Row(R1)} {Spark} title", "^7 readings in 11 min, .*, 1 gap$");
        var gapShare = (await tab.CentreAsync($"{Row(R1)} {Spark} .gap")).Width / (await tab.CentreAsync($"{Row(R1)} {Spark} path")).Width;
        Assert.AreEqual(6 / 11.0, gapShare, delta: 0.02);
        var line = await tab.Page.EvaluateExpressionAsync<string>($"document.querySelector('{Row(R1)} {Spark} path').getAttribute('d')");
        Assert.AreEqual(2, line.Count(command => command == 'M'), line);
    }

    [TestMethod]
    public async Task An_event_whose_boot_and_seq_repeat_after_a_wipe_stands_beside_the_older_one()
    {
        await using var bench = await WatchBench.StartAsync(GatewayRig.CalmStudy().Configure(FireRule));
        var tab = await bench.OpenAsync(Browser);
        await bench.RunAsync(rig => Measure(rig.RunMinutes(1), R1, celsius: 65));
        var again = JsonNode.Parse(bench.Rig.Alarms("fire")[0].Text)!;
        await bench.RunMinutesAsync(5);
        (again["kind"], again["time"]) = ("intrusion", DateTimeOffset.FromUnixTimeMilliseconds(bench.Rig.Clock.TrueUnixMs));

        await bench.PublishAsync("alarms", again.ToJsonString());

        await tab.ShowsAsync("#events", "Raised intrusion .*Raised fire .* 5 min ago");
    }

    [TestMethod]
    public async Task A_sensor_by_field_shows_its_value_with_its_unit_and_one_at_its_limit_says_so()
    {
        await using var bench = await WatchBench.StartAsync(GatewayRig.CalmStudy().Configure(config => config["nodes"]![0]!["sensors"] =
            JsonNode.Parse("""[{"pin":"AD0","preset":"tmp36"},{"field":"S","name":"smoke","unit":"ppm"}]""")));
        var tab = await bench.OpenAsync(Browser);

        await bench.RunAsync(rig =>
        {
            rig.RunMinutes(1).Mesh.Node(R1).SendSerial("S=12.5\r\n"u8.ToArray());
            Measure(rig, R1, celsius: 90);
        });

        await tab.ShowsAsync(Row(R1), "^(?=.*smoke 12.5 ppm)(?=.*temperature ≥ 70 °C)");
    }
}
