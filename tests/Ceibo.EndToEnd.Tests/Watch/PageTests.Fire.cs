using System.Globalization;
using System.Text.RegularExpressions;
using Ceibo.Emulator;
using Ceibo.Simulation;
using static Ceibo.Emulator.Scenarios;

namespace Ceibo.EndToEnd.Tests.Watch;

public sealed partial class PageTests
{
    private const int PhoneWidthPx = 360;
    private const string FireRule = """{"rules":[{"name":"fire","severity":"critical","sensor":"temperature","above":60}]}""";

    [TestMethod]
    [DataRow(1280)]
    [DataRow(PhoneWidthPx)]
    public async Task A_fire_says_where_and_when_stays_in_sight_and_a_click_finds_its_node_under_a_search_and_a_zoom(int widthPx)
    {
        await using var bench = await WatchBench.StartAsync(GatewayRig.CalmStudy().Configure(FireRule));
        await bench.RunMinutesAsync(2);
        var tab = await bench.OpenAsync(Browser, widthPx);
        await tab.ShowsAsync("#nodes", "Ruteador 4");
        await tab.Page.FocusAsync("#map");
        await tab.Page.Keyboard.TypeAsync("++++");
        await tab.Page.TypeAsync("#search", "Ruteador 1");
        await tab.Page.EvaluateExpressionAsync("scrollTo(0, document.body.scrollHeight)");
        await tab.ShowsAsync($"#map [data-address='{R4}'], {Row(R4)}", "^$");

        await bench.RunAsync(rig => Measure(rig, R4, celsius: 65));
        var info = bench.Rig.Info(R4)!;
        var place = Regex.Escape(string.Create(CultureInfo.InvariantCulture, $"{(double)info["lat"]!:F5}, {(double)info["lon"]!:F5}"));
        var clock = WatchBench.ClockOf(bench.Rig.Alarms("fire")[0]);
        await tab.ShowsAsync("#urgent", $"(?i)fire Ruteador 4 {place} {clock}$");
        await tab.ShowsAsync(".alarm", $@"{place} \d+ s ago · {clock}");
        Assert.IsTrue(await tab.IsInSightAsync("#urgent .coordinates"));
        Assert.IsFalse(await tab.IsInSightAsync(".alarm"), "The page is still scrolled.");

        await tab.Page.ClickAsync("#urgent button");
        await tab.ShowsAsync("#node-position, .node-row.selected .name", $@"{place} 1\d\d m N of the gateway \(1\d°\) Ruteador 4$");
        Assert.IsTrue(await tab.IsInSightAsync($"#map [data-address='{R4}']"));
    }

    [TestMethod]
    public async Task A_fire_stays_on_top_when_the_gateway_then_goes_offline()
    {
        await using var bench = await WatchBench.StartAsync(GatewayRig.CalmStudy().Configure(FireRule));
        var tab = await bench.OpenAsync(Browser);
        await bench.RunAsync(rig =>
        {
            Measure(rig.RunMinutes(1), R4, celsius: 65);
            rig.RunSeconds(5).PowerOff();
        });

        await tab.ShowsAsync("#urgent", "(?i)^✖ ?fire Ruteador 4 .* and 1 more: offline$");
    }

    [TestMethod]
    public async Task The_keyboards_focus_stays_put_when_its_row_moves_its_alarm_clears_or_its_button_goes_off()
    {
        await using var bench = await WatchBench.StartAsync(GatewayRig.CalmStudy().Configure(FireRule));
        await bench.RunMinutesAsync(1);
        var tab = await bench.OpenAsync(Browser);
        await tab.ShowsAsync("#nodes", "Ruteador 4");
        await tab.Page.FocusAsync($"{Row(R4)} .name");
        await tab.Page.EvaluateExpressionAsync("addEventListener('focusout', () => document.body.dataset.blurred = true, { once: true })");

        await bench.RunAsync(rig => Measure(rig, R4, celsius: 65));
        await tab.ShowsAsync(".node-row:first-child :focus", "^Ruteador 4$");
        Assert.AreEqual(0, await tab.CountAsync("[data-blurred]"));

        await tab.Page.FocusAsync(".alarm button");
        await bench.RunAsync(rig => Measure(rig, R4, celsius: 25));
        await tab.ShowsAsync(":focus", "^● ?No active alarms$");

        await tab.Page.FocusAsync("#test-button");
        await bench.RunAsync(rig => rig.PowerOff());
        await tab.ShowsAsync("#test-button[aria-disabled]:focus", "Start");
    }

    [TestMethod]
    public async Task A_browser_in_Spanish_gets_Spanish_and_the_choice_of_English_outlasts_a_reload()
    {
        await using var bench = await WatchBench.StartAsync(GatewayRig.CalmStudy().Configure(FireRule));
        await bench.ListenAsync();
        var tab = await bench.OpenAsync(Browser, language: "es-EC");
        await bench.RunAsync(rig => Measure(rig.RunMinutes(1), R4, celsius: 65.5));

        await tab.ShowsAsync(
            $"html:lang(es) :is(#urgent, #alarms, #vitals, {Row(R4)})",
            @"(?i)incendio Ruteador 4 -2\.\d+, -79\.\d+ .*1 alarma activa.* hace \d+ s .*Nodos en línea 5 de 5 .*temperatura 65,5 °C");
        await tab.ShowsAsync(".alarm .message", "^Ruteador 4: temperatura en 65.5 °C, por encima de 60 °C. Revise el lugar.$");

        await tab.Page.ClickAsync("#language");
        await tab.Page.ReloadAsync();
        await tab.ShowsAsync($"html:lang(en) :is(#alarms, {Row(R4)})", @"(?i)1 active alarm.*temperature 65\.5 °C");
    }
}
