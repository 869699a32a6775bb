using Ceibo.Simulation;
using static Ceibo.Emulator.Scenarios;

namespace Ceibo.EndToEnd.Tests.Watch;

public sealed partial class PageTests
{
    [TestMethod]
    public async Task A_node_is_renamed_and_moved_by_coordinates_in_any_usual_form_and_a_refusal_stays_in_the_dialog()
    {
        await using var bench = await WatchBench.StartAsync();
        await bench.RunMinutesAsync(1);
        var tab = await bench.OpenAsync(Browser);
        await tab.PressAsync($"{Row(R3)} .name");

        await tab.PressAsync("#node-edit");
        await tab.FillAsync("dialog [name=position]", "-2.15");
        await tab.PressAsync("#dialog-submit");
        await tab.ShowsAsync("#dialog-error", "Give the latitude and then the longitude");
        await tab.FillAsync("dialog [name=position]", "-2.1511,-79.9761");
        await tab.FillAsync("dialog [name=name]", "Ruteador 2");
        await PressAsync(bench, tab, "#dialog-submit");
        await tab.ShowsAsync("#dialog-error", $"refused.*{R2}");
        await tab.FillAsync("dialog [name=name]", "Ceiba \"Río\"");
        await PressAsync(bench, tab, "#dialog-submit", thenSeconds: 2);
        await tab.ShowsAsync("#node-card, #node-edit:focus", "^Ceiba \"Río\" .* -2.15110, -79.97610 .*Remove Rename or move$");

        foreach (var (typed, shown) in new[]
        {
            ("−2,1512; −79,9762", "-2.15120, -79.97620"), ("2.1513°S 79.9763°O", "-2.15130, -79.97630"),
        })
        {
            await tab.PressAsync("#node-edit");
            await tab.FillAsync("dialog [name=position]", typed);
            await PressAsync(bench, tab, "#dialog-submit", thenSeconds: 2);
            await tab.ShowsAsync("#node-position .coordinates, dialog[open]", $"^{shown}$");
        }
    }

    [TestMethod]
    public async Task A_new_radio_replaces_a_dead_one_and_a_removed_node_leaves_the_page_with_its_readings()
    {
        var rig = GatewayRig.CalmStudy().Configure(config => config["nodes"]!.AsArray().RemoveAt(3));
        await using var bench = await WatchBench.StartAsync(rig);
        var tab = await bench.OpenAsync(Browser);
        await bench.RunMinutesAsync(2);
        rig.Mesh.Node(R1).Kill();
        rig.Mesh.Node(R2).Kill();

        await tab.PressAsync($"{Row(R1)} .name");
        await tab.PressAsync("#node-replace");
        await tab.FillAsync("dialog [name=with]", $"{R4[..8]} {R4[8..].ToLowerInvariant()}");
        await PressAsync(bench, tab, "#dialog-submit", thenSeconds: 5);
        await tab.ShowsAsync($"#node-card, {Row(R1)}, dialog[open]", $"^Ruteador 1 .* {R4} .*Remove$");

        await tab.PressAsync($"{Row(R2)} .name");
        await tab.PressAsync("#node-remove");
        await PressAsync(bench, tab, "#dialog-submit", thenSeconds: 5);
        await tab.ShowsAsync("#node-card, .node-row .name, #said", "^Coordinator Ruteador 1 Ruteador 3 ● ?Ruteador 2 was removed.$");
    }

    [TestMethod]
    public async Task A_routers_settings_are_read_and_changed_and_a_sleepers_change_is_pending_until_it_wakes()
    {
        var rig = RadioSites.WithSleeper();
        await using var bench = await WatchBench.StartAsync(rig);
        await bench.RunMinutesAsync(16);
        var tab = await bench.OpenAsync(Browser);

        await tab.PressAsync($"{Row(GeneratedAddress(1))} .name");
        await PressAsync(bench, tab, "#node-settings");
        await tab.ShowsAsync("[data-command=SP]", "28 s$");
        await tab.FillAsync("dialog [name=IR]", "12,5");
        await PressAsync(bench, tab, "#dialog-submit");
        await tab.ShowsAsync("#said, dialog[open]", "The node has the new settings.$");
        Assert.AreEqual(12500, (int)rig.Published("response/node-settings")[^1]["data"]!["settings"]!["IR"]!);

        await tab.PressAsync($"{Row(GeneratedAddress(2))} .name");
        await PressAsync(bench, tab, "#node-settings");
        await tab.ShowsAsync("#settings-state", "asleep");
        await tab.FillAsync("dialog [name=SN]", "5");
        await PressAsync(bench, tab, "#dialog-submit", thenSeconds: 2);
        await tab.ShowsAsync("#node-pending, dialog[open]", "Pending until the node is next heard: SN = 5 Withdraw$");

        await bench.RunAsync(_ => rig.RunUntil(() => rig.Info(GeneratedAddress(2))!["pending_settings"] is null, limitSeconds: 1200));
        await tab.ShowsAsync("#node-pending", "^$");
        await tab.PressAsync("#node-settings");
        await tab.ShowsAsync("[data-command=SN]", " 5$");
    }
}
