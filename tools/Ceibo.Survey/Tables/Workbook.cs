using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using Ceibo.Common;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Ceibo.Survey.Tables;

/// <summary>An Excel file's sheets. Only the top of each is kept; a longer one is read again when its rows are wanted.</summary>
internal sealed class Workbook(string name, byte[] bytes)
{
    // The library holds all of a workbook's text in memory.
    private const int MostTextMb = 48;

    // It also visits every cell of the rectangle that is in use, filled or not.
    private const long LargestRectangle = 200_000_000;

    private static ReadOnlySpan<byte> ZipSignature => "PK\u0003\u0004"u8;

    private static ReadOnlySpan<byte> OldExcelSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static bool Starts(ReadOnlySpan<byte> bytes) => bytes.StartsWith(ZipSignature) || bytes.StartsWith(OldExcelSignature);

    /// <param name="wanted">One sheet's name, or null for all that are visible.</param>
    public List<Table> Sheets(string? wanted)
    {
        var tables = new List<Table>();
        var names = new List<string>();
        using var reader = Guarded(Open);
        for (; names.Count < reader.ResultsCount; Guarded(reader.NextResult))
        {
            names.Add(reader.Name);
            if (wanted?.Equals(reader.Name, StringComparison.OrdinalIgnoreCase) ?? reader.VisibleState is null or "visible")
            {
                var title = $"{name}, sheet '{reader.Name}'";
                if ((long)reader.RowCount * reader.FieldCount > LargestRectangle)
                {
                    throw new InputException(
                        $"{title} spans {reader.RowCount:N0} rows by {reader.FieldCount:N0} columns, and the limit is "
                            + $"{LargestRectangle:N0} cells. Delete the stray cells far from the table.");
                }

                var top = new Table(title, Rows(reader), delimiter: null).Top;
                var rows = top.Count < Table.TopRows ? top : top.Concat(ReadAgain(names.Count - 1).Skip(top.Count));
                tables.Add(new Table(title, rows, delimiter: null));
            }
        }

        return wanted is not null && tables.Count == 0
            ? throw new InputException($"{name} has no sheet '{wanted}'. Its sheets are: {string.Join(", ", names)}.")
            : tables;
    }

    private static Cell CellOf(object? value) => value switch
    {
        double number => new Cell(number.ToString(CultureInfo.InvariantCulture), number),
        int number => new Cell(number.ToString(CultureInfo.InvariantCulture), number),
        null => Cell.Empty,
        _ => Cell.FromText(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };

    private IExcelDataReader Open()
    {
        if (bytes.AsSpan().StartsWith(ZipSignature))
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            RequireAtMost(archive, ".xml", "cells", TextFile.LargestMb);
            RequireAtMost(archive, "sharedStrings.xml", "text", MostTextMb);
        }

        // ExcelDataReader asks for Windows-1252 even when the workbook does not need it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
    }

    private void RequireAtMost(ZipArchive archive, string ending, string content, int limitMb)
    {
        var sizeMb = archive.Entries.Where(entry => entry.Name.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
            .Sum(entry => entry.Length / (double)(1 << 20));
        if (sizeMb > limitMb)
        {
            throw new InputException(
                $"{name} unpacks to {Math.Ceiling(sizeMb):N0} MB of {content}, and the limit is {limitMb} MB. Save the one sheet as CSV.");
        }
    }

    private IEnumerable<Row> ReadAgain(int sheet)
    {
        using var reader = Guarded(Open);
        for (var passed = 0; passed < sheet; passed++)
        {
            Guarded(reader.NextResult);
        }

        foreach (var row in Rows(reader))
        {
            yield return row;
        }
    }

    private IEnumerable<Row> Rows(IExcelDataReader reader)
    {
        for (var line = 1; Guarded(reader.Read); line++)
        {
            var values = Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue);
            yield return new Row(line, values.All(value => value is null) ? [] : values.Select(CellOf).ToArray());
        }
    }

    private T Guarded<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (error is ExcelReaderException or InvalidDataException or XmlException
            or NotSupportedException or ArgumentException or FormatException or EndOfStreamException)
        {
            throw new InputException(
                $"{name} cannot be read as an Excel workbook ({error.Message.TrimEnd('.')}). Save it as xlsx or CSV, without a password.",
                error);
        }
    }
}
