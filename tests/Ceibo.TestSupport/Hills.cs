using System.Text;
using Ceibo.Propagation;
using Ceibo.Terrain;

namespace Ceibo.TestSupport;

/// <summary>
/// Made-up ground for the tests and the benchmark: a height for each point, in metres east and north of the origin of the sites.
/// </summary>
internal static class Hills
{
    /// <summary>A ridge with a sharp crest, running north 40 m east of the origin.</summary>
    public static double Ridge(double eastM, double northM) => 100 + Math.Max(0, 10 - (Math.Abs(eastM - 40) / 2));

    /// <summary>A hill of 60 m with a crater, spurs and gullies, about 450 m across.</summary>
    public static double Crater(double eastM, double northM)
    {
        var radiusM = double.Hypot(eastM - 40, northM + 30);
        var spurs = 5 * Math.Sin(5 * Math.Atan2(northM + 30, eastM - 40)) * Math.Min(1, radiusM * radiusM / 22_500);
        return 100 + (75 * Math.Exp(-Math.Pow(radiusM / 190, 2))) - (35 * Math.Exp(-Math.Pow(radiusM / 55, 2))) + spurs;
    }

    /// <summary>Ridges and valleys without end, with some 120 m between the highest and the lowest.</summary>
    public static double Ranges(double eastM, double northM) => 200
        + (40 * Math.Sin((eastM / 210) + Math.Sin(northM / 330)))
        + (18 * Math.Cos((northM / 120) + (eastM / 400)))
        + (5 * Math.Sin(eastM / 47) * Math.Cos(northM / 61));

    /// <summary>An ESRI ASCII grid in degrees, with a cell's centre on the origin. A height of NaN is a void.</summary>
    public static string Grid(Func<double, double, double> heightM, double halfSideM, double cellM = 10)
    {
        var half = (int)Math.Ceiling(halfSideM / cellM);
        var corner = Sites.At(-half * cellM, -half * cellM);
        var text = new StringBuilder($"""
            ncols {(2 * half) + 1}
            nrows {(2 * half) + 1}
            xllcenter {corner.Lon}
            yllcenter {corner.Lat}
            dx {cellM / GeoPoint.MetresPerDegreeLon(Sites.Origin.Lat)}
            dy {cellM / GeoPoint.MetresPerDegreeLat(Sites.Origin.Lat)}
            NODATA_value -9999

            """);
        var steps = Enumerable.Range(-half, (2 * half) + 1).ToList();
        foreach (var row in steps)
        {
            var heights = steps.Select(column => heightM(column * cellM, -row * cellM));
            text.AppendJoin(' ', heights.Select(height => double.IsNaN(height) ? -9999 : Math.Round(height, 3))).Append('\n');
        }

        return text.ToString();
    }

    public static Ground Ground(Func<double, double, double> heightM, double halfSideM, double cellM = 10, double antennaM = 2)
    {
        using var file = new MemoryStream(Encoding.UTF8.GetBytes(Grid(heightM, halfSideM, cellM)));
        return new Ground(TerrainFile.Read("hills.asc", file, [Sites.Origin], 2 * halfSideM), antennaM);
    }
}
