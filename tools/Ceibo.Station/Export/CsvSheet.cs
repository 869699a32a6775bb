using System.Globalization;
using System.Text;
using CsvHelper;

namespace Ceibo.Station.Export;

/// <summary>CSV by RFC 4180, in UTF-8.</summary>
internal static class CsvSheet
{
    private const int BufferChars = 64 * 1024;

    public static async Task<long> WriteAsync(Table table, Stream output, CancellationToken cancellation)
    {
        // Without the byte-order mark, Excel shows "°C" as "Â°C".
        await using var text = new StreamWriter(
            output, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true), BufferChars, leaveOpen: true);
        await using var csv = new CsvWriter(text, CultureInfo.InvariantCulture);
        var rows = -1L;
        foreach (var row in table.Rows.Prepend(table.Columns))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var cell in row)
            {
                csv.WriteField(TextOf(cell));
            }

            await csv.NextRecordAsync();
            rows++;
        }

        return rows;
    }

    private static string TextOf(object? cell) => cell switch
    {
        Instant time => Locale.Iso(time.UnixMs),

        // A spreadsheet would run this as a formula. Numbers are not text here, so a negative one keeps its sign.
        string text when text.AsSpan().TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] => $"'{text}",
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };
}
