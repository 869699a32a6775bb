namespace Ceibo.Config
{
    /// <summary>A common part, with what its data sheet says. A config names one in place of a unit, a scale and an offset.</summary>
    internal sealed class SensorPreset
    {
        public static SensorPreset[] All;

        public readonly string Key;

        /// <summary>What it measures, by Home Assistant's name for it. It is also the sensor's default name.</summary>
        public readonly string DeviceClass;

        /// <summary>Null for a digital part.</summary>
        public readonly string Unit;

        /// <summary>Units per millivolt.</summary>
        public readonly double Scale;
        public readonly double Offset;

        /// <summary>The default of <see cref="SensorConfig.StuckS"/>.</summary>
        public readonly int StuckS;

        private const int HourS = 3600;

        private SensorPreset(string key, string deviceClass, string unit, double scale, double offset, int stuckS)
        {
            Key = key;
            DeviceClass = deviceClass;
            Unit = unit;
            Scale = scale;
            Offset = offset;
            StuckS = stuckS;
        }

        public static void FillTables()
        {
            All = new SensorPreset[]
            {
                // Both give 10 mV a degree, and the TMP36 adds 500 mV.
                new SensorPreset("tmp36", "temperature", "°C", 0.1, -50, 6 * HourS),
                new SensorPreset("lm35", "temperature", "°C", 0.1, 0, 6 * HourS),

                // It gives supply × (0.00636 × RH + 0.1515), and an XBee's supply is 3.3 V. Fog can hold it still for a night.
                new SensorPreset("hih5030", "humidity", "%", 1 / (3300 * 0.00636), -0.1515 / 0.00636, 24 * HourS),
                new SensorPreset("voltage", "voltage", "V", 0.001, 0, 0),
                new SensorPreset("pir", "motion", null, 0, 0, 6 * HourS),
            };
        }

        public static string[] Keys()
        {
            string[] keys = new string[All.Length];
            for (int i = 0; i < keys.Length; i++)
            {
                keys[i] = All[i].Key;
            }

            return keys;
        }
    }
}
