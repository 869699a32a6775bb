using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Ceibo.Common;
using Ceibo.Terrain;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;

namespace Ceibo.Planning.Input;

/// <summary>Reads a .shp, with the attributes of its .dbf and the coordinate system of its .prj where it has them.</summary>
internal static class ShapefileReader
{
    private const int HeaderBytes = 100;
    private const int LengthOffset = 24;

    public static bool Starts(ReadOnlySpan<byte> bytes) => bytes is [0, 0, 0x27, 0x0A, ..];

    /// <param name="shp">The shapes.</param>
    /// <param name="beside">The file of the same name with this extension, or null.</param>
    /// <param name="site">Where they go.</param>
    public static void Read(byte[] shp, Func<string, byte[]?> beside, SiteFile site)
    {
        // The header gives the length in words of two bytes. The library would read zeros for what is missing.
        if (shp.Length < HeaderBytes || 2L * BinaryPrimitives.ReadInt32BigEndian(shp.AsSpan(LengthOffset)) > shp.Length)
        {
            throw site.Fault("the Shapefile is damaged or incomplete: its .shp is cut short");
        }

        var system = beside(".prj") is { } prj ? TextFile.Decode(prj) : null;
        site.System.Declare(
            system is null ? null : Projection.FromWkt(system),
            system is null ? "a system that no .prj file names" : system.Split('"').ElementAtOrDefault(1) ?? "the system of its .prj file");
        try
        {
            foreach (var feature in Features(shp, beside(".dbf")))
            {
                (feature.Shape is MultiPolygon parts ? feature with { Shape = WithHolesInPlace(parts, site) } : feature).AddTo(site);
            }
        }
        catch (Exception error) when (error is not InputException)
        {
            // The library reports a damaged file with exceptions of many kinds.
            throw site.Fault($"the Shapefile is damaged or incomplete ({error.Message.TrimEnd('.')})");
        }
    }

    private static IEnumerable<GisFeature> Features(byte[] shp, byte[]? dbf)
    {
        // The other modes drop a ring that crosses itself, without a word.
        // Latin-1 keeps the bytes of a text, whose real encoding is then told as that of any other file.
        var options = new ShapefileReaderOptions
        {
            GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes,
            Encoding = Encoding.Latin1,
        };
        if (dbf is null)
        {
            using var shapes = Shp.OpenRead(new MemoryStream(shp), options);
            while (shapes.Read())
            {
                yield return new GisFeature(shapes.Geometry, _ => null);
            }

            yield break;
        }

        using var reader = Shapefile.OpenRead(new MemoryStream(shp), new MemoryStream(dbf), options);
        string? Attribute(string name) =>
            reader.Fields.FirstOrDefault(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Value is { } value
                ? TextFile.Decode(Encoding.Latin1.GetBytes($"{Convert.ToString(value, CultureInfo.InvariantCulture)}  ")).Trim()
                : null;

        while (reader.Read(out var isDeleted))
        {
            if (!isDeleted)
            {
                yield return new GisFeature(reader.Geometry, Attribute);
            }
        }
    }

    /// <summary>The format lets rings come in any order, but the library gives each hole to the shell before it.</summary>
    private static MultiPolygon WithHolesInPlace(MultiPolygon parts, SiteFile site)
    {
        var polygons = Shapes.Polygons(parts).ToList();

        // In place of a ring that is open or too short, the library puts one at 0,0.
        if (polygons.SelectMany(polygon => polygon.Holes.Append(polygon.Shell))
            .Any(ring => ring.Coordinates.All(at => at is { X: 0, Y: 0 })))
        {
            throw site.Fault("a ring of the Shapefile does not close. Repair it in QGIS with Fix geometries");
        }

        var strays = polygons.SelectMany(polygon =>
            polygon.Holes.Where(hole => !polygon.EnvelopeInternal.Intersects(hole.EnvelopeInternal)))
            .ToLookup(hole => polygons.Where(polygon => polygon.EnvelopeInternal.Covers(hole.EnvelopeInternal))
                .MinBy(polygon => polygon.EnvelopeInternal.Area), (IEqualityComparer<Polygon?>)ReferenceEqualityComparer.Instance);
        return new MultiPolygon(
        [
            .. polygons.Select(polygon => new Polygon(
                polygon.Shell,
                [.. polygon.Holes.Where(hole => polygon.EnvelopeInternal.Intersects(hole.EnvelopeInternal)), .. strays[polygon]])),
            .. strays[null].Select(ring => new Polygon(ring)),
        ]);
    }
}
