using System;

namespace Ceibo.Propagation
{
    /// <summary>A WGS 84 position in decimal degrees.</summary>
    internal sealed class GeoPoint
    {
        private const double EquatorRadiusM = 6378137;
        private const double EccentricitySquared = 0.00669437999014;
        private const double RadiansPerDegree = Math.PI / 180;

        public readonly double Lat;
        public readonly double Lon;

        public GeoPoint(double lat, double lon)
        {
            Lat = lat;
            Lon = lon;
        }

        public static double MetresPerDegreeLat(double lat)
        {
            double w = CurvatureTerm(lat);
            return RadiansPerDegree * EquatorRadiusM * (1 - EccentricitySquared) / (w * w * w);
        }

        public static double MetresPerDegreeLon(double lat)
        {
            return RadiansPerDegree * EquatorRadiusM * Math.Cos(lat * RadiansPerDegree) / CurvatureTerm(lat);
        }

        /// <summary>
        /// Ground distance on the ellipsoid's tangent plane. Over a radio link this is closer than a
        /// sphere, and it subtracts before any trigonometry, so single-precision maths does no harm.
        /// </summary>
        public double DistanceM(GeoPoint other)
        {
            double east = other.Lon - Lon;
            if (Math.Abs(east) > 180)
            {
                east += east > 0 ? -360 : 360;
            }

            double midLat = (Lat + other.Lat) / 2;
            double northM = (other.Lat - Lat) * MetresPerDegreeLat(midLat);
            double eastM = east * MetresPerDegreeLon(midLat);
            return Math.Sqrt((northM * northM) + (eastM * eastM));
        }

        private static double CurvatureTerm(double lat)
        {
            double sin = Math.Sin(lat * RadiansPerDegree);
            return Math.Sqrt(1 - (EccentricitySquared * sin * sin));
        }
    }
}
