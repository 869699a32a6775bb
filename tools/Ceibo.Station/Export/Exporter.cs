using Ceibo.Station.Storage;

namespace Ceibo.Station.Export;

/// <summary>Writes part of a history as a spreadsheet, row by row, so that memory does not grow with its length.</summary>
internal sealed class Exporter(Store store)
{
    /// <summary>Returns the number of rows, without the titles.</summary>
    public Task<long> WriteAsync(ExportQuery query, ExportFormat format, Stream output, CancellationToken cancellation)
    {
        var tables = new Tables(store, query);
        var table = query.Kind switch
        {
            ExportKind.Readings => tables.Readings(),
            ExportKind.Alarms => tables.Alarms(),
            ExportKind.Links => tables.Links(),
            ExportKind.RangeTests => tables.RangeTests(),
            ExportKind.Losses => tables.Losses(),
            ExportKind.Availability => tables.Availability(),
            _ => tables.Hours(),
        };
        return format == ExportFormat.Csv
            ? CsvSheet.WriteAsync(table, output, cancellation)
            : XlsxSheet.WriteAsync(table, $"{query.Kind}", output, XlsxSheet.MostRows, cancellation);
    }
}
