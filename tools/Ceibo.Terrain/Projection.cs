using System.Globalization;
using System.Text.RegularExpressions;
using Ceibo.Propagation;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace Ceibo.Terrain;

/// <summary>
/// Converts between a file's own coordinates and WGS 84 degrees. An old datum lies hundreds of metres from WGS 84,
/// so a system whose datum is not known here gives no projection rather than a wrong one.
/// </summary>
internal sealed partial class Projection
{
    private const int Psad56Degrees = 4248;
    private const int WebMercatorCode = 3857;
    private const int UtmZones = 60;

    // WGS 84, and the datums that agree with it to within a metre or two: SIRGAS, NAD83, ETRS89 and GDA.
    private static readonly int[] ModernDegrees = [4326, 4979, 4674, 4170, 4269, 4258, 4283, 7844];

    // EPSG numbers each family's zones in a row, so a code is the family's base plus the zone.
    private static readonly UtmFamily[] UtmFamilies =
    [
        new("WGS 84", 32600, 1, 60, North: true), new("WGS 84", 32700, 1, 60, North: false),
        new("SIRGAS 2000", 31954, 11, 22, North: true), new("SIRGAS 2000", 31960, 17, 25, North: false),
        new("SIRGAS 1995", 31969, 17, 22, North: true), new("SIRGAS 1995", 31975, 17, 25, North: false),
        new("PSAD56", 24800, 17, 21, North: true), new("PSAD56", 24860, 17, 22, North: false),
        new("NAD83", 26900, 1, 23, North: true), new("ETRS89", 25800, 28, 37, North: true),
        new("GDA94", 28300, 48, 58, North: false), new("GDA2020", 7800, 46, 59, North: false),
    ];

    private readonly MathTransform? forward;
    private readonly MathTransform? backward;

    private Projection(string name, CoordinateSystem? system)
    {
        Name = name;
        if (system is not null)
        {
            var factory = new CoordinateTransformationFactory();
            forward = factory.CreateFromCoordinateSystems(GeographicCoordinateSystem.WGS84, system).MathTransform;
            backward = factory.CreateFromCoordinateSystems(system, GeographicCoordinateSystem.WGS84).MathTransform;
        }
    }

    /// <summary>Longitude as X and latitude as Y.</summary>
    public static Projection Degrees { get; } = new("WGS 84", system: null);

    public string Name { get; }

    // Ecuador's older maps are on PSAD56. This is EPSG:1206, good to 7 m there and to some tens of metres in its neighbours.
    private static Wgs84ConversionInfo Psad56Shift => new(-278, 171, -367, 0, 0, 0, 0);

    public static Projection Utm(int zone, bool north) =>
        new($"WGS 84 / UTM zone {zone}{(north ? 'N' : 'S')}", ProjectedCoordinateSystem.WGS84_UTM(zone, north));

    /// <summary>The zones that a map of this place could be in, likeliest first. Countries stretch a zone over their borders.</summary>
    public static IEnumerable<Projection> UtmZonesAround(GeoPoint place) =>
        from step in (int[])[0, -1, 1]
        from north in (bool[])[place.Lat >= 0, place.Lat < 0]
        select Utm((((int)((place.Lon + 180) / 6) + step + UtmZones) % UtmZones) + 1, north);

    /// <summary>Null for a code that is not degrees, UTM or Web Mercator on a known datum.</summary>
    public static Projection? FromEpsg(int code) => code switch
    {
        _ when ModernDegrees.Contains(code) => Degrees,
        Psad56Degrees => new Projection("PSAD56", Psad56()),
        WebMercatorCode => new Projection("Web Mercator", ProjectedCoordinateSystem.WebMercator),
        _ => Array.Find(UtmFamilies, family => code >= family.Base + family.FirstZone && code <= family.Base + family.LastZone)?.For(code),
    };

    /// <summary>From well-known text, as in a .prj file. Null if it cannot be read, or its datum is not known.</summary>
    public static Projection? FromWkt(string text)
    {
        if (FinalEpsgCode().Match(text) is { Success: true } match
            && FromEpsg(int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)) is { } coded)
        {
            return coded;
        }

        if (text.Contains("Mercator_Auxiliary_Sphere", StringComparison.OrdinalIgnoreCase))
        {
            return FromEpsg(WebMercatorCode);
        }

        try
        {
            var system = new CoordinateSystemFactory().CreateFromWkt(text.Trim());
            var datum = ((system as ProjectedCoordinateSystem)?.GeographicCoordinateSystem ?? system as GeographicCoordinateSystem)
                ?.HorizontalDatum;
            if (datum is null)
            {
                return null;
            }

            if (ModernDatum().IsMatch(datum.Name))
            {
                return system is GeographicCoordinateSystem ? Degrees : new Projection(system.Name, system);
            }

            datum.Wgs84Parameters ??= Psad56Datum().IsMatch(datum.Name) ? Psad56Shift : null;
            return datum.Wgs84Parameters is null ? null : new Projection(system.Name, system);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library reports text that it cannot follow with exceptions of half a dozen kinds.
            return null;
        }
    }

    public (double X, double Y) ToFile(GeoPoint place) => forward?.Transform(place.Lon, place.Lat) ?? (place.Lon, place.Lat);

    /// <summary>Coordinates that are no place in this system give degrees that are out of range, or NaN.</summary>
    public GeoPoint ToDegrees(double x, double y)
    {
        try
        {
            var (lon, lat) = backward?.Transform(x, y) ?? (x, y);
            return new GeoPoint(lat, lon);
        }
        catch (ArgumentException)
        {
            return new GeoPoint(double.NaN, double.NaN);
        }
    }

    private static GeographicCoordinateSystem Psad56()
    {
        var factory = new CoordinateSystemFactory();
        return factory.CreateGeographicCoordinateSystem(
            "PSAD56",
            AngularUnit.Degrees,
            factory.CreateHorizontalDatum("PSAD56", DatumType.HD_Classic, Ellipsoid.International1924, Psad56Shift),
            PrimeMeridian.Greenwich,
            new AxisInfo("Lon", AxisOrientationEnum.East),
            new AxisInfo("Lat", AxisOrientationEnum.North));
    }

    [GeneratedRegex("""(?:AUTHORITY|ID)\["EPSG",\s*"?([0-9]{4,5})"?\]\s*\]\s*$""")]
    private static partial Regex FinalEpsgCode();

    [GeneratedRegex(
        "WGS.?(19)?84|World.Geodetic.System.1984|SIRGAS|Sistema.de.Referencia.Geocentrico|MAGNA|ITRF|ETRS|European.Terrestrial"
            + "|North.American.(Datum.)?1983|NAD.?(19)?83|GDA|Geocentric.Datum.of.Australia",
        RegexOptions.IgnoreCase)]
    private static partial Regex ModernDatum();

    [GeneratedRegex("PSAD|Provisional.S(outh)?.American", RegexOptions.IgnoreCase)]
    private static partial Regex Psad56Datum();

    private sealed record UtmFamily(string Datum, int Base, int FirstZone, int LastZone, bool North)
    {
        public Projection For(int code)
        {
            var zone = code - Base;
            var utm = ProjectedCoordinateSystem.WGS84_UTM(zone, North);
            var name = $"{Datum} / UTM zone {zone}{(North ? 'N' : 'S')}";
            return new Projection(name, Datum != "PSAD56"
                ? utm
                : new CoordinateSystemFactory()
                    .CreateProjectedCoordinateSystem(name, Psad56(), utm.Projection, utm.LinearUnit, utm.GetAxis(0), utm.GetAxis(1)));
        }
    }
}
