using Ceibo.Common;
using Ceibo.Terrain;
using Microsoft.Data.Sqlite;
using NetTopologySuite.IO;

namespace Ceibo.Planning.Input;

/// <summary>Reads every layer of features in a GeoPackage, each in its own coordinate system.</summary>
internal static class GeoPackageReader
{
    private const string Layers = """
        SELECT g.table_name, g.column_name, s.srs_name, s.organization, s.organization_coordsys_id, s.definition
        FROM gpkg_geometry_columns g JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id ORDER BY g.table_name
        """;

    public static bool Starts(ReadOnlySpan<byte> bytes) => bytes.StartsWith("SQLite format 3\0"u8);

    /// <param name="bytes">The database.</param>
    /// <param name="log">Its write-ahead log, which holds the latest edits while QGIS has the file open.</param>
    /// <param name="site">Where the features go.</param>
    public static void Read(byte[] bytes, byte[]? log, SiteFile site)
    {
        // SQLite needs a file, and may write beside it. The user's may be in an archive or a folder that is read-only.
        var folder = Directory.CreateTempSubdirectory("ceibo-");
        try
        {
            var copy = Path.Combine(folder.FullName, "map.gpkg");
            File.WriteAllBytes(copy, bytes);
            File.WriteAllBytes($"{copy}-wal", log ?? []);
            using var connection = new SqliteConnection(
                new SqliteConnectionStringBuilder { DataSource = copy, Pooling = false }.ToString());
            connection.Open();
            ReadLayers(connection, site);
        }
        catch (Exception error) when (error is not (InputException or IOException) || error is EndOfStreamException)
        {
            // The libraries report a damaged file, or a curve, with exceptions of many kinds.
            throw site.Fault($"it cannot be read as a GeoPackage of points, lines and polygons ({error.Message.TrimEnd('.')})");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void ReadLayers(SqliteConnection connection, SiteFile site)
    {
        List<string> names = [];
        using var command = new SqliteCommand(Layers, connection);
        using var layer = command.ExecuteReader();
        while (layer.Read())
        {
            var coded = layer.GetString(3).Equals("EPSG", StringComparison.OrdinalIgnoreCase)
                ? Projection.FromEpsg(layer.GetInt32(4))
                : null;
            site.System.Declare(coded ?? Projection.FromWkt(layer.GetString(5)), layer.GetString(2));
            names.Add(layer.GetString(0));
            ReadFeatures(connection, layer.GetString(0), layer.GetString(1), site);
        }

        site.NoteLayers(names);
    }

    private static void ReadFeatures(SqliteConnection connection, string table, string column, SiteFile site)
    {
        using var command = new SqliteCommand($"SELECT * FROM \"{table.Replace("\"", "\"\"")}\"", connection);
        using var row = command.ExecuteReader();
        var fields = Enumerable.Range(0, row.FieldCount).ToDictionary(row.GetName, StringComparer.OrdinalIgnoreCase);
        string? Attribute(string name) => fields.TryGetValue(name, out var index) && !row.IsDBNull(index) ? row.GetString(index) : null;

        var geometries = new GeoPackageGeoReader();
        while (row.Read())
        {
            if (row[fields[column]] is byte[] shape)
            {
                new GisFeature(geometries.Read(shape), Attribute).AddTo(site);
            }
        }
    }
}
