using System.Globalization;
using System.Text;
using Ceibo.Common;
using CsvHelper;
using CsvHelper.Configuration;

namespace Ceibo.Survey.Tables;

/// <summary>
/// Offers every way to see a file as a table: each sheet of a workbook, or text cut at each likely
/// delimiter. The caller keeps the one that has a header, which is surer than counting commas.
/// </summary>
internal static class TableFile
{
    private const int LongestLineBytes = 1_000_000;

    private static readonly char[] Delimiters = ['\t', ';', ',', '|'];

    public static IEnumerable<Table> Readings(string name, byte[] bytes, string? sheet)
    {
        if (Workbook.Starts(bytes))
        {
            return new Workbook(name, bytes).Sheets(sheet);
        }

        if (sheet is not null)
        {
            throw new InputException($"{name} is not a workbook, so it has no sheets. Leave out --sheet.");
        }

        var utf8 = WithUsualLineEnds(CodeFence.Remove(TextFile.ToUtf8(bytes)));
        foreach (var line in utf8.AsSpan().SplitAny((byte)'\r', (byte)'\n'))
        {
            if (line.End.Value - line.Start.Value > LongestLineBytes)
            {
                throw new InputException($"{name} is not a table: it has a line over the limit of {LongestLineBytes:N0} characters.");
            }
        }

        return Delimiters.Select(delimiter => new Table(name, Split(name, utf8, delimiter), delimiter));
    }

    /// <summary>The parser knows CR and LF, but not a form feed or Unicode's own line ends.</summary>
    private static byte[] WithUsualLineEnds(byte[] utf8)
    {
        bool Has(ReadOnlySpan<byte> mark) => utf8.AsSpan().IndexOf(mark) >= 0;

        return Has("\f"u8) || Has("\u0085"u8) || Has("\u2028"u8) || Has("\u2029"u8)
            ? Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(utf8).ReplaceLineEndings("\n"))
            : utf8;
    }

    private static IEnumerable<Row> Split(string name, byte[] utf8, char delimiter)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            MaxFieldSize = LongestLineBytes,

            // 2° 9'8.19"S has a quote in the middle of a cell, and people do not escape it.
            BadDataFound = null,
        };
        using var parser = new CsvParser(new StreamReader(new MemoryStream(utf8)), configuration);
        for (var line = 1; ReadRow(line); line = parser.RawRow + 1)
        {
            yield return new Row(line, Array.ConvertAll(parser.Record!, Cell.FromText));
        }

        bool ReadRow(int line)
        {
            try
            {
                return parser.Read();
            }
            catch (MaxFieldSizeException error)
            {
                throw new InputException($"{name}, line {line}: {Table.OpenQuote}", error);
            }
        }
    }
}
