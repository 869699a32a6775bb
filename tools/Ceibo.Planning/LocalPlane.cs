using Ceibo.Propagation;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace Ceibo.Planning;

/// <summary>
/// Metres east and north of an origin. The mapping is linear in degrees, so an outline's edges stay
/// straight, and a point that is inside an area on the plane is inside it in the user's file.
/// </summary>
internal sealed class LocalPlane(GeoPoint origin, double metresPerDegreeLon, double metresPerDegreeLat)
{
    private const double MetresPerDegreeOnLargestSphere = 6378137 * Math.PI / 180;

    /// <summary>True to the ellipsoid at the origin.</summary>
    public static LocalPlane At(GeoPoint origin) =>
        new(origin, GeoPoint.MetresPerDegreeLon(origin.Lat), GeoPoint.MetresPerDegreeLat(origin.Lat));

    /// <summary>
    /// Never understates a distance between these latitudes, on the ellipsoid or on a sphere. The two
    /// differ by up to 0.7%, and a plan should hold in whichever tool its user measures it with.
    /// </summary>
    public static LocalPlane Cautious(GeoPoint origin, double southLat, double northLat)
    {
        var nearestEquator = Math.Clamp(0, southLat, northLat);
        var nearestPole = Math.Max(Math.Abs(southLat), Math.Abs(northLat));
        return new LocalPlane(
            origin,
            GeoPoint.MetresPerDegreeLon(nearestEquator),
            Math.Max(GeoPoint.MetresPerDegreeLat(nearestPole), MetresPerDegreeOnLargestSphere));
    }

    public Coordinate ToMetres(GeoPoint point) =>
        new((point.Lon - origin.Lon) * metresPerDegreeLon, (point.Lat - origin.Lat) * metresPerDegreeLat);

    public Geometry ToMetres(Geometry degrees) =>
        AffineTransformation.TranslationInstance(-origin.Lon, -origin.Lat).Scale(metresPerDegreeLon, metresPerDegreeLat).Transform(degrees);

    public Geometry ToDegrees(Geometry metres) =>
        AffineTransformation.ScaleInstance(1 / metresPerDegreeLon, 1 / metresPerDegreeLat)
            .Translate(origin.Lon, origin.Lat)
            .Transform(metres);

    public GeoPoint ToDegrees(double eastM, double northM) =>
        new(origin.Lat + (northM / metresPerDegreeLat), origin.Lon + (eastM / metresPerDegreeLon));
}
