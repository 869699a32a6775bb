using Ceibo.Simulation;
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

        await PressAsync(bench, tab, "#join-open");
        await tab.ShowsAsync("#joining", "New nodes can join for another 3 min");
        await PressAsync(bench, tab, "#join-close");
        await tab.ShowsAsync("#joining, #said", "Open the mesh.*The mesh is closed");

        Assert.AreEqual("180 0", string.Join(' ', bench.Rig.Published("response/permit-join").Select(answer => answer["data"]!["time"])));
    }

    [TestMethod]
    public async Task An_update_shows_its_progress_its_trial_and_how_it_ended_beside_the_running_version()
    {
        await using var bench = await WatchBench.StartAsync();
        await bench.RunMinutesAsync(1);
        var tab = await bench.OpenAsync(Browser);
        await tab.ShowsAsync("#version, #update", $"^Version {bench.Rig.Retained("health")!["version"]}$");

        foreach (var (update, shown) in new[]
        {
            ("""{"state":"receiving","target":"1.2.0","percent":40}""", "Receiving version 1.2.0: 40 %$"),
            ("""{"state":"trial","target":"1.2.0"}""", "Version 1.2.0 is on trial"),
            ("""{"state":"rolled_back","target":"1.2.0","message":"It never connected."}""", "was rolled back. It never connected.$"),
            ("""{"state":"installed","target":"1.2.0"}""", "Version 1.2.0 was installed$"),
        })
        {
            await bench.PublishAsync("health", $$"""{"version":"1.1.0","update":{{update}}}""");
            await tab.ShowsAsync("#version, #update", $"^Version 1.1.0 .*{shown}");
            Assert.AreEqual(update.Contains("percent") ? 1 : 0, await tab.CountAsync("#update progress[value='40']"));
        }
    }
}
