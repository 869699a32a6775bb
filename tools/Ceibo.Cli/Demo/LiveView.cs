using Ceibo.Desktop.Hosting;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace Ceibo.Cli.Demo;

/// <summary>The demo on a terminal: tables that are redrawn in place and share out whatever height the window has.</summary>
internal sealed class LiveView(string[] heading, DemoFeed feed, DesktopBoard board, KeyButton keys)
{
    private const int FewestEventRows = 3;
    private const int MostEventRows = 8;
    private const int MostAlarmRows = 4;

    // Four headings, the range test, the keys, and the line on which the cursor rests.
    private const int FixedRows = 7;

    // Often enough to show the LED's shortest flash.
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(40);
    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(500);

    private readonly List<News> events = [];

    public static bool IsPossible => !Console.IsOutputRedirected && AnsiConsole.Profile.Capabilities.Ansi && Console.WindowHeight > 0;

    public Task ShowAsync(Task gateway) => AnsiConsole.Live(Draw()).Overflow(VerticalOverflow.Crop).StartAsync(async screen =>
    {
        var drawn = (At: DateTime.MinValue, Led: false);
        while (await Task.WhenAny(gateway, Task.Delay(PollInterval)) != gateway)
        {
            keys.Poll();
            if (board.LedLit != drawn.Led || (DateTime.UtcNow - drawn.At).Duration() >= RedrawInterval)
            {
                drawn = (DateTime.UtcNow, board.LedLit);
                screen.UpdateTarget(Draw());
            }
        }
    });

    private static Style StyleOf(News news) => news.Kind switch
    {
        "alarm" => news.Text.StartsWith("raised", StringComparison.Ordinal) ? Color.Red : Color.Green,
        "log" => Color.Grey,
        _ => Style.Plain,
    };

    private Rows Draw()
    {
        events.AddRange(feed.TakeNews().Where(news => news.Kind is "alarm" or "message" or "emulator" or "range test" or "log"));
        events.RemoveRange(0, Math.Max(0, events.Count - MostEventRows));

        var picture = feed.Picture;
        var alarms = LiveTables.Alarms(picture, MostAlarmRows);
        var spareRows = AnsiConsole.Profile.Height - heading.Length - FixedRows - alarms.Count;
        var nodeRows = Math.Max(1, Math.Min(picture.Nodes.Count, (spareRows - FewestEventRows + 1) / 2));
        var linkRows = Math.Max(1, Math.Min(picture.Links.Count, spareRows - FewestEventRows - nodeRows));
        var eventRows = Math.Clamp(spareRows - nodeRows - linkRows, 0, MostEventRows);

        List<IRenderable> rows =
        [
            .. heading.Select(line => LiveTables.Line(line)),
            LiveTables.Heading($"Alarms ({picture.ActiveAlarms.Count})"),
            .. alarms,
            LiveTables.Nodes(picture, nodeRows),
            LiveTables.Links(picture, linkRows),
            LiveTables.Heading("Events"),
            .. events.TakeLast(eventRows)
            .Select(news => LiveTables.Line($"{news.Time:HH:mm:ss} {news.Kind,-8} {news.Text}", StyleOf(news))),
            LiveTables.Line($"Range test: {picture.RangeTest ?? "none yet"}"),
            new Markup(
                $"LED {(board.LedLit ? "[green]● on [/]" : "○ off")}   {(board.ButtonDown ? "[invert]button down[/]" : KeyButton.Help)}"),
        ];
        return new Rows(rows);
    }
}
