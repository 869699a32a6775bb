using System.Collections.Frozen;
using System.Globalization;
using Ceibo.Common;

namespace Ceibo.Survey.Tables;

/// <summary>A sheet or a delimited file as plain rows, so that one reader serves every format.</summary>
/// <param name="name">The file, and the sheet if there is one, as messages name it.</param>
/// <param name="rows">Read afresh on each pass, so that a long table is never in memory whole.</param>
/// <param name="delimiter">What separates the cells; null in a workbook.</param>
internal sealed class Table(string name, IEnumerable<Row> rows, char? delimiter)
{
    public const int TopRows = 1000;
    public const string OpenQuote = "a quote (\") opens here and takes in the rows below. Close it or remove it.";

    // A spreadsheet holds 1,048,576 rows.
    private const int MostRows = 1_200_000;
    private const int MostCells = 15_000_000;
    private const int MostTopCells = 2_000_000;

    public string Name => name;

    public char? Delimiter => delimiter;

    /// <summary>The first rows, among which the header must be.</summary>
    public IReadOnlyList<Row> Top => field ??= [.. Limited(rows.Take(TopRows), MostTopCells, $" in the first {TopRows:N0} rows")];

    public IEnumerable<Row> Rows => Limited(rows, MostCells, "");

    public string Where(Row row) => $"{Name}, {(Delimiter is null ? "row" : "line")} {row.Line}";

    private IEnumerable<Row> Limited(IEnumerable<Row> source, int mostCells, string scope)
    {
        var (filledRows, cells) = (0, 0);
        foreach (var row in source)
        {
            filledRows += row.IsBlank ? 0 : 1;
            cells += row.Cells.Count;
            yield return filledRows <= MostRows && cells <= mostCells
                ? row
                : throw new InputException(
                    $"{Name} is over the limit of {(cells > mostCells ? $"{mostCells:N0} cells{scope}" : $"{MostRows:N0} rows")}. "
                        + "Keep only the rows and columns that are needed.");
        }
    }
}

internal sealed record Row(int Line, IReadOnlyList<Cell> Cells)
{
    public bool IsBlank => Cells.All(cell => cell.IsBlank);

    /// <summary>The first cell that is not blank.</summary>
    public Cell Label => Cells.FirstOrDefault(cell => !cell.IsBlank) ?? Cell.Empty;

    public Cell this[int column] => column < Cells.Count ? Cells[column] : Cell.Empty;

    /// <summary>Files that were joined have their header again in the middle.</summary>
    public bool Repeats(Row header)
    {
        for (var index = 0; index < header.Cells.Count; index++)
        {
            if (!this[index].Text.Equals(header[index].Text, StringComparison.OrdinalIgnoreCase))
            {
                return false;
            }
        }

        return true;
    }
}

/// <param name="Text">As it is shown.</param>
/// <param name="Number">Set when a workbook stores the cell as a number, which leaves nothing to interpret.</param>
internal sealed record Cell(string Text, double? Number = null)
{
    private static readonly FrozenSet<string> NoValueMarks = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "–",
        "—",
        "−",
        "na",
        "n/a",
        "n.a.",
        "#n/a",
        "#n/d",
        "n/d",
        "nd",
        "s/d",
        "nan",
        "null",
        "none",
        "\\n");

    public static Cell Empty { get; } = new("");

    /// <summary>Empty, a rule of dashes, or one of the marks that people write for "no value".</summary>
    public bool IsBlank { get; } = Text is not [.., >= '0' and <= '9'] && (Text.AsSpan().Trim("-:").IsEmpty || NoValueMarks.Contains(Text));

    /// <summary>The value of digits with at most a sign and one point or comma, which is taken as the decimal mark.</summary>
    public double? Plain => Number ?? (Text is [.., >= '0' and <= '9'] && double.TryParse(
        Text.Replace(',', '.'), NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value)
        ? value
        : null);

    public static Cell FromText(string text)
    {
        var visible = text.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? text.Replace("\u200B", "").Replace("\uFEFF", "").Replace("\u200E", "").Trim('\u001A').ReplaceLineEndings("\n")
            : text;
        return new Cell(visible.Trim());
    }
}
