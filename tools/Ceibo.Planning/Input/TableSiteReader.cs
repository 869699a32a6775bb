using System.Globalization;
using Ceibo.Common;
using Ceibo.Planning.Output;
using Ceibo.Propagation;
using Ceibo.Survey.Reading;
using Ceibo.Survey.Tables;

namespace Ceibo.Planning.Input;

/// <summary>Takes devices from a spreadsheet: one a row, with a position and perhaps a name, a role and an address.</summary>
internal sealed class TableSiteReader(Table table, Row header)
{
    private static readonly string[] AddressWords = ["address", "direccion", "mac", "eui"];
    private static readonly string[] RoleWords = ["role", "rol", "type", "tipo"];

    private readonly List<Column> columns = [.. header.Cells.Select((cell, index) => Column.Of(index, cell.Text))];

    private bool HasPositions => Has(ColumnKind.Position) || (Has(ColumnKind.Latitude) && Has(ColumnKind.Longitude));

    public static void Read(byte[] bytes, SiteFile site)
    {
        // Cut at the wrong delimiter, a whole header is one cell that may still hold the word "coordinates".
        var readers = TableFile.Readings(site.Path, bytes, sheet: null)
            .Select(
                table => table.Rows.Where(row => row.Cells.Count > 1)
                    .Select(row => new TableSiteReader(table, row))
                    .FirstOrDefault(reader => reader.HasPositions))
            .OfType<TableSiteReader>();
        var reader = readers.FirstOrDefault()
            ?? throw site.Fault("this is not GeoJSON, KML, KMZ or GPX, nor a table with columns such as name,lat,lon");
        reader.ReadRows(site);
    }

    private bool Has(ColumnKind kind) => columns.Exists(column => column.Kind == kind);

    private Column? Only(Predicate<Column> wanted) => columns.FindAll(wanted) switch
    {
        [] => null,
        [var only] => only,
        var many =>
            throw new InputException(
                $"{table.Where(header)}: both '{many[0].Title}' and '{many[1].Title}' could mean the same. Delete or rename one."),
    };

    private void ReadRows(SiteFile site)
    {
        var address = Only(column => column.Words.Intersect(AddressWords).Any());
        var role = Only(column => column.Words.Intersect(RoleWords).Any());
        var gateway = columns.Find(column => column.Words is ["gateway"]);
        var name = Only(column => column.Kind == ColumnKind.Name && column != address && column != role);
        Column?[] place =
        [
            Only(column => column.Kind == ColumnKind.Latitude), Only(column => column.Kind == ColumnKind.Longitude),
            Only(column => column.Kind == ColumnKind.Position),
        ];
        foreach (var row in table.Rows.Where(row => row.Line > header.Line && !row.Cells.All(cell => cell.IsBlank)))
        {
            string? Text(Column? column) => column is null || row[column.Index].IsBlank ? null : row[column.Index].Text;

            if (row.Cells.Skip(columns.Count).Any(cell => !cell.IsBlank))
            {
                throw new InputException(
                    $"{table.Where(row)} has more cells than the header. If they come from decimal commas, use points.");
            }

            if (place.All(column => Text(column) is null))
            {
                site.Notes.Add($"{table.Where(row)} is left out: it has no position.");
                continue;
            }

            var label = Text(name) is ['\'', var first, ..] escaped && SpotTable.FormulaStarts.Contains(first) ? escaped[1..] : Text(name);
            site.AddDevice(label, Text(role), Position(row, place), Text(address), Text(gateway));
        }
    }

    private GeoPoint Position(Row row, Column?[] place)
    {
        // Spreadsheets write some numbers with an exponent, whose E would be taken for east.
        string Text(Column column) => row[column.Index].Text is var text && text.Contains('E', StringComparison.OrdinalIgnoreCase)
            && double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var degrees)
            ? XmlText.Degrees(degrees)
            : text;

        try
        {
            return place is [{ } lat, { } lon, _]
                ? new GeoPoint(Coordinates.ParseLatitude(Text(lat)), Coordinates.ParseLongitude(Text(lon)))
                : Coordinates.ParsePair(Text(place[2]!));
        }
        catch (InputException error)
        {
            throw new InputException($"{table.Where(row)}: {error.Message}", error);
        }
    }
}
