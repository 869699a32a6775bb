using Ceibo.Simulation;
using Ceibo.Simulation.Updates;
using static Ceibo.Emulator.Scenarios;

namespace Ceibo.EndToEnd.Tests.Watch;

public sealed partial class PageTests
{
    [TestMethod]
    public async Task The_mesh_is_opened_to_new_nodes_for_a_time_and_closed_again()
    {
        await using var bench = await WatchBench.StartAsync();
        await bench.RunMinutesAsync(1);
        var tab = await bench.OpenAsync(Browser);
        await tab.PressAsync("#tab-manage");
        await bench.AnswerRequestAsync();
        await tab.ShowsAsync("#rules", "This gateway has no rules");

        await PressAsync(bench, tab, "#join-open", thenSeconds: 1);
        await tab.ShowsAsync("#joining", "New nodes can join for another 3 min");
        await PressAsync(bench, tab, "#join-close", thenSeconds: 1);
        await tab.ShowsAsync("#joining, #said", "Open the mesh.*The mesh is closed");

        Assert.AreEqual("180 0", string.Join(' ', bench.Rig.Published("response/permit-join").Select(answer => answer["data"]!["time"])));
    }

    [TestMethod]
    public async Task A_rule_is_disarmed_at_one_node_shows_so_on_every_view_and_is_armed_again()
    {
        await using var bench = await WatchBench.StartAsync(GatewayRig.CalmStudy().Configure(FireRule));
        await bench.RunMinutesAsync(1);
        var tab = await bench.OpenAsync(Browser);
        await tab.PressAsync("#tab-manage");
        await bench.AnswerRequestAsync();

        await tab.PressAsync("[data-rule=fire] .disarm");
        await tab.Page.ClickAsync($"dialog [name='{R3}']");
        await PressAsync(bench, tab, "#dialog-submit");
        await bench.RunAsync(rig => Measure(rig, R3, celsius: 65));
        await tab.ShowsAsync("#notices, #rules, dialog[open]", @"fire: disarmed at Ruteador 3 until \d\d:\d\d .*Arm now Disarm…$");
        Assert.IsEmpty(bench.Rig.Alarms("fire"));

        await PressAsync(bench, tab, "[data-rule=fire] .arm");
        await bench.RunAsync(rig =>
        {
            Measure(rig, R3, celsius: 66);
            rig.RunUntil(() => rig.ActiveAlarms().Count > 0, limitSeconds: 30);
        });
        await tab.ShowsAsync("#urgent, #notices, #rules", "(?i)^✖ ?fire Ruteador 3 [^▲]*● ?armed");
    }

    [TestMethod]
    public async Task An_update_shows_its_progress_its_trial_and_how_it_ended_beside_the_running_version()
    {
        var rig = GatewayRig.CalmStudy();
        var loader = new SimulatedLoader(rig);
        await using var bench = await WatchBench.StartAsync(rig);
        await bench.RunMinutesAsync(1);
        var tab = await bench.OpenAsync(Browser);
        await tab.ShowsAsync("#version, #update", $"^Version {typeof(Gateway).Assembly.GetName().Version!.ToString(3)}$");
        loader.Update(loader.Pack("1.1.0"));
        loader.Update(loader.Pack("1.2.0", BuildFault.CrashesAtStart));

        foreach (var (state, shown) in new[]
        {
            ("receiving", @"Receiving version 1.1.0: \d+ %$"),
            ("trial", "Version 1.1.0 is on trial"),
            ("installed", "Version 1.1.0 was installed$"),
            ("rolled_back", "Version 1.2.0 failed and was rolled back. .*crashed"),
        })
        {
            await bench.PublishAsync("health", rig.Published("health").First(health => (string?)health["update"]!["state"] == state).Text);
            await tab.ShowsAsync("#version, #update", $@"^Version \d\S+ .*{shown}");
            Assert.AreEqual(state == "receiving" ? 1 : 0, await tab.CountAsync("#update progress"));
        }
    }
}
