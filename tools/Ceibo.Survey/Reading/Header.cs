using System.Text.RegularExpressions;
using Ceibo.Common;
using Ceibo.Survey.Tables;

namespace Ceibo.Survey.Reading;

/// <summary>
/// Finds the header among a table's titles and notes, and settles which columns are the samples.
/// Where two columns could mean the same thing it refuses to choose.
/// </summary>
internal sealed partial class Header
{
    private static readonly string[] NotDbmWords = ["mw", "w", "uw", "nw", "dbw", "dbuv", "dbµv", "hex", "hexadecimal"];

    private readonly string where;

    private Header(Table table, int firstRow, int lastRow, List<Column> columns)
    {
        Table = table;
        TitleRow = table.Top[firstRow];
        Body = table.Rows.Skip(lastRow + 1);
        Columns = columns;
        where = table.Where(TitleRow);

        Distance = AtMostOne(ColumnKind.Distance, "distance");
        Sent = AtMostOne(ColumnKind.Sent, "packets sent");
        Received = AtMostOne(ColumnKind.Received, "packets received");
        Average = AtMostOne(ColumnKind.Average, "average");
        Samples = ChooseSamples();
        MetresPerUnit = Distance is null ? 1 : DistanceUnit(Distance);
    }

    public Table Table { get; }

    public Row TitleRow { get; }

    public IEnumerable<Row> Body { get; }

    public IReadOnlyList<Column> Columns { get; }

    public IReadOnlyList<Column> Samples { get; }

    public Column? Distance { get; }

    public Column? Sent { get; }

    public Column? Received { get; }

    public Column? Average { get; }

    public double MetresPerUnit { get; }

    /// <summary>The first row that names both a place and a signal, or null if there is none.</summary>
    public static Header? Find(Table table)
    {
        for (var at = 0; at < table.Top.Count; at++)
        {
            var row = table.Top[at];

            // A point named D or M must not make a header of its row.
            if (row.Cells.Any(cell => NumberReader.LooksNumeric(cell) && !cell.Text.All(char.IsAsciiLetterOrDigit))
                || ColumnsOf(row) is var columns && !columns.Exists(IsPlace))
            {
                continue;
            }

            var below = table.Top.ElementAtOrDefault(at + 1) ?? new Row(row.Line + 1, []);
            var twoRows = IsSecondHeaderRow(below, columns);
            if (twoRows)
            {
                columns = Join(row, below);
            }

            // A title such as "Distance, signal and weather" reads like a header, but the real one follows it.
            if (NamesPlaceAndSignal(columns) && !IsFollowedByHeader(table, twoRows ? at + 1 : at))
            {
                return new Header(table, at, twoRows ? at + 1 : at, columns);
            }
        }

        return null;
    }

    public List<Column> All(ColumnKind kind) => [.. Columns.Where(column => column.Kind == kind)];

    private static bool IsPlace(Column column) => column.Kind is ColumnKind.Distance or ColumnKind.Latitude or ColumnKind.Position;

    private static bool NamesPlaceAndSignal(List<Column> columns) =>
        columns.Exists(IsPlace) && columns.Exists(column => column.Kind is ColumnKind.Signal or ColumnKind.Sample or ColumnKind.Average);

    private static bool IsFollowedByHeader(Table table, int at)
    {
        return table.Top.Skip(at + 1).TakeWhile(HasNoMeasurement).Any(row => NamesPlaceAndSignal(ColumnsOf(row)));
    }

    /// <summary>The only numbers in a header are those that count the samples.</summary>
    private static bool HasNoMeasurement(Row row) =>
        row.Cells.Where(NumberReader.LooksNumeric).Index().All(number => number.Item.Text == $"{number.Index + 1}");

    private static List<Column> ColumnsOf(Row row) => Column.AllOf(row.Cells.Select(cell => cell.Text));

    /// <summary>A row of units, or the numbers 1, 2, 3 under a title that spans the samples.</summary>
    private static bool IsSecondHeaderRow(Row row, List<Column> above)
    {
        var place = row[above.First(IsPlace).Index];
        var placeIsUnit = Column.Of(0, place.Text).Words is [var word] && Units.IsLength(word);
        return (placeIsUnit || (place.IsBlank && row.Cells.Count(cell => !cell.IsBlank) > 1)) && HasNoMeasurement(row);
    }

    private static List<Column> Join(Row upper, Row lower)
    {
        var titles = new List<string>();
        var spanning = "";
        for (var index = 0; index < Math.Max(upper.Cells.Count, lower.Cells.Count); index++)
        {
            var below = lower[index].IsBlank ? "" : lower[index].Text;
            spanning = upper[index].Text.Length > 0 || below.Length == 0 ? upper[index].Text : spanning;
            titles.Add($"{spanning} {below}".Trim());
        }

        return Column.AllOf(titles);
    }

    private List<Column> ChooseSamples()
    {
        var samples = All(ColumnKind.Signal);
        if (samples.Count == 0 && Average is null)
        {
            samples = All(ColumnKind.Sample);
        }

        if (samples.Count == 0)
        {
            return UntitledSamples(Average!) is [_, _, ..] untitled ? untitled : [Average!];
        }

        if (samples.Find(column => column.Stem != samples[0].Stem) is { } other)
        {
            throw new InputException($"{where}: both '{samples[0].Title}' and '{other.Title}' could be the RSSI. "
                + "Delete one, or title them RSSI 1, RSSI 2 if both are samples.");
        }

        if (samples is [{ IsNumbered: true }, .., { IsNumbered: false } last])
        {
            throw new InputException($"{where}: '{last.Title}' could be one more sample or their average. Number it, or title it Average.");
        }

        if (samples.Where((column, position) => column.BareNumber > samples[0].BareNumber + position || column.BareNumber > samples.Count)
            .Any())
        {
            throw new InputException(
                $"{where}: the numbered columns do not count 1, 2, 3. "
                    + "If they are distances, turn the table so that each distance is a row.");
        }

        if (samples.Find(column => column.Words.Intersect(NotDbmWords).Any()) is { } foreign)
        {
            throw new InputException($"{where}: '{foreign.Title}' is not in dBm. Convert it to dBm.");
        }

        // One title merged across the samples leaves untitled columns up to the average.
        if (samples is [var first] && Average?.Index > first.Index)
        {
            var between = Columns.Take(Average.Index).Skip(first.Index + 1).ToList();
            samples.AddRange(between.TrueForAll(column => column.Kind == ColumnKind.Untitled) ? between : []);
        }

        return samples;
    }

    /// <summary>
    /// The untitled columns of numbers just before the average, and a title such as "Samples" that was merged across them.
    /// </summary>
    private List<Column> UntitledSamples(Column average)
    {
        var run = Columns.Take(average.Index).Reverse().TakeWhile(column => column.Kind == ColumnKind.Untitled).Reverse().ToList();
        if (run.Count == 0 || run[0].Index == 0)
        {
            return [];
        }

        var rows = Table.Top.Where(row => row.Line > TitleRow.Line).ToList();
        run.RemoveAll(column => !rows.Exists(row => NumberReader.LooksNumeric(row[column.Index])));
        return run.Count > 0 && Columns[run[0].Index - 1] is { Kind: ColumnKind.Sample } merged ? [merged, .. run] : run;
    }

    private Column? AtMostOne(ColumnKind kind, string meaning) => All(kind) switch
    {
        [] => null,
        [var only] => only,
        var many =>
            throw new InputException(
                $"{where}: both '{many[0].Title}' and '{many[1].Title}' could be the {meaning}. Delete or rename one."),
    };

    private double DistanceUnit(Column distance)
    {
        if (distance.Words.Select(Units.Metres).LastOrDefault(metres => metres is not null) is { } known)
        {
            return known;
        }

        return Bracketed().IsMatch(distance.Title) || distance.Words.Intersect(["steps", "paces", "pasos", "inches", "pulgadas"]).Any()
            ? throw new InputException($"{where}: the unit of '{distance.Title}' is not known. Use m, km, cm, ft or yd.")
            : 1;
    }

    [GeneratedRegex(@"[(\[].+[)\]]")]
    private static partial Regex Bracketed();
}
