using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Ceibo.Desktop.Hosting;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace Ceibo.Cli.Demo;

/// <summary>
/// The parts of the live view. Where rows do not fit, those in trouble come first and the heading says how many there are.
/// </summary>
internal static class LiveTables
{
    private const int LongestName = 16;

    private static readonly Style HeadingStyle = new(decoration: Decoration.Bold | Decoration.Underline);

    public static Text Heading(string text) => new(text, HeadingStyle);

    /// <summary>Text that is never read as markup and never wraps.</summary>
    public static Text Line(string text, Style? style = null) => new(Shorten(text, AnsiConsole.Profile.Width), style);

    public static List<IRenderable> Alarms(MeshPicture picture, int rows) =>
    [
        .. picture.ActiveAlarms
            .OrderBy(alarm => $"{alarm["severity"]}" switch { "critical" => 0, "warning" => 1, _ => 2 })
            .Take(rows)
            .Select(
                alarm => Line(
                    $"{alarm["severity"],-8} {alarm["kind"]}: {alarm["message"]}",
                    $"{alarm["severity"]}" == "critical" ? Color.Red : Color.Yellow)),
    ];

    public static Table Nodes(MeshPicture picture, int rows)
    {
        var table = NewTable(
            Counted("Nodes", rows, picture.Nodes.Count), "State", "Hops", "Temperature", "Humidity", "Motion", "Smoke", "Read");
        var alarmed = picture.ActiveAlarms.Select(alarm => $"{alarm["subject"]}").ToHashSet();
        var nodes = picture.Nodes.Values
            .OrderBy(node => picture.Nodes.Count > rows && node.State != "offline" && !alarmed.Contains(node.Address) ? 1 : 0)
            .ThenBy(node => SortKey(node.Name), StringComparer.OrdinalIgnoreCase);
        foreach (var node in nodes.Take(rows))
        {
            AddRow(
                table,
                node.State == "offline" || alarmed.Contains(node.Address) ? Color.Red : Style.Plain,
                Shorten(node.Name, LongestName),
                node.State ?? "",
                $"{node.Info?["hops"]}",
                node.Value("temperature"),
                node.Value("humidity"),
                node.Value("motion"),
                node.Value("smoke"),
                node.ReadAt is { } time ? $"{(DateTime.UtcNow - time).TotalSeconds:F0} s ago" : "");
        }

        return table;
    }

    public static Table Links(MeshPicture picture, int rows)
    {
        var table = NewTable(Counted("Links", rows, picture.Links.Count), "Metres", "dBm", "Model", "Margin", "LQI", "Quality");
        var shown = picture.Links.Values.OrderBy(MarginDb).Take(rows).OrderBy(link => link["rssi_dbm"] is null)
            .ThenBy(link => SortKey(picture.LinkName(link)), StringComparer.OrdinalIgnoreCase);
        foreach (var link in shown)
        {
            AddRow(
                table,
                Style.Plain,
                Shorten(picture.LinkName(link), 2 * LongestName),
                Wording.Number(link["distance_m"], "0"),
                Wording.Number(link["rssi_dbm"], "0.0"),
                Wording.Number(link["expected_dbm"], "0.0"),
                Wording.Number(link["margin_db"], "0.0"),
                $"{link["lqi"]}",
                $"{link["quality"]}".Replace('_', ' '));
        }

        return table;
    }

    // Puts Router 2 before Router 10.
    private static string SortKey(string name) => Regex.Replace(name, "[0-9]+", digits => digits.Value.PadLeft(LongestName, '0'));

    private static double MarginDb(JsonObject link) =>
        link["margin_db"] is JsonValue value && value.TryGetValue(out double margin) ? margin : double.MaxValue;

    private static string Counted(string title, int shown, int total) =>
        shown < total ? $"{title} ({shown} of {total})" : $"{title} ({total})";

    private static Table NewTable(string title, params string[] figures)
    {
        var table = new Table().NoBorder().AddColumn(new TableColumn(Heading(title)).NoWrap());
        foreach (var figure in figures)
        {
            table.AddColumn(new TableColumn(Heading(figure)).RightAligned().NoWrap().PadLeft(1));
        }

        return table;
    }

    private static void AddRow(Table table, Style style, params string[] cells) => table.AddRow(cells.Select(cell => Line(cell, style)));

    private static string Shorten(string text, int width) =>
        TerminalText.Clean(text.Length > width ? $"{text[..Math.Max(0, width - 1)]}…" : text);
}
