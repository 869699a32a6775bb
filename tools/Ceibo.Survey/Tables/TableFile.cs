using System.Globalization;
using System.Text;
using System.Xml;
using Ceibo.Common;
using CsvHelper;
using CsvHelper.Configuration;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Ceibo.Survey.Tables;

/// <summary>
/// Offers every way to see a file as a table: each sheet of a workbook, or text cut at each likely
/// delimiter. The caller keeps the one that has a header, which is surer than counting commas.
/// </summary>
internal static class TableFile
{
    private static readonly char[] Delimiters = ['\t', ';', ',', '|'];

    private static ReadOnlySpan<byte> ZipSignature => "PK\u0003\u0004"u8;

    private static ReadOnlySpan<byte> OldExcelSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static IEnumerable<Table> Readings(string name, byte[] bytes, string? sheet)
    {
        if (bytes.AsSpan().StartsWith(ZipSignature) || bytes.AsSpan().StartsWith(OldExcelSignature))
        {
            return Sheets(name, bytes, sheet);
        }

        if (sheet is not null)
        {
            throw new InputException($"{name} is not a workbook, so it has no sheets. Leave out --sheet.");
        }

        var text = TextFile.Decode(bytes).ReplaceLineEndings("\n");
        return Delimiters.Select(delimiter => Split(name, text, delimiter));
    }

    private static Table Split(string name, string text, char delimiter)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,

            // 2° 9'8.19"S has a quote in the middle of a cell, and people do not escape it.
            BadDataFound = null,
        };
        using var parser = new CsvParser(new StringReader(text), configuration);
        var rows = new List<Row>();
        for (var line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            rows.Add(new Row(line, [.. parser.Record!.Select(Cell.FromText)]));
        }

        return new Table(name, rows, delimiter);
    }

    private static List<Table> Sheets(string name, byte[] bytes, string? wanted)
    {
        // ExcelDataReader asks for Windows-1252 even when the workbook does not need it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var tables = new List<Table>();
        var names = new List<string>();
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            while (names.Count < reader.ResultsCount)
            {
                names.Add(reader.Name);
                if (wanted is null
                    ? reader.VisibleState is null or "visible"
                    : wanted.Equals(reader.Name, StringComparison.OrdinalIgnoreCase))
                {
                    tables.Add(new Table($"{name}, sheet '{reader.Name}'", SheetRows(reader), Delimiter: null));
                }

                reader.NextResult();
            }
        }
        catch (Exception error) when (error is ExcelReaderException or InvalidDataException or XmlException
            or NotSupportedException or ArgumentException or FormatException or EndOfStreamException)
        {
            throw new InputException(
                $"{name} cannot be read as an Excel workbook ({error.Message.TrimEnd('.')}). Save it as xlsx or CSV, without a password.",
                error);
        }

        return wanted is not null && tables.Count == 0
            ? throw new InputException($"{name} has no sheet '{wanted}'. Its sheets are: {string.Join(", ", names)}.")
            : tables;
    }

    private static List<Row> SheetRows(IExcelDataReader reader)
    {
        var rows = new List<Row>();
        while (reader.Read())
        {
            rows.Add(new Row(rows.Count + 1, [.. Enumerable.Range(0, reader.FieldCount).Select(column => SheetCell(reader, column))]));
        }

        return rows;
    }

    private static Cell SheetCell(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        double number => new Cell(number.ToString(CultureInfo.InvariantCulture), number),
        int number => new Cell(number.ToString(CultureInfo.InvariantCulture), number),
        null => Cell.Empty,
        var other => Cell.FromText(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
    };
}
