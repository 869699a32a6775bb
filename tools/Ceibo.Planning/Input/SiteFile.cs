using System.IO.Compression;
using System.Text.Json;
using Ceibo.Common;
using Ceibo.Json;
using Ceibo.Propagation;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Operation.Valid;

namespace Ceibo.Planning.Input;

/// <summary>
/// What a map, a table or a config says about a site: outlines, devices, and the limits it was planned for.
/// The format is told from the content, since downloads often carry the wrong extension.
/// </summary>
internal sealed class SiteFile(string path)
{
    private const long LargestKmlBytes = 64 << 20;
    private const int LongestName = 64;

    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, int> lastCopies = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, string> namesByAddress = [];

    public string Path => path;

    /// <summary>Polygons and lines, with longitude as X and latitude as Y. The user data of a line is its name, if it has one.</summary>
    public List<Geometry> Shapes { get; } = [];

    /// <summary>The coordinators and routers, and the points that have no role.</summary>
    public List<Device> Devices { get; } = [];

    /// <summary>The points whose role is "sensor", and the sleeping nodes of a config.</summary>
    public List<Device> Sensors { get; } = [];

    /// <summary>Distances that override the coordinates, keyed by two addresses in either order.</summary>
    public Dictionary<(string, string), double> MeasuredM { get; } = [];

    /// <summary>A plan records all of them, a config only those of the radio, and any other file none.</summary>
    public RadioLimits? Limits { get; set; }

    /// <summary>What was left out, for the user to know.</summary>
    public List<string> Notes { get; } = [];

    public bool IsConfig { get; private set; }

    public bool IsPlan => Limits is not null && !IsConfig;

    public bool HasArea => Outlines().Count > 0;

    public static SiteFile Read(string path)
    {
        var site = new SiteFile(path);
        var bytes = TextFile.ReadBytes(path);
        var content = bytes.AsSpan().StartsWith("PK"u8) ? site.Unzip(bytes) : bytes;
        if (content is null)
        {
            TableSiteReader.Read(bytes, site);
            return site;
        }

        var text = TextFile.Decode(content);
        if (text.AsSpan().TrimStart().StartsWith('<'))
        {
            KmlReader.Read(text, site);
        }
        else if (text.AsSpan().TrimStart() is ['{' or '/' or '`', ..])
        {
            site.ReadJson(JsonInput.Parse(text, path));
        }
        else
        {
            TableSiteReader.Read(string.IsNullOrWhiteSpace(text) ? throw site.Fault("the file is empty") : bytes, site);
        }

        if (TextEncoding.IsCodePage(content) && site.Devices.Find(device => !System.Text.Ascii.IsValid(device.Name)) is { } accented)
        {
            site.Notes.Add($"{path} is not UTF-8 and was read as Windows-1252. If '{accented.Name}' looks wrong, save it as UTF-8.");
        }

        return site;
    }

    /// <summary>The distances of the first plan among these files, with the radio of the first file that describes one.</summary>
    public static RadioLimits RecordedLimits(params SiteFile?[] files)
    {
        var radio = files.Select(file => file?.Limits).FirstOrDefault(limits => limits is not null) ?? new RadioLimits();
        return Array.Find(files, file => file is { IsPlan: true })?.Limits is { } plan
            ? radio with { LinkMaxM = plan.LinkMaxM, ReachM = plan.ReachM, SpacingM = plan.SpacingM }
            : radio;
    }

    public List<Device> RequireDevices() =>
        Devices.Count > 0 ? Devices : throw Fault(IsConfig ? "no node has a position" : "there are no points in it");

    /// <summary>All outlines as one area, in degrees.</summary>
    public Geometry Area()
    {
        var outlines = Outlines();
        if (outlines.Count == 0)
        {
            throw Fault("there is no polygon in it. Draw the area as a polygon and save it again");
        }

        foreach (var outline in outlines)
        {
            if (new IsValidOp(outline).ValidationError is { } error)
            {
                throw Fault(
                    $"the outline is faulty near {error.Coordinate.Y:0.######},{error.Coordinate.X:0.######} "
                        + $"({error.Message.ToLowerInvariant()}). Redraw it there");
            }
        }

        var area = OverlayNGRobust.Union(outlines);
        return area.EnvelopeInternal.Width <= 180 ? area : throw Fault("the area crosses the 180° meridian, which is not supported");
    }

    /// <summary>The lines that do not serve as an outline. Those of a plan are its links.</summary>
    public List<LineString> Trails()
    {
        var hasPolygon = Shapes.Exists(shape => shape is Polygon { IsEmpty: false });
        return IsPlan ? [] : [.. Shapes.OfType<LineString>().Where(line => !line.IsEmpty && (hasPolygon || !IsRing(line)))];
    }

    public InputException Fault(string cause) => new($"{path}: {cause}.");

    public GeoPoint Position(double lat, double lon) => Math.Abs(lat) <= 90 && Math.Abs(lon) <= 180
        ? new GeoPoint(lat, lon)
        : throw Fault($"longitude {lon}, latitude {lat} is not a position in degrees. Export it as WGS 84 (EPSG:4326), longitude first");

    /// <summary>Adds a point. Without a role, one named like a coordinator is taken for it.</summary>
    public void AddDevice(string? name, string? role, GeoPoint position, string? address, string? gateway = null)
    {
        // Control characters cannot be written to XML, and would be obeyed by a terminal.
        name = string.Concat((name ?? "").Select(character => char.IsControl(character) || character >= '\uFFFE' ? ' ' : character)).Trim();
        role = string.IsNullOrWhiteSpace(role) ? null : role.Trim().TrimEnd('.').ToLowerInvariant();
        var isCoordinator = (role ?? name).StartsWith("coordina", StringComparison.OrdinalIgnoreCase);
        if (name.Length == 0)
        {
            name = isCoordinator ? Device.CoordinatorName : $"Node {Devices.Count + Sensors.Count + 1}";
        }

        if (!isCoordinator && role is not (null or "router" or "ruteador" or "sensor"))
        {
            Notes.Add($"'{name}' is left out: it is not a router.");
            return;
        }

        var radio = string.IsNullOrWhiteSpace(address) ? null : RadioAddress.Parse(address, $"{path}, '{name}': ");
        if (radio is not null && !namesByAddress.TryAdd(radio, name))
        {
            throw Fault($"both '{namesByAddress[radio]}' and '{name}' have the address {radio}");
        }

        var kind = isCoordinator ? DeviceRole.Coordinator : role == "sensor" ? DeviceRole.Sensor : DeviceRole.Router;
        (kind == DeviceRole.Sensor ? Sensors : Devices).Add(new Device(UsableName(name), kind, position, radio) { Gateway = gateway });
    }

    /// <summary>Short enough for a config, and unlike any other: Google Earth gives every new pin the same name.</summary>
    private string UsableName(string name)
    {
        string Ending(string suffix)
        {
            var length = Math.Min(name.Length, LongestName - suffix.Length);
            return name[..(char.IsHighSurrogate(name[length - 1]) ? length - 1 : length)] + suffix;
        }

        var usable = Ending("");
        while (!names.Add(usable))
        {
            usable = Ending($" ({lastCopies[name] = lastCopies.GetValueOrDefault(name, 1) + 1})");
        }

        if (usable != name)
        {
            Notes.Add($"'{name}' is called '{usable}': names must differ, and have at most {LongestName} characters.");
        }

        return usable;
    }

    // People also draw an area as a path that ends where it began.
    private static bool IsRing(LineString line) => line.IsClosed && line.NumPoints > 3;

    private List<Geometry> Outlines()
    {
        var polygons = Shapes.Where(shape => shape is Polygon { IsEmpty: false }).ToList();
        return polygons.Count > 0
            ? polygons
            :
            [
                .. Shapes.OfType<LineString>()
                .Where(IsRing)
                .Select(line => line.Factory.CreatePolygon(line.Coordinates)),
            ];
    }

    private void ReadJson(JsonElement root)
    {
        IsConfig = root.Member("type") is null && (root.Member("gateway") ?? root.Member("nodes")) is not null;
        if (IsConfig)
        {
            ConfigSiteReader.Read(root, this);
        }
        else
        {
            GeoJsonSiteReader.Read(root, this);
        }
    }

    /// <summary>The KML in a KMZ; null for a workbook, which is a zip archive too.</summary>
    private byte[]? Unzip(byte[] bytes)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            if (archive.GetEntry("xl/workbook.xml") is not null)
            {
                return null;
            }

            var entry = archive.Entries
                .Where(entry => entry.Name.EndsWith(".kml", StringComparison.OrdinalIgnoreCase))
                .MinBy(entry => entry.FullName.Count(character => character == '/'))
                ?? throw Fault("the archive holds no .kml file");
            if (entry.Length > LargestKmlBytes)
            {
                throw Fault($"its KML is over {LargestKmlBytes >> 20} MB. Save the area by itself");
            }

            var kml = new byte[entry.Length];
            using var stream = entry.Open();
            stream.ReadExactly(kml);
            return kml;
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            throw Fault("the KMZ archive is damaged or incomplete");
        }
    }
}
