using System.Net;
using Ceibo.Simulation;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using static Ceibo.Emulator.Scenarios;

namespace Ceibo.EndToEnd.Tests.Watch;

public sealed partial class PageTests
{
    [TestMethod]
    public async Task The_button_starts_a_range_test_follows_it_packet_by_packet_and_cancels_one()
    {
        await using var bench = await WatchBench.StartAsync();
        await bench.RunMinutesAsync(2);
        var tab = await bench.OpenAsync(Browser);
        await tab.ShowsAsync("#test-node", "^Ruteador 1 ?Ruteador 2 ?Ruteador 3 ?Ruteador 4$");

        await tab.Page.SelectAsync("#test-node", R2);
        await tab.Page.SelectAsync("#test-count", "20");
        await PressAsync(bench, tab, "#test-button");
        await tab.ShowsAsync("#test-progress", "Ruteador 2 packet 0 of 20");
        await RunToPacketAsync(bench, 8);
        await tab.ShowsAsync("#test-progress", "packet 8 of 20 Success 100 % Received 8 of 8 TX errors 0 Lost 0 Last RSSI −85 dBm");
        await bench.RunAsync(rig => rig.RunUntilPublished("range-test/result"));
        await tab.ShowsAsync(
            "#range-test",
            "Start ● ?pass Ruteador 2 .* Received 20 of 20 .* Local RSSI −85.0 dBm Remote RSSI −85.0 dBm Expected −83.5 dBm");

        bench.Rig.Mesh.Node(R2).Kill();
        await PressAsync(bench, tab, "#test-button");
        await RunToPacketAsync(bench, 2);
        await PressAsync(bench, tab, "#test-cancel");
        await bench.RunAsync(rig => rig.RunUntil(() => rig.Published("range-test/result").Count == 2));
        await tab.ShowsAsync("#range-test", "Start \\? ?cancelled Ruteador 2 .* Local RSSI – .* ● ?pass Ruteador 2 100 %");
    }

    [TestMethod]
    public async Task A_second_tap_on_Start_does_nothing_and_a_cancelled_test_is_never_a_pass()
    {
        await using var bench = await WatchBench.StartAsync();
        await bench.RunMinutesAsync(1);
        var tab = await bench.OpenAsync(Browser);
        await tab.ShowsAsync("#test-button:not([aria-disabled])", "Start");
        await tab.Page.SelectAsync("#test-node", R2);

        var (x, y, _) = await tab.CentreAsync("#test-button");
        await tab.Page.Mouse.ClickAsync((decimal)x, (decimal)y);
        await bench.AnswerRequestAsync();
        await tab.ShowsAsync("#test-progress", "packet 0 of");
        await tab.Page.Mouse.ClickAsync((decimal)x, (decimal)y);
        await RunToPacketAsync(bench, 5);
        await tab.ShowsAsync("#range-test", "Running .* packet 5 of");
        Assert.HasCount(1, bench.Client.On("#"));

        await PressAsync(bench, tab, "#test-cancel");
        await bench.RunAsync(rig => rig.RunUntil(() => rig.Published("range-test/result").Count == 1));
        await tab.ShowsAsync("#test-result", @"^\? ?cancelled Ruteador 2 .* Success 100 %");
        await PressAsync(bench, tab, "#test-button");
        await tab.ShowsAsync("#earlier-tests", @"^\? ?cancelled Ruteador 2");
        Assert.AreEqual(0, await tab.CountAsync("#range-test .good"));
    }

    [TestMethod]
    public async Task A_test_that_a_power_cut_ended_is_no_longer_running()
    {
        await using var bench = await WatchBench.StartAsync();
        await bench.RunMinutesAsync(1);
        var tab = await bench.OpenAsync(Browser);
        await PressAsync(bench, tab, "#test-button");
        await RunToPacketAsync(bench, 3);
        await tab.ShowsAsync("#test-progress", "packet 3 of");

        await bench.RunAsync(rig =>
        {
            rig.Reboot();
            rig.NextHealth();
        });

        await tab.ShowsAsync("#range-test", @"Start \? ?no result Ruteador 1 The gateway restarted during the test\.$");
        Assert.AreEqual(0, await tab.CountAsync("#range-test progress, #test-button[aria-disabled]"));
    }

    [TestMethod]
    public async Task The_target_of_a_test_outlasts_Esc_and_a_reload_and_is_never_replaced_by_another_node()
    {
        await using var bench = await WatchBench.StartAsync();
        await bench.RunMinutesAsync(1);
        var tab = await bench.OpenAsync(Browser);
        await tab.ShowsAsync("#test-node", "Ruteador 4");
        await tab.Page.ClickAsync($"{Row(R3)} .name");
        await tab.Page.SelectAsync("#test-count", "10");

        await tab.Page.Keyboard.PressAsync("Escape");
        await tab.ShowsAsync(".node-row.selected", "^$");
        Assert.AreEqual(R3, await tab.ValueAsync("#test-node"));

        await tab.Page.ReloadAsync();
        await tab.ShowsAsync("#test-node", "Ruteador 4");
        Assert.AreEqual((R3, "10"), (await tab.ValueAsync("#test-node"), await tab.ValueAsync("#test-count")));

        foreach (var topic in bench.Rig.Broker.Retained.Keys.Where(topic => topic.Contains(R3)))
        {
            await bench.Client.PublishAsync(topic, "");
        }

        await tab.ShowsAsync("#test-node :checked, #test-button[aria-disabled]", "^Choose a node Start$");
    }

    [TestMethod]
    public async Task A_test_that_the_gateway_refuses_shows_its_reason()
    {
        await using var bench = await WatchBench.StartAsync();
        await bench.RunMinutesAsync(1);
        var tab = await bench.OpenAsync(Browser);
        await tab.ShowsAsync("#test-node", "Ruteador 4");

        // Someone else has just started one, of which the page has not heard.
        bench.Rig.Request("range-test", $$"""{"node":"{{R3}}"}""");
        await PressAsync(bench, tab, "#test-button");

        await tab.ShowsAsync("#test-error", "A range test to Ruteador 3 is already running");
    }

    [TestMethod]
    public async Task Another_site_in_the_same_browser_can_neither_read_the_page_nor_start_a_test()
    {
        await using var bench = await WatchBench.StartAsync();
        await bench.RunMinutesAsync(1);
        var tab = await bench.OpenAsync(Browser);
        await tab.ShowsAsync("#alarms", "No active alarms");

        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port: 0));
        await using var otherSite = builder.Build();
        otherSite.Run(context => context.Response.WriteAsync("Another site"));
        await otherSite.StartAsync();
        await tab.Page.GoToAsync(otherSite.Urls.Single());

        var outcomes = await tab.Page.EvaluateFunctionAsync<string[]>(
            """
            async page => {
              const order = { method: 'POST', body: JSON.stringify({ gateway: 'prosperina', node: 'Ruteador 1' }) };
              const attempts = [
                fetch(`${page}api/changes`),
                fetch(`${page}api/range-test`, { ...order, headers: { 'Content-Type': 'application/json' } }),
                fetch(`${page}api/range-test`, { ...order, mode: 'no-cors' }),
              ];
              return (await Promise.allSettled(attempts)).map(outcome => outcome.status);
            }
            """,
            $"{await bench.ServeAsync()}");

        CollectionAssert.AreEqual(new[] { "rejected", "rejected", "rejected" }, outcomes);
        Assert.IsEmpty(bench.Client.On("#"));
    }

    private static async Task PressAsync(WatchBench bench, PageTab tab, string button, double thenSeconds = 0)
    {
        await tab.PressAsync(button);
        await bench.AnswerRequestAsync(thenSeconds);
    }

    private static Task RunToPacketAsync(WatchBench bench, int packet) =>
        bench.RunAsync(rig => rig.RunUntilPublished("range-test/progress", progress => (int?)progress["sent"] == packet));
}
