using System.IO.Compression;
using System.Text;
using Ceibo.Common;
using Ceibo.Propagation;
using Ceibo.Terrain.Grids;

namespace Ceibo.Terrain;

/// <summary>The way in for elevation files. It reads only the window around a site, so a file may be of any size.</summary>
internal static class TerrainFile
{
    /// <summary>160 MB of heights: 4,000 ha in cells of one metre.</summary>
    public const int MostCells = 40_000_000;

    private const int HeadBytes = 256;
    private const int PaddingCells = 2;

    // No land lies outside these. Files mark voids with values such as −9999, and do not always say so.
    private const float LowestM = -500;
    private const float HighestM = 9000;

    /// <param name="path">An ESRI ASCII grid, a GeoTIFF, or an SRTM tile, which may be zipped.</param>
    /// <param name="places">At least one. Each must be on the grid.</param>
    /// <param name="marginM">How much to read around them, where the grid has it.</param>
    public static Relief Read(string path, IReadOnlyList<GeoPoint> places, double marginM = 0)
    {
        using var stream = TextFile.Open(path);
        return Read(path, stream, places, marginM);
    }

    public static Relief Read(string path, Stream stream, IReadOnlyList<GeoPoint> places, double marginM)
    {
        try
        {
            using var grid = Open(path, stream);
            var layout = grid.Layout.IsUsable
                ? grid.Layout
                : throw new InvalidDataException("its header does not describe a grid of at least two cells each way");
            var projection = grid.Projection ?? Guess(layout, places[0]);
            var window = WindowAround(places, marginM, layout, projection);
            var heightsM = new float[window.Columns * window.Rows];
            grid.Read(window, heightsM);
            foreach (ref var heightM in heightsM.AsSpan())
            {
                heightM = heightM is >= LowestM and <= HighestM ? heightM : float.NaN;
            }

            return new Relief(path, layout.Part(window), projection, heightsM)
            {
                Notes = grid.Projection is null && projection != Projection.Degrees
                    ? [$"{path} does not name its coordinate system, and was read as {projection.Name}."]
                    : [],
            };
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            throw new InputException($"{path}: {error.Message.TrimEnd('.')}.", error);
        }
    }

    public static InvalidDataException UnknownSystem(string which) =>
        new($"its coordinate system ({which}) is not supported. Convert it with: gdalwarp -t_srs EPSG:4326 -r bilinear");

    private static IGridFile Open(string path, Stream stream)
    {
        var head = new byte[HeadBytes];
        head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        if (IsSrtm(path) && !GeoTiff.Starts(head))
        {
            return new SrtmTile(Path.GetFileName(path), stream, stream.Length);
        }

        if (GeoTiff.Starts(head))
        {
            return new GeoTiff(stream);
        }

        if (head.AsSpan().StartsWith("PK"u8))
        {
            return new ZipArchive(stream).Entries.Where(entry => IsSrtm(entry.Name) && !entry.Name.StartsWith('.')).ToList() is [var tile]
                ? new SrtmTile(tile.Name, tile.Open(), tile.Length)
                : throw new InvalidDataException("the archive does not hold one .hgt tile. Unpack it, and name the grid");
        }

        // The reader follows a byte-order mark. Without one, the zeros of UTF-16 show which byte comes first.
        var unmarked = head switch { [0, ..] => Encoding.BigEndianUnicode, [_, 0, ..] => Encoding.Unicode, _ => Encoding.UTF8 };
        return AsciiGrid.Starts(TextFile.Decode(head))
            ? new AsciiGrid(new StreamReader(stream, unmarked), ProjectionBeside(path))
            : throw new InvalidDataException(head.Length == 0
                ? "the file is empty"
                : "this is not an ESRI ASCII grid (which starts with ncols), a GeoTIFF or an SRTM .hgt tile");
    }

    private static bool IsSrtm(string name) => name.EndsWith(".hgt", StringComparison.OrdinalIgnoreCase);

    private static Projection? ProjectionBeside(string path) =>
        Array.Find([Path.ChangeExtension(path, ".prj"), Path.ChangeExtension(path, ".PRJ")], File.Exists) is { } beside
            ? Projection.FromWkt(TextFile.Read(beside)) ?? throw UnknownSystem($"in {Path.GetFileName(beside)}")
            : null;

    /// <summary>Coordinates as small as degrees are degrees. Others are taken for the UTM zone that puts the site on the grid.</summary>
    private static Projection Guess(GridLayout layout, GeoPoint site)
    {
        var (x, y) = layout.Place(layout.Columns / 2.0, layout.Rows / 2.0);
        if (Math.Abs(x) <= 180 && Math.Abs(y) <= 90 && Math.Abs(layout.StepX) < 1)
        {
            return Projection.Degrees;
        }

        return Projection.UtmZonesAround(site).FirstOrDefault(zone => layout.Holds(layout.Locate(zone.ToFile(site))))
            ?? throw new InvalidDataException(
                $"{Describe(site)} is outside the grid, whether that is in degrees or in the site's UTM zone. "
                + "If it is in another system, keep its .prj file beside it");
    }

    private static Window WindowAround(IReadOnlyList<GeoPoint> places, double marginM, GridLayout layout, Projection projection)
    {
        var cells = places.Select(place => layout.Locate(projection.ToFile(place))).ToList();
        if (cells.FindIndex(cell => !layout.Holds(cell)) is >= 0 and var outside)
        {
            var (first, last) = (layout.Place(-0.5, layout.Rows - 0.5), layout.Place(layout.Columns - 0.5, -0.5));
            throw new InvalidDataException(
                $"{Describe(places[outside])} is outside the grid, which covers {Describe(projection.ToDegrees(first.X, first.Y))} to "
                + $"{Describe(projection.ToDegrees(last.X, last.Y))} (latitude, longitude). "
                + "Give terrain that covers the whole site; gdalwarp joins neighbouring tiles");
        }

        var site = places[0];
        var corner = layout.Locate(projection.ToFile(new GeoPoint(
            site.Lat + (marginM / GeoPoint.MetresPerDegreeLat(site.Lat)), site.Lon + (marginM / GeoPoint.MetresPerDegreeLon(site.Lat)))));
        var padding = PaddingCells + double.MaxNumber(0, double.Hypot(corner.Column - cells[0].Column, corner.Row - cells[0].Row));
        var (left, columns) = Span(cells.Select(cell => cell.Column), padding, layout.Columns);
        var (top, rows) = Span(cells.Select(cell => cell.Row), padding, layout.Rows);
        return (long)columns * rows <= MostCells
            ? new Window(left, top, columns, rows)
            : throw new InvalidDataException(
                $"the site takes {(long)columns * rows:N0} of its cells, and the limit is {MostCells:N0}. "
                + "Make the cells larger with: gdalwarp -r bilinear -tr");
    }

    private static (int First, int Count) Span(IEnumerable<double> cells, double padding, int size)
    {
        var first = (int)Math.Clamp(cells.Min() - padding, 0, size - 2);
        return (first, (int)Math.Clamp(cells.Max() + padding + 1, first + 1, size - 1) - first + 1);
    }

    private static string Describe(GeoPoint place) => $"{place.Lat:0.#####},{place.Lon:0.#####}";
}
