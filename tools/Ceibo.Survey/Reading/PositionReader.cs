using Ceibo.Common;
using Ceibo.Propagation;
using Ceibo.Survey.Tables;
using Ceibo.Terrain;

namespace Ceibo.Survey.Reading;

/// <summary>Gives a row's distance from its coordinates: between its two positions, or from its one to the coordinator.</summary>
internal sealed class PositionReader(Header header, GeoPoint? coordinator)
{
    // Farther than this is a lost sign or swapped columns rather than a radio link.
    private const double FarthestM = 20_000;

    private readonly List<Column> latitudes = header.All(ColumnKind.Latitude);
    private readonly List<Column> longitudes = header.All(ColumnKind.Longitude);
    private readonly List<Column> pairs = header.All(ColumnKind.Position);
    private readonly List<Column> all =
        [.. header.Columns.Where(column => column.Kind is ColumnKind.Latitude or ColumnKind.Longitude or ColumnKind.Position)];

    private readonly PositionCells cells = new(
        header.Columns, coordinator is null ? null : Projection.UtmZonesAround(coordinator).First(), "give --coordinator=LAT,LON");

    public Projection? Converted => cells.Converted;

    /// <summary>Whether every cell of the row's position is filled.</summary>
    public bool HasPosition(Row row) => all.Count > 0 && all.TrueForAll(column => !row[column.Index].IsBlank);

    public bool HasPartOfPosition(Row row) => all.Exists(column => !row[column.Index].IsBlank);

    public double DistanceM(Row row)
    {
        var (from, to) = Ends(row);
        return Math.Round(from.DistanceM(to), 2);
    }

    public (GeoPoint From, GeoPoint To) Ends(Row row)
    {
        try
        {
            var ends = Pair(Positions(row));
            var distanceM = Math.Round(ends.From.DistanceM(ends.To), 2);
            return distanceM is > 0 and <= FarthestM
                ? ends
                : throw new InputException(
                    $"the two ends are {distanceM:0} m apart. Check the signs, and that latitude and longitude are not swapped.");
        }
        catch (InputException error)
        {
            throw new InputException($"{header.Table.Where(row)}: {error.Message}", error);
        }
    }

    private (GeoPoint From, GeoPoint To) Pair(List<GeoPoint> positions) => positions switch
    {
        [var from, var to] => (from, to),
        [var only] when coordinator is not null => (coordinator, only),
        [_] => throw new InputException(
            "a position gives a distance only from another. Add --coordinator=LAT,LON, the radio that stood still."),
        _ => throw new InputException($"a row needs one position or two, not {positions.Count}."),
    };

    private List<GeoPoint> Positions(Row row)
    {
        if (latitudes.Count != longitudes.Count)
        {
            throw new InputException("each latitude column needs a longitude column. Title them lat and lon.");
        }

        var positions = pairs.ConvertAll(column => Coordinates.ParsePair(row[column.Index].Text));
        positions.AddRange(latitudes.Zip(longitudes, (lat, lon) => cells.Read(row, lat, lon)));
        return positions;
    }
}
