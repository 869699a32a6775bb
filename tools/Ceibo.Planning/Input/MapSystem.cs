using Ceibo.Survey.Reading;
using Ceibo.Terrain;
using NetTopologySuite.Geometries;

namespace Ceibo.Planning.Input;

/// <summary>The coordinate system of the file, or the layer, that is being read. Every corner passes through it.</summary>
/// <param name="site">Whose it is.</param>
/// <param name="assumed">The user's word for a file that names no system, or one that is not known here.</param>
internal sealed class MapSystem(SiteFile site, Projection? assumed)
{
    public const string Advice = "give its system, such as --crs 17S or --crs EPSG:32717";

    private const int MostCorners = 2_000_000;

    private Projection? projection = assumed;
    private bool isInDegrees;
    private string? unknownName;
    private Projection? announced;
    private int corners;

    public Projection? Assumed { get; } = assumed;

    public static Projection? Choose(string? name) => name is null
        ? null
        : CoordinateSystems.Named(name) ?? throw new Common.InputException(
            $"--crs takes a UTM zone such as 17S or 'PSAD56 17S', or the EPSG code of a zone or of Web Mercator, not '{name}'.");

    /// <param name="declared">Null if the system is not known here.</param>
    /// <param name="name">What the file calls it.</param>
    public void Declare(Projection? declared, string name)
    {
        projection = declared ?? Assumed;
        unknownName = declared is null ? name : null;
        isInDegrees = declared?.ToDegrees(1, 1) is { Lat: > 0.9 and < 1.1, Lon: > 0.9 and < 1.1 };
    }

    public Coordinate Corner(double x, double y)
    {
        if (++corners > MostCorners)
        {
            throw site.Fault($"it is over the limit of {MostCorners:N0} corners. Save the area by itself, or simplify it");
        }

        // Converters often leave the old system's name on a file that they have turned into degrees.
        var couldBeDegrees = Math.Abs(x) <= 180 && Math.Abs(y) <= 90;
        if (couldBeDegrees && !isInDegrees)
        {
            if (unknownName is not null)
            {
                site.NoteOnce($"{site.Path} is in {unknownName}, which is not known here, and was read as WGS 84. "
                    + "An older datum can be hundreds of metres off.");
            }

            return new Coordinate(x, y);
        }

        if (projection is null)
        {
            throw site.Fault(
                $"longitude {x}, latitude {y} is not a position in "
                    + $"degrees{(unknownName is null ? "" : $", and {unknownName} is not known here")}. "
                    + $"Export it as WGS 84 (EPSG:4326), longitude first, or {Advice}");
        }

        if (projection != Projection.Degrees)
        {
            Converted(projection);
        }

        var place = projection.ToDegrees(x, y);
        var position = site.Position(place.Lat, place.Lon);
        return new Coordinate(position.Lon, position.Lat);
    }

    public Coordinate[] Corners(Geometry shape) => Array.ConvertAll(shape.Coordinates, corner => Corner(corner.X, corner.Y));

    private void Converted(Projection from)
    {
        if (from != announced)
        {
            announced = from;
            site.NoteOnce($"{site.Path} was converted from {from.Name}.");
        }
    }
}
