using System.Globalization;
using System.Text.RegularExpressions;
using Ceibo.Common;
using Ceibo.Survey.Tables;

namespace Ceibo.Survey.Reading;

/// <summary>
/// Turns cells into distances, powers and counts. It sees the whole table first, because only the
/// other cells can tell whether 1,200 is twelve hundred or one and a fifth.
/// </summary>
internal sealed partial class NumberReader(Header header)
{
    public const double WeakestDbm = -150;

    private const double StrongestDbm = -5;
    private const double LongestDistanceM = 100_000;

    private HashSet<char> DecimalMarks => field ??= FindDecimalMarks();

    public static bool LooksNumeric(Cell cell) => !cell.IsBlank && (cell.Plain is not null || Parts(cell).Success);

    /// <summary>The RSSI with the sign that it was written with; null for a blank cell.</summary>
    public double? Rssi(Row row, Column column)
    {
        var cell = row[column.Index];
        if (cell.IsBlank)
        {
            return null;
        }

        double value;
        if (cell.Plain is { } plain)
        {
            value = plain;
        }
        else if (Hexadecimal().Match(cell.Text) is { Success: true } hex)
        {
            value = hex.Groups["prefix"].Success
                ? int.Parse(hex.Groups["digits"].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture)
                : throw Fault(row, column, "looks hexadecimal. Write every such value with 0x before it, or in decimal dBm");
        }
        else
        {
            (value, var unit) = Read(row, column, mayHaveThousands: false);
            if (unit is not ("" or "dbm" or "db"))
            {
                throw Fault(row, column, "is not in dBm");
            }
        }

        return -Math.Abs(value) is >= WeakestDbm and <= StrongestDbm
            ? value
            : throw Fault(
                row, column, $"is not a received power ({WeakestDbm} to {StrongestDbm} dBm). Leave the cell empty if nothing was received");
    }

    public double DistanceM(Row row, Column column)
    {
        var (value, unit) = Read(row, column, mayHaveThousands: true);
        var metresPerUnit = unit.Length == 0
            ? header.MetresPerUnit
            : Units.Metres(unit) ?? throw Fault(row, column, "has no known unit of length");
        var distanceM = Math.Round(value * metresPerUnit, 6);
        return distanceM is > 0 and <= LongestDistanceM
            ? distanceM
            : throw Fault(row, column, $"is not a usable distance. It must be above 0 and at most {LongestDistanceM / 1000} km");
    }

    public int? Count(Row row, Column? column)
    {
        if (column is null || row[column.Index].IsBlank)
        {
            return null;
        }

        var (value, unit) = Read(row, column, mayHaveThousands: true);
        return unit.Length == 0 && double.IsInteger(value) && value is >= 0 and <= int.MaxValue
            ? (int)value
            : throw Fault(row, column, "is not a number of packets");
    }

    public InputException Fault(Row row, Column column, string problem)
    {
        var title = column.Title.Length > 0 ? $"'{column.Title}'" : $"{column.Index + 1}";
        return new InputException($"{header.Table.Where(row)}, column {title}: '{row[column.Index].Text}' {problem}.");
    }

    private HashSet<char> FindDecimalMarks()
    {
        HashSet<char> marks = [];
        var columns = header.Columns.Where(column => column.Kind is ColumnKind.Distance or ColumnKind.Signal or ColumnKind.Average)
            .ToList();
        foreach (var row in header.Body)
        {
            foreach (var column in columns.Where(column =>
                row[column.Index] is { Number: null } cell && cell.Text.AsSpan().ContainsAny('.', ',')))
            {
                var digits = Parts(row[column.Index]).Groups["digits"].Value;
                var doubtful = column.Kind == ColumnKind.Distance && MaybeThousands().IsMatch(digits);
                marks.UnionWith(doubtful ? [] : digits.Where(mark => mark is '.' or ','));
            }
        }

        return header.Table.Delimiter == ',' && marks.Count == 0 ? ['.'] : marks;
    }

    private (double Value, string Unit) Read(Row row, Column column, bool mayHaveThousands)
    {
        var cell = row[column.Index];
        if (cell.Number is { } stored)
        {
            return (stored, "");
        }

        if (cell.Text is not [.., '.' or ',', _, _, _] && cell.Plain is { } plain)
        {
            return (plain, "");
        }

        var parts = Parts(cell);
        if (!parts.Success)
        {
            throw Fault(row, column, "is not a number");
        }

        var digits = parts.Groups["digits"].Value;
        if (mayHaveThousands && MaybeThousands().IsMatch(digits) && !(DecimalMarks.Count == 1 && DecimalMarks.Contains(digits[^4])))
        {
            throw Fault(
                row, column, "could hold decimals or thousands. Write it without a thousands separator, or with other than three decimals");
        }

        var size = double.Parse(digits.Replace(',', '.') + parts.Groups["exponent"].Value, CultureInfo.InvariantCulture);
        return (parts.Groups["minus"].Success ? -size : size, parts.Groups["unit"].Value.ToLowerInvariant());
    }

    private static Match Parts(Cell cell)
    {
        // Spreadsheets keep a number as text by writing '-64 or ="-64".
        var text = cell.Text.TrimStart('\'', '=').Trim('"');
        return Number().Match(CertainThousandsSeparator().Replace(text, ""));
    }

    // A space between groups, or a mark that the other kind of mark follows: 1 200, 1,200.5 and 1.200,5.
    [GeneratedRegex(@"(?<=^[1-9][0-9]{0,2})(\s(?=[0-9]{3}\b)|,(?=[0-9]{3}\.[0-9])|\.(?=[0-9]{3},[0-9]))")]
    private static partial Regex CertainThousandsSeparator();

    [GeneratedRegex(
        @"^((?<minus>[-−–—‐‑])|\+)?\s*(?<digits>[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?<exponent>[eE][-+]?[0-9]{1,3})?\s*(?<unit>\p{L}+)?\.?$")]
    private static partial Regex Number();

    [GeneratedRegex("^[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex MaybeThousands();

    [GeneratedRegex("^((?<prefix>0x)(?<digits>[0-9a-f]{1,2})|[0-9][a-f])$", RegexOptions.IgnoreCase)]
    private static partial Regex Hexadecimal();
}
