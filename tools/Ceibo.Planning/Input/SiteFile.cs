using Ceibo.Common;
using Ceibo.Propagation;
using Ceibo.Survey.Reading;
using Ceibo.Terrain;
using NetTopologySuite.Geometries;

namespace Ceibo.Planning.Input;

internal enum SiteKind
{
    MapOrTable,
    GpsLog,
    Config,
}

/// <summary>What a map, a table or a config says about a site: outlines, devices, and the limits it was planned for.</summary>
internal sealed class SiteFile(string path, Projection? assumed = null)
{
    private const int MostPoints = 100_000;
    private const int MostShapes = 200_000;

    // A GPS under trees marks one spot twice about this far apart.
    private const double SameSpotM = 15;
    private const int LongestName = 64;

    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, int> lastCopies = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, string> namesByAddress = [];
    private readonly HashSet<string> noted = [];
    private readonly Remarks remarks = new(path);

    public string Path => path;

    public SiteKind Kind { get; set; }

    public MapSystem System => field ??= new MapSystem(this, assumed);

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

    /// <summary>What was left out, converted or repaired, for the user to know.</summary>
    public List<string> Notes { get; } = [];

    public bool IsConfig => Kind == SiteKind.Config;

    public bool IsPlan => Limits is not null && !IsConfig;

    public bool HasArea => HasPolygon || Loops().Any();

    /// <summary>Whether its area was surely meant as one. The installer's track from node to node may come full circle too.</summary>
    public bool HasDrawnArea => HasPolygon || (Kind != SiteKind.GpsLog && Shapes.OfType<LineString>().Any(IsDrawnRing));

    private bool HasPolygon => Shapes.Exists(shape => shape is Polygon);

    /// <param name="path">The file.</param>
    /// <param name="assumed">The coordinate system of metres that come without one.</param>
    public static SiteFile Read(string path, Projection? assumed = null)
    {
        var site = new SiteFile(path, assumed);
        new SiteFormats(site).Read();
        site.Notes.AddRange(site.remarks.All);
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

    public static bool MeansCoordinator(string text) => text.StartsWith("coordina", StringComparison.OrdinalIgnoreCase);

    public List<Device> RequireDevices() =>
        Devices.Count > 0 ? Devices : throw Fault(IsConfig ? "no node has a position" : "there are no points in it");

    /// <summary>All outlines as one area, in degrees. What had to be repaired joins the notes.</summary>
    public Outline ToOutline()
    {
        var outlines = HasPolygon ? [.. Shapes.OfType<Polygon>()] : Loops().Select(loop => new Polygon(Closed(loop, Notes.Add))).ToArray();
        var drawn = new MultiPolygon(outlines);
        return outlines.Length == 0 ? throw Fault("there is no polygon in it. Draw the area as a polygon and save it again")
            : drawn.EnvelopeInternal.Width > 180 ? throw Fault("the area crosses the 180° meridian, which is not supported")
            : Outline.Of(drawn, path, Notes);
    }

    /// <summary>The lines that do not serve as an outline. Those of a plan are its links.</summary>
    public List<LineString> Trails()
    {
        var hasPolygon = HasPolygon;
        return IsPlan ? [] : [.. Shapes.OfType<LineString>().Where(line => hasPolygon || !IsLoop(line))];
    }

    /// <summary>A remark on one of what may be very many rows or shapes.</summary>
    public void Note(string remark) => remarks.Add(remark);

    public void NoteOnce(string note)
    {
        if (noted.Add(note))
        {
            Notes.Add(note);
        }
    }

    public void NoteLayers(List<string> layers)
    {
        if (layers.Count > 1)
        {
            Notes.Add($"{path} has {layers.Count} layers, and all were read: {Units.Few(layers)}. To use one, save it by itself.");
        }
    }

    /// <summary>Adds an outer ring and its holes, in degrees.</summary>
    public void AddPolygon(List<Coordinate[]> rings)
    {
        var closed = rings.ConvertAll(ring => ring.Distinct().Skip(2).Any()
            ? Closed(ring, Note)
            : throw Fault(
                $"an outline needs at least three corners{(ring is [var at, ..] ? $", and the one at {at.Y},{at.X} has fewer" : "")}"));
        AddShape(new Polygon(closed[0], [.. closed.Skip(1)]));
    }

    public void AddLine(Coordinate[] corners, string? name)
    {
        if (corners.Length > 1)
        {
            AddShape(new LineString(corners) { UserData = name });
        }
    }

    public InputException Fault(string cause) => new($"{path}: {cause}.");

    public GeoPoint Position(double lat, double lon) => Math.Abs(lat) <= 90 && Math.Abs(lon) <= 180
        ? new GeoPoint(lat, lon)
        : throw Fault($"longitude {lon}, latitude {lat} is not a position in degrees. Export it as WGS 84 (EPSG:4326), longitude first");

    /// <summary>Adds a point. Without a role, one named like a coordinator is taken for it.</summary>
    public void AddDevice(string? name, string? role, GeoPoint position, string? address, string? gateway = null)
    {
        if (Devices.Count + Sensors.Count >= MostPoints)
        {
            throw Fault($"it is over the limit of {MostPoints:N0} points");
        }

        // Control characters cannot be written to XML, and would be obeyed by a terminal.
        name = string.Concat((name ?? "").Select(character => char.IsControl(character) || character >= '\uFFFE' ? ' ' : character)).Trim();
        role = string.IsNullOrWhiteSpace(role) ? null : role.Trim().TrimEnd('.').ToLowerInvariant();
        var isCoordinator = MeansCoordinator(role ?? name);
        if (name.Length == 0)
        {
            name = isCoordinator ? Device.CoordinatorName : $"Node {Devices.Count + Sensors.Count + 1}";
        }

        if (!isCoordinator && role is not (null or "router" or "ruteador" or "sensor"))
        {
            Note($"'{name}' is left out: it is not a router.");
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

        var stem = Ending("");
        var usable = stem;
        while (!names.Add(usable))
        {
            usable = Ending($" ({lastCopies[stem] = lastCopies.GetValueOrDefault(stem, 1) + 1})");
        }

        if (usable != name)
        {
            Note($"'{name}' is called '{usable}': names must differ, and have at most {LongestName} characters.");
        }

        return usable;
    }

    // People also draw an area as a path that ends where it began.
    private static bool IsDrawnRing(LineString line) => line.IsClosed && line.NumPoints > 3;

    private bool IsLoop(LineString line) => (Kind != SiteKind.GpsLog && IsDrawnRing(line)) || WalkedPath.Encloses(line.Coordinates);

    /// <summary>
    /// The paths that go around an area. In a file of points alone, those are its corners if the last is the first again.
    /// </summary>
    private IEnumerable<Coordinate[]> Loops()
    {
        if (Shapes.Count > 0 || IsConfig)
        {
            return Shapes.OfType<LineString>().Where(IsLoop).Select(line => line.Coordinates);
        }

        Coordinate[] corners =
        [
            .. Devices.Where(device => device is { Role: DeviceRole.Router, Address: null })
                .Select(device => new Coordinate(device.Position.Lon, device.Position.Lat)),
        ];
        return WalkedPath.Encloses(corners) && WalkedPath.DistanceM(corners[0], corners[^1]) <= SameSpotM ? [corners] : [];
    }

    private LinearRing Closed(Coordinate[] ring, Action<string> note)
    {
        if (ring[0].Equals2D(ring[^1]))
        {
            return new LinearRing(ring);
        }

        note($"{path}: an outline ends {WalkedPath.DistanceM(ring[0], ring[^1]):0.#} m from its start at "
            + $"{ring[0].Y:0.######},{ring[0].X:0.######}. It was closed with a straight line.");
        return new LinearRing([.. ring, ring[0]]);
    }

    private void AddShape(Geometry shape) =>
        Shapes.Add(Shapes.Count < MostShapes ? shape : throw Fault($"it is over the limit of {MostShapes:N0} lines and polygons"));
}
