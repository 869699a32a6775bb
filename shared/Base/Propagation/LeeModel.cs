using System;

namespace Ceibo.Propagation
{
    /// <summary>
    /// The adjusted Lee model, Pt − 10 n log(4πd/λ) + F. The gateway, the calibration, the planner
    /// and the emulator all predict with this one class. Antenna gains are part of the fitted offset.
    /// </summary>
    internal sealed class LeeModel
    {
        // Published by Avellán Beltrán and Madrid Mosquera (ESPOL, 2018) for XBee Series 2 in dry tropical forest.
        public const double DefaultExponent = 2.58;
        public const double DefaultOffsetDb = 7.847;
        public const double DefaultTxDbm = 3;
        public const double DefaultFrequencyMhz = 2400;

        // The speed of light, rounded as the study rounds it: 2400 MHz gives 0.125 m.
        private const double MetreMegahertz = 300;

        public readonly double Exponent;
        public readonly double OffsetDb;
        public readonly double TxDbm;
        public readonly double FrequencyMhz;

        public LeeModel(
            double exponent = DefaultExponent,
            double offsetDb = DefaultOffsetDb,
            double txDbm = DefaultTxDbm,
            double frequencyMhz = DefaultFrequencyMhz)
        {
            Exponent = exponent;
            OffsetDb = offsetDb;
            TxDbm = txDbm;
            FrequencyMhz = frequencyMhz;
        }

        public double WavelengthM => MetreMegahertz / FrequencyMhz;

        /// <summary>The power expected at a distance, which must be above zero.</summary>
        public double ExpectedDbm(double distanceM)
        {
            return TxDbm - (10 * Exponent * Math.Log10(4 * Math.PI * distanceM / WavelengthM)) + OffsetDb;
        }

        /// <summary>The distance at which the model expects this power.</summary>
        public double DistanceM(double powerDbm)
        {
            return WavelengthM / (4 * Math.PI) * Math.Pow(10, (TxDbm + OffsetDb - powerDbm) / (10 * Exponent));
        }

        /// <summary>The study's acceptance figure: the difference as a percentage of the model's value.</summary>
        public static double ErrorPercent(double measuredDbm, double expectedDbm)
        {
            // Dividing by zero throws on nanoCLR.
            return expectedDbm == 0 ? 0 : 100 * Math.Abs((measuredDbm - expectedDbm) / expectedDbm);
        }
    }
}
