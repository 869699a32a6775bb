using Ceibo.Planning;
using Ceibo.Propagation;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO;

namespace Ceibo.TestSupport;

/// <summary>Sites for the tests and the benchmark, drawn in metres east and north of the study's coordinator.</summary>
internal static class Sites
{
    public const string Ell = "POLYGON((-100 -100, 500 -100, 500 120, 120 120, 120 500, -100 500, -100 -100))";
    public const string Horseshoe = "POLYGON((-300 -80, 300 -80, 300 400, 160 400, 160 80, -160 80, -160 400, -300 400, -300 -80))";
    public const string Lake = "POLYGON((-290 -290, 290 -290, 290 290, -290 290, -290 -290), (40 10, 220 10, 220 190, 40 190, 40 10))";

    /// <summary>The side of a square as large as the study's area.</summary>
    public const double StudySideM = 504.7;

    public static readonly GeoPoint Origin = new(-2.152275, -79.976367);
    public static readonly Device Coordinator = new(Device.CoordinatorName, DeviceRole.Coordinator, Origin);

    public static string Square(double sideM)
    {
        var half = sideM / 2;
        return $"POLYGON(({-half} {-half}, {half} {-half}, {half} {half}, {-half} {half}, {-half} {-half}))";
    }

    public static GeoPoint At(double eastM, double northM) => LocalPlane.At(Origin).ToDegrees(eastM, northM);

    public static Device Router(string name, double eastM, double northM) =>
        new(name, DeviceRole.Router, At(eastM, northM)) { Installed = true };

    public static Geometry Area(string metres) => AffineTransformation
        .ScaleInstance(1 / GeoPoint.MetresPerDegreeLon(Origin.Lat), 1 / GeoPoint.MetresPerDegreeLat(Origin.Lat))
        .Translate(Origin.Lon, Origin.Lat)
        .Transform(new WKTReader().Read(metres));

    public static PlanRequest Request(string metres, params Device[] installed) =>
        new(Area(metres), [Coordinator, .. installed], new RadioLimits());
}
