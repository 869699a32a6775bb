using Ceibo.Json;

namespace Ceibo.Config
{
    /// <summary>
    /// What is wired to one pin of a node, or printed in one field of its serial lines. The value is the pin's millivolts, or the
    /// field's number, × <see cref="Scale"/> + <see cref="Offset"/>.
    /// </summary>
    internal sealed class SensorConfig
    {
        // Channels 0 to 7 are the bits of a sample's analog mask, and 8 to 23 those of its digital mask. Fields follow in their order.
        public const int SupplyChannel = 7;
        public const int FirstDigitalChannel = 8;
        public const int FirstFieldChannel = 24;

        /// <summary>The ADC's highest count. The voltage on the pin may be any amount higher.</summary>
        public const int TopCount = 1023;

        /// <summary>Up to this count a pin is at ground, within the ADC's own error.</summary>
        public const int GroundCount = 3;

        public const int Learnt = -1;

        public int Channel;

        /// <summary>The key in the node's serial lines, or null for a pin.</summary>
        public string Field;
        public string Name;

        /// <summary>The name as a JSON key, with its colon.</summary>
        public string Key;

        /// <summary>Null when the value has none.</summary>
        public string Unit;

        /// <summary>Any divider is included.</summary>
        public double Scale = 1;
        public double Offset;

        /// <summary>Ten to the power of the decimals that a reading shows.</summary>
        public int StepsPerUnit = 1;

        /// <summary>A digital pin that is low when active.</summary>
        public bool Invert;

        /// <summary>What the preset measures, by Home Assistant's name for it; null without a preset.</summary>
        public string DeviceClass;

        /// <summary>
        /// For how long a working sensor may keep one value. With 0 it may for ever, and may rest at an end of its range.
        /// </summary>
        public int StuckS;

        /// <summary>For how long its node's reports may lack it; 0 for ever, or <see cref="Learnt"/>.</summary>
        public int MissingS = Learnt;

        // Beyond this a value has no room for its decimals in a whole number of steps.
        private const double LargestRounded = 1e9;

        // Filled on demand, by the loop or by a job. Each entry is whole before it is stored, and a race only makes an equal one.
        private static SensorConfig[] BarePins;

        public bool IsDigital => Channel >= FirstDigitalChannel && Channel < FirstFieldChannel;

        public bool IsThermometer => DeviceClass == "temperature" || Unit == "°C" || Unit == "°F" || Unit == "ºC" || Unit == "C";

        /// <summary>Whether the ADC's highest count may hide a fire, and so meets any threshold for heat.</summary>
        public bool TopMeansHot => Channel < SupplyChannel && Scale > 0 && IsThermometer;

        /// <summary>Whether it has failed when its pin stays at ground or at the ADC's highest count.</summary>
        public bool HasRails => StuckS != 0 && Channel < SupplyChannel;

        public static void FillTables() => BarePins = new SensorConfig[FirstFieldChannel];

        /// <summary>The sensor on a pin's channel. A channel that has none is reported as it is, in millivolts or as a level.</summary>
        public static SensorConfig On(SensorConfig[] sensors, int channel)
        {
            foreach (SensorConfig sensor in sensors)
            {
                if (sensor.Channel == channel)
                {
                    return sensor;
                }
            }

            if (BarePins[channel] == null)
            {
                string name = BareName(channel);
                BarePins[channel] = new SensorConfig
                {
                    Channel = channel,
                    Name = name,
                    Key = "\"" + name + "\":",
                    Unit = channel < FirstDigitalChannel ? "mV" : null,
                    MissingS = 0,
                };
            }

            return BarePins[channel];
        }

        /// <summary>What a node with these sensors reports under this name, or null.</summary>
        public static SensorConfig Named(SensorConfig[] sensors, string name)
        {
            foreach (SensorConfig sensor in sensors)
            {
                if (sensor.Name == name)
                {
                    return sensor;
                }
            }

            int channel = BareChannel(name);
            return channel >= 0 && On(sensors, channel).Name == name ? BarePins[channel] : null;
        }

        /// <summary>The channel that readings call by this name when it has no sensor, or −1.</summary>
        public static int BareChannel(string name)
        {
            bool mayBeBare = name.IndexOf("_mv") > 0 || name.IndexOf("DIO") >= 0;
            for (int channel = 0; mayBeBare && channel < FirstFieldChannel; channel++)
            {
                if (BareName(channel) == name)
                {
                    return channel;
                }
            }

            return -1;
        }

        /// <summary>
        /// An analog pin's value in steps of its last decimal. Readings and rules both use it, so an alarm never disagrees
        /// with the published figure. The supply's count is in millivolts already.
        /// </summary>
        public long Steps(int count, int fullScaleMv)
        {
            if (Channel == SupplyChannel)
            {
                return count;
            }

            double steps = ((count * fullScaleMv / (double)TopCount * Scale) + Offset) * StepsPerUnit;
            return (long)(steps < 0 ? steps - 0.5 : steps + 0.5);
        }

        /// <summary>The published value of a count, or of the number in a field.</summary>
        public double ValueOf(double raw, int fullScaleMv)
        {
            if (Field == null)
            {
                return (double)Steps((int)raw, fullScaleMv) / StepsPerUnit;
            }

            double value = (raw * Scale) + Offset;
            return value > LargestRounded || value < -LargestRounded
                ? value
                : (double)(long)((value * StepsPerUnit) + (value < 0 ? -0.5 : 0.5)) / StepsPerUnit;
        }

        /// <summary>Whether the true value may be higher than this count gives. A pin without a sensor is left as it is.</summary>
        public bool IsOverRange(double count) => count >= TopCount && Channel < SupplyChannel && Scale > 0 && this != BarePins[Channel];

        /// <summary>A value with its unit, for a sentence.</summary>
        public string Show(double value) => JsonText.Number(value, 6) + (Unit == null ? "" : " " + Unit);

        private static string BareName(int channel)
        {
            return channel == SupplyChannel ? "supply_mv"
                : channel < SupplyChannel ? "AD" + JsonText.Whole(channel) + "_mv"
                : "DIO" + JsonText.Whole(channel - FirstDigitalChannel);
        }
    }
}
