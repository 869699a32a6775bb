using System.Globalization;
using Ceibo.Common;
using Ceibo.Propagation;
using Ceibo.Survey.Tables;
using Ceibo.Terrain;

namespace Ceibo.Survey.Reading;

/// <summary>Reads a position from two cells of a row: degrees, or UTM metres.</summary>
/// <param name="columns">The table's columns, of which one may give the zone.</param>
/// <param name="assumed">The system of metres whose table does not name one.</param>
/// <param name="advice">How to supply that system.</param>
internal sealed class PositionCells(IReadOnlyList<Column> columns, Projection? assumed, string advice)
{
    private const double LeastEastingM = 100_000;
    private const double MostEastingM = 900_000;
    private const double MostNorthingM = 10_000_000;

    private readonly Column? zone = columns.FirstOrDefault(column =>
        column.Kind == ColumnKind.Unknown && column.Words.Any(word => word is "zone" or "zona" or "huso" or "epsg" or "crs"));

    private readonly Dictionary<string, Projection?> systems = [];

    /// <summary>The system that metres were last converted from, if any were.</summary>
    public Projection? Converted { get; private set; }

    public GeoPoint Read(Row row, Column lat, Column lon)
    {
        var (y, x) = (Number(row[lat.Index]), Number(row[lon.Index]));
        if (x is >= LeastEastingM and <= MostEastingM && y is >= 0 and <= MostNorthingM)
        {
            Converted = SystemOf(zone is null ? "" : row[zone.Index].Text, CoordinateSystems.Named)
                ?? SystemOf(lon.Title, CoordinateSystems.ZoneIn) ?? assumed
                ?? throw new InputException(
                    $"{x}, {y} looks like UTM, but of which zone? Add a column titled zone, with 17S or the like, or {advice}.");
            return Converted.ToDegrees(x.Value, y.Value);
        }

        return new GeoPoint(
            y is >= -90 and <= 90 ? y.Value : Coordinates.ParseLatitude(row[lat.Index].Text),
            x is >= -180 and <= 180 ? x.Value : Coordinates.ParseLongitude(row[lon.Index].Text));
    }

    // Near the equator a spreadsheet writes 5E-05, whose E would be taken for east.
    private static double? Number(Cell cell) => cell.Number
        ?? (double.TryParse(cell.Text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null);

    private Projection? SystemOf(string text, Func<string, Projection?> parse) =>
        systems.TryGetValue(text, out var known) ? known : systems[text] = parse(text);
}
