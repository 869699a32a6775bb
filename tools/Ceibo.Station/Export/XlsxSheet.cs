using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Ceibo.Station.Export;

/// <summary>An Excel workbook, written as a stream. Text is typed as text, so no name becomes a formula, a number or a date.</summary>
internal static class XlsxSheet
{
    /// <summary>What the format allows in one sheet, the titles included.</summary>
    public const int MostRows = 1_048_576;

    private const int ColumnWidth = 20;

    /// <summary>Rows that one sheet cannot hold go on in the next.</summary>
    public static async Task<long> WriteAsync(Table table, string name, Stream output, int rowsPerSheet, CancellationToken cancellation)
    {
        var options = new SpreadCheetahOptions { DefaultDateTimeFormat = NumberFormat.Custom("yyyy-mm-dd hh:mm:ss") };
        await using var book = await Spreadsheet.CreateNewAsync(output, options, cancellation);
        var bold = book.AddStyle(new Style { Font = { Bold = true } });
        var (sheets, rows) = (0, 0L);
        async Task StartSheetAsync()
        {
            var layout = new WorksheetOptions { FrozenRows = 1, DefaultColumnWidth = ColumnWidth };
            await book.StartWorksheetAsync(++sheets == 1 ? name : $"{name} {sheets}", layout, cancellation);
            await book.AddHeaderRowAsync(table.Columns, bold, cancellation);
        }

        await StartSheetAsync();
        foreach (var row in table.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            if (book.NextRowNumber > rowsPerSheet)
            {
                await StartSheetAsync();
            }

            await book.AddRowAsync(Array.ConvertAll(row, CellOf), cancellation);
            rows++;
        }

        await book.FinishAsync(cancellation);
        return rows;
    }

    private static DataCell CellOf(object? cell) => cell switch
    {
        Instant time => new DataCell(DateTimeOffset.FromUnixTimeMilliseconds(time.UnixMs).UtcDateTime),
        double number => new DataCell(number),
        long whole => new DataCell(whole),

        // The library drops the control characters that XML forbids, but not these two, and one of them would spoil the whole file.
        _ => new DataCell(((string?)cell)?.Replace('\uFFFE', '\uFFFD').Replace('\uFFFF', '\uFFFD')),
    };
}
