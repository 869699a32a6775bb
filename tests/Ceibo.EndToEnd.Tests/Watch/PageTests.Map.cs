using Ceibo.Emulator;
using Ceibo.Propagation;
using Ceibo.Simulation;
using static Ceibo.Emulator.Scenarios;

namespace Ceibo.EndToEnd.Tests.Watch;

public sealed partial class PageTests
{
    [TestMethod]
    public async Task The_map_is_to_scale_with_north_up_and_a_node_with_no_position_is_listed_under_it()
    {
        // At 60° north a degree of longitude is half as long as one of latitude.
        var mast = new GeoPoint(60, 10);
        var site = FromPositions(
            [mast, Offset(mast, eastM: 200, northM: 0), Offset(mast, eastM: 0, northM: 100), Offset(mast, 50, 20)], new LeeModel());
        var rig = new GatewayRig(site, options: MeshOptions.Calm()).Configure(config => config["nodes"]!.AsArray().RemoveAt(2));
        await using var bench = await WatchBench.StartAsync(rig);
        await bench.RunMinutesAsync(1);
        var tab = await bench.OpenAsync(Browser);
        await tab.ShowsAsync("#unplaced", @"(?i)^No position \(1\) Router 3$");

        Assert.AreEqual("20 m", await tab.TextAsync("#scale"));
        var pixelsPerMetre = (await tab.CentreAsync("#scale path")).Width / 20;
        var (origin, east, north) = (await tab.CentreAsync(Marker(0)), await tab.CentreAsync(Marker(1)), await tab.CentreAsync(Marker(2)));
        Assert.AreEqual(200, (east.X - origin.X) / pixelsPerMetre, delta: 1);
        Assert.AreEqual(100, (origin.Y - north.Y) / pixelsPerMetre, delta: 1);

        await tab.Page.ClickAsync("#zoom-in");
        await tab.Page.ClickAsync("#zoom-in");
        await tab.ShowsAsync("#scale", "^10 m$");
    }

    [TestMethod]
    public async Task Each_quality_has_its_own_line_even_without_colour_and_a_withdrawn_link_goes()
    {
        // The study has every quality but this one.
        var site = Study();
        site.Links.Add(new MeasuredLink(R1, R3, Lqi: 140, ReverseLqi: 140));
        await using var bench = await WatchBench.StartAsync(
            new GatewayRig(site, options: MeshOptions.Calm()).Configure("""{"monitor":{"neighbor_interval_s":120}}"""));
        await bench.RunMinutesAsync(5);
        var tab = await bench.OpenAsync(Browser);
        await tab.ShowsAsync("#links", "20 links");

        Task<int> DistinctAsync(string look) => tab.Page.EvaluateExpressionAsync<int>(
            $"new Set([...document.querySelectorAll('#map .link')].map(line => getComputedStyle(line)).map(style => {look})).size");
        Assert.AreEqual(4, await DistinctAsync("style.stroke"));
        Assert.AreEqual(4, await DistinctAsync("style.strokeWidth + style.strokeDasharray"));

        await bench.RunAsync(rig =>
        {
            rig.Mesh.Attenuate(rig.Mesh.Node(R1), rig.Mesh.Node(R3), lossDb: 60);
            rig.RunUntil(() => rig.Link(R1, R3) is null && rig.Link(R3, R1) is null, limitSeconds: 3600);
        });
        await tab.ShowsAsync("#links", "18 links");
        Assert.AreEqual(0, await tab.CountAsync("#map .link.moderate"));
    }

    [TestMethod]
    public async Task Measured_power_stands_beside_expected_with_the_worst_link_first_and_a_dash_for_the_unknown()
    {
        await using var bench = await WatchBench.StartAsync();
        await bench.RunMinutesAsync(10);
        var tab = await bench.OpenAsync(Browser);

        await tab.ShowsAsync("#links tbody", "^[^→]+→ [^→]+ weak");
        await tab.Page.ClickAsync("#links [data-column=Deviation]");

        // The study measured −88 dBm on this link, and Adjusted Lee gives −86.1 dBm for its 56.82 m.
        await tab.ShowsAsync(
            "#links tbody",
            "^Coordinator → Ruteador 1 inferred −88.0 dBm −86.1 dBm −1.9 dB .* Ruteador 1 → Coordinator −88.0 dBm −86.1 dBm −1.9 dB");
        await tab.ShowsAsync("#links tbody", @"Coordinator → Ruteador 4 – −\d\d.\d dBm – – \d+ m 99 weak");

        var measured = bench.Rig.Broker.Retained.Values.Where(message =>
            message.Topic.Contains("/links/") && message["rssi_dbm"] is not null);
        Assert.AreEqual(measured.Count(), await tab.CountAsync("#power .measured"));
    }

    [TestMethod]
    public async Task A_mesh_of_42_opens_on_its_routes_with_every_node_labelled_and_a_click_shows_one_node()
    {
        var rig = new GatewayRig(Forest(42, seed: 1), options: MeshOptions.Calm());
        await using var bench = await WatchBench.StartAsync(rig);
        await bench.RunMinutesAsync(10);
        var links = rig.Broker.Retained.Keys.Where(topic => topic.Contains("/links/")).ToList();
        var tab = await bench.OpenAsync(Browser);
        await tab.ShowsAsync("#links .heading", $" {links.Count} links");

        Assert.IsInRange(41, 60, await tab.CountAsync("#map .link"), "About one line a router.");
        Assert.AreEqual($"Coordinator {string.Join(' ', Enumerable.Range(1, 41))}", await tab.TextAsync("#map g:not(#scale) > .label"));

        await tab.Page.ClickAsync(Marker(30));
        await tab.ShowsAsync("#links", $"(?i)Links of Router 30 {links.Count(topic => topic.Contains(GeneratedAddress(30)))} links");
        Assert.Contains($"{rig.Info(GeneratedAddress(30))!["hops"]} hops", await tab.TextAsync(".node-row.selected"));
    }

    private static string Marker(int node) => $"#map [data-address='{GeneratedAddress(node)}'] .halo";
}
