using Ceibo.Survey.Reports;
using Spectre.Console;

namespace Ceibo.Cli.Calibrate;

/// <summary>Prints a table whose cells may come from a file or a broker, so that none is taken as markup or an escape code.</summary>
internal static class TerminalTable
{
    private const int RedirectedWidth = 160;

    public static void Print(TextTable content)
    {
        var table = new Table().RoundedBorder();
        foreach (var (column, heading) in content.Headings.Index())
        {
            table.AddColumn(
                new TableColumn(new Text(heading)) { Alignment = content.NumberColumns.Contains(column) ? Justify.Right : Justify.Left });
        }

        foreach (var row in content.Rows)
        {
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        }

        var console = AnsiConsole.Create(new AnsiConsoleSettings());
        if (Console.IsOutputRedirected || console.Profile.Width <= 0)
        {
            console.Profile.Width = RedirectedWidth;
        }

        Console.WriteLine(Printable(content.Title));
        console.Write(table);
    }

    public static string Printable(string text) => string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));
}
