using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Xml;
using Ceibo.Common;

namespace Ceibo.Planning.Input;

/// <summary>Hands a file to its reader. The format is told from the content, since downloads often carry the wrong extension.</summary>
internal sealed class SiteFormats(SiteFile site)
{
    // Parsed JSON takes 12 bytes for each value and each bracket.
    private const int MostJsonValues = 6_000_000;

    // An archive is taken for the first of these that it holds.
    private static readonly string[] ArchivedMaps = [".kml", ".shp", ".gpkg", ".geojson", ".gpx"];

    private long unpackedBytes;

    public void Read()
    {
        var isPartOfShapefile = Path.GetExtension(site.Path).ToLowerInvariant() is ".shx" or ".dbf" or ".prj" or ".cpg";
        var bytes = isPartOfShapefile && File.Exists(site.Path)
            ? Beside(".shp") ?? throw site.Fault("this is one part of a Shapefile, whose .shp is not beside it")
            : TextFile.ReadBytes(site.Path);
        if (bytes.AsSpan().StartsWith("PK"u8))
        {
            ReadArchive(bytes);
        }
        else
        {
            ReadContent(bytes, Beside);
        }
    }

    private byte[]? Beside(string extension) => new[] { extension, extension.ToUpperInvariant() }
        .Select(ending => Path.ChangeExtension(site.Path, ending))
        .FirstOrDefault(File.Exists) is { } path ? TextFile.ReadBytes(path) : null;

    private void ReadContent(byte[] bytes, Func<string, byte[]?> beside)
    {
        if (ShapefileReader.Starts(bytes))
        {
            ShapefileReader.Read(bytes, beside, site);
        }
        else if (GeoPackageReader.Starts(bytes))
        {
            GeoPackageReader.Read(bytes, beside(".gpkg-wal"), site);
        }
        else if (Survey.Tables.Workbook.Starts(bytes))
        {
            TableSiteReader.Read(bytes, site);
        }
        else
        {
            var isLegacy = TextFile.IsLegacy(bytes);
            ReadText(CodeFence.Remove(TextFile.ToUtf8(bytes)));
            if (isLegacy && site.Devices.Find(device => !Ascii.IsValid(device.Name)) is { } accented)
            {
                site.Notes.Add(
                    $"{site.Path} is not UTF-8 and was read as Windows-1252. If '{accented.Name}' looks wrong, save it as UTF-8.");
            }
        }
    }

    private void ReadText(byte[] utf8)
    {
        switch (utf8.AsSpan().TrimStart(" \t\r\n"u8))
        {
            case []:
                throw site.Fault("the file is empty");
            case [(byte)'<', ..]:
                ReadXml(utf8);
                break;
            case [(byte)'{' or (byte)'/', ..]:
                ReadJson(utf8.AsSpan().Count((byte)',') <= MostJsonValues
                    ? JsonInput.Parse(utf8, site.Path)
                    : throw site.Fault($"it is over the limit of {MostJsonValues:N0} values. Save the area by itself, or simplify it"));
                break;
            default:
                TableSiteReader.Read(utf8, site);
                break;
        }
    }

    private void ReadJson(JsonElement root)
    {
        if (root.Member("type") is null && (root.Member("gateway") ?? root.Member("nodes")) is not null)
        {
            site.Kind = SiteKind.Config;
            ConfigSiteReader.Read(root, site);
        }
        else
        {
            GeoJsonSiteReader.Read(root, site);
        }
    }

    private void ReadXml(byte[] utf8)
    {
        try
        {
            using var xml = new XmlWalk(utf8, site.Path);
            switch (xml.Start())
            {
                case "gpx":
                    site.Kind = SiteKind.GpsLog;
                    new GpxReader(xml, site).Read();
                    break;
                case "kml" or "Document" or "Folder":
                    new KmlReader(xml, site).ReadDocument();
                    break;
                case "Placemark":
                    new KmlReader(xml, site).ReadPlacemark();
                    break;
                case var other:
                    throw site.Fault($"this is not KML: it starts with <{other}>");
            }

            xml.End();
        }
        catch (XmlException error)
        {
            throw site.Fault($"not valid XML. {error.Message.TrimEnd('.')}");
        }
    }

    private void ReadArchive(byte[] bytes)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            if (archive.GetEntry("xl/workbook.xml") is not null)
            {
                TableSiteReader.Read(bytes, site);
                return;
            }

            // macOS adds a file of its own for each one, with ._ before the name.
            var entries = archive.Entries.Where(entry => !entry.Name.StartsWith("._", StringComparison.Ordinal)).ToList();
            var byName = entries.ToLookup(entry => entry.FullName, StringComparer.OrdinalIgnoreCase);
            var byKind = entries.ToLookup(entry => Path.GetExtension(entry.Name), StringComparer.OrdinalIgnoreCase);
            var kind = Array.Find(ArchivedMaps, byKind.Contains)
                ?? throw site.Fault($"the archive holds no {string.Join(", ", ArchivedMaps[..^1])} or {ArchivedMaps[^1]} file");

            // A KMZ has one main document, to which the others are attached.
            var maps = byKind[kind].OrderBy(entry => entry.FullName.AsSpan().Count('/')).Take(kind == ".kml" ? 1 : int.MaxValue).ToList();
            foreach (var map in maps)
            {
                ReadContent(Unpack(map), ending => byName[Path.ChangeExtension(map.FullName, ending)].Select(Unpack).FirstOrDefault());
            }

            site.NoteLayers(maps.ConvertAll(map => map.Name));
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            throw site.Fault("the archive is damaged or incomplete");
        }
    }

    private byte[] Unpack(ZipArchiveEntry entry)
    {
        const long LargestBytes = TextFile.LargestMb << 20;
        if (entry.Length is < 0 or > LargestBytes || (unpackedBytes += entry.Length) > LargestBytes)
        {
            throw site.Fault($"it unpacks to more than the limit of {TextFile.LargestMb} MB. Save the area by itself");
        }

        var content = new byte[entry.Length];
        using var stream = entry.Open();
        stream.ReadExactly(content);
        return content;
    }
}
