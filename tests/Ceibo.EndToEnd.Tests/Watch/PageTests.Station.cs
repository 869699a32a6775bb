using System.Net;
using System.Text.RegularExpressions;
using Ceibo.Simulation;
using Ceibo.Station;
using Ceibo.Station.Notify;
using Ceibo.TestSupport;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using static Ceibo.Emulator.Scenarios;

namespace Ceibo.EndToEnd.Tests.Watch;

public sealed partial class PageTests
{
    [TestMethod]
    public async Task A_chart_shades_a_gap_draws_no_line_through_it_and_downloads_its_rows()
    {
        await using var bench = await WatchBench.StartAsync();
        await bench.ListenAsync();
        var tab = await bench.OpenAsync(Browser);
        await bench.RunAsync(rig =>
        {
            rig.Mesh.Nodes.ToList().ForEach(node => node.Pins.SampleIntervalMs = 0);
            for (var reading = 0; reading < 20; reading++)
            {
                Measure(rig.RunSeconds(reading == 10 ? 40 * 60 - 1 : 59), R1, celsius: 20 + reading);
            }
        });
        await Wait.UntilAsync(
            () => bench.Station.Charts.Sensor("prosperina", R1, "temperature", Period.All).Max.Max() > 38.5, () => "the last reading");

        await tab.PressAsync($"{Row(R1)} .reading a");
        await tab.PressAsync("[data-period='1h']");

        await tab.ShowsAsync("[data-period][aria-pressed=true], #chart-notes", @"^1 h Lowest (19\.9|20) °C Highest (38\.9|39) °C 1 gap ");
        Assert.AreEqual((false, true), (await IsShadedAsync(0.08), await IsShadedAsync(0.5)));
        using var http = await bench.NewClientAsync();
        var download = await tab.Page.EvaluateExpressionAsync<string>("document.getElementById('download-readings').href");
        var rows = (await http.GetStringAsync(download)).TrimEnd().Split('\n');
        Assert.HasCount(21, rows);
        Assert.Contains($",prosperina,{R1},Ruteador 1,temperature,", rows[^1]);

        await tab.PressAsync("#earlier");
        await tab.ShowsAsync("#charts", "Nothing was stored in this period");

        // Whether most of a column of the plot has the gaps' colour, and none of it the line's.
        Task<bool> IsShadedAsync(double across) => tab.Page.EvaluateFunctionAsync<bool>(
            """
            across => {
              const over = document.querySelector('.u-over');
              const { data } = document.querySelector('#plot canvas').getContext('2d')
                .getImageData(over.offsetLeft + across * over.offsetWidth, over.offsetTop, 1, over.offsetHeight);
              const pixels = Array.from({ length: data.length / 4 }, (_, index) => data.slice(4 * index, 4 * index + 4));
              return pixels.filter(([red, , blue]) => red > blue + 50).length > pixels.length / 2
                && !pixels.some(([red, green]) => green > red + 40);
            }
            """,
            across);
    }

    [TestMethod]
    public async Task A_links_chart_has_the_expected_power_beside_the_measured_and_a_drag_chooses_a_period()
    {
        await using var bench = await WatchBench.StartAsync();
        await bench.ListenAsync();
        await bench.RunMinutesAsync(5);
        await bench.RunMinutesAsync(12);
        var tab = await bench.OpenAsync(Browser);
        await Wait.UntilAsync(
            () => bench.Station.Charts.Link("prosperina", R1, C, Period.All).Mean.Any(mean => mean < 0), () => "a sample");

        await tab.PressAsync($"#links a[href*='{R1}%2F{C}']");

        await tab.ShowsAsync(".u-legend, #chart-notes", @"Measured.*Expected.*Lowest −88 dBm Highest −88 dBm Expected −86\.\d+ dBm");
        var (x, y, width) = await tab.CentreAsync(".u-over");
        await tab.Page.Mouse.MoveAsync((decimal)x, (decimal)y);
        await tab.Page.Mouse.DownAsync();
        await tab.Page.Mouse.MoveAsync((decimal)(x + (width / 4)), (decimal)y, new() { Steps = 2 });
        await tab.Page.Mouse.UpAsync();
        await tab.ShowsAsync("#later:not([aria-disabled])", "›");
        var hours = await tab.Page.EvaluateExpressionAsync<double>(
            "(Date.parse(document.getElementById('to').value) - Date.parse(document.getElementById('from').value)) / 3600000");
        Assert.AreEqual(6, hours, delta: 0.1);
    }

    [TestMethod]
    public async Task An_operator_signs_in_acknowledges_a_fire_with_a_note_shelves_it_and_finds_it_in_the_log()
    {
        const string Note = "<b>Cuadrilla</b> en camino";
        using var folder = new TempFolder();
        await using var bench = await WatchBench.StartAsync(GatewayRig.CalmStudy().Configure(FireRule));
        bench.Accounts = AccountTests.AnaAndLuis(folder);
        await bench.ListenAsync();
        await bench.RunAsync(rig =>
        {
            Measure(rig.RunMinutes(1), R2, celsius: 65);
            Measure(rig.RunMinutes(3), R2, celsius: 25);
            Measure(rig.RunMinutes(1), R4, celsius: 65);
        });
        var tab = await bench.OpenAsync(Browser);
        await SignInAsync(tab, "Ana", "forgotten");
        await tab.ShowsAsync("body", "^(?!.*Ruteador).*The name or the password is wrong");
        await SignInAsync(tab, "Ana", AccountTests.Password);

        await tab.PressAsync(".alarm .acknowledge");
        await tab.FillAsync("dialog [name=note]", Note);
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.ShowsAsync("#urgent, .alarm", $@"Acknowledged by Ana\. .*Acknowledged by Ana, \d\d:\d\d: {Regex.Escape(Note)}$");

        await tab.PressAsync(".alarm .shelve");
        await tab.PressAsync("#dialog-submit");
        await tab.ShowsAsync("#urgent, .alarm.shelved", "^✖ ?Critical fire .* Shelved by Ana until");

        await tab.PressAsync("#tab-log");
        await tab.ShowsAsync(".logged", "still active .*Ruteador 4.* Acknowledged by Ana.* cleared after 3 min .*Ruteador 2");
        await tab.FillAsync("#log-search", "cuadrilla");
        await tab.ShowsAsync(".logged", "^(?!.*Ruteador 2).*Ruteador 4");

        await tab.PressAsync("#sign-out");
        await SignInAsync(tab, "Luis", AccountTests.Password);
        await tab.PressAsync("#tab-live");
        await tab.PressAsync($"{Row(R4)} .name");
        await tab.ShowsAsync(".alarm, #node-card, #range-test", "Acknowledged by Ana.*Charts.*Only an operator can start a test");
        Assert.AreEqual(0, await tab.CountAsync(".unshelve, #node-edit, #test-button:not([aria-disabled])"));
    }

    [TestMethod]
    public async Task A_channel_that_keeps_failing_shows_on_every_view_and_a_test_message_says_how_it_went()
    {
        var status = HttpStatusCode.ServiceUnavailable;
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port: 0));
        await using var hook = builder.Build();
        hook.Run(context =>
        {
            context.Response.StatusCode = (int)status;
            return Task.CompletedTask;
        });
        await hook.StartAsync();
        using var folder = new TempFolder();
        var notify = folder.Write("notify.json", $$"""
            { "version": 1, "channels": { "rangers": { "webhook": { "url": "{{hook.Urls.Single()}}" } } },
              "routes": [{ "severity": "critical", "to": ["rangers"] }] }
            """);
        await using var bench = await WatchBench.StartAsync(GatewayRig.CalmStudy().Configure(FireRule));
        await bench.ListenAsync(new StationOptions { Notify = NotifyFile.Load(notify) });
        var tab = await bench.OpenAsync(Browser);

        await bench.RunAsync(rig => Measure(rig.RunMinutes(1), R4, celsius: 65));
        for (var failures = 1; failures <= 3; failures++)
        {
            await Wait.UntilAsync(() => bench.Station.Status().Channels[0].Failures >= failures, () => $"failure {failures}");
            await bench.RunMinutesAsync(1);
        }

        await tab.ShowsAsync("#notices", "Messages to rangers are not getting through.*503");
        await tab.PressAsync("#notices a");
        await tab.PressAsync("[data-channel=rangers] button");
        await tab.ShowsAsync("#channels", "rangers webhook ✖ ?failing .*1 message waiting .*The test failed.*503");
        status = HttpStatusCode.OK;
        await tab.PressAsync("[data-channel=rangers] button");
        await tab.ShowsAsync("#channels", "The test message was sent");
    }

    private static async Task SignInAsync(PageTab tab, string name, string password)
    {
        await tab.ShowsAsync("#sign-in", "Password");
        await tab.FillAsync("#sign-in [name=name]", name);
        await tab.FillAsync("#sign-in [name=password]", password);
        await tab.PressAsync("#sign-in button");
    }
}
