namespace Ceibo.Config
{
    /// <summary>
    /// What is wired to one pin of a node. An analog value is the pin's millivolts × <see cref="Scale"/> + <see cref="Offset"/>.
    /// </summary>
    internal sealed class SensorConfig
    {
        // Channels 0 to 7 are the bits of a sample's analog mask, and the rest those of its digital mask.
        public const int SupplyChannel = 7;
        public const int FirstDigitalChannel = 8;

        private const int ChannelCount = 24;
        private const double FullScaleCount = 1023;

        // Filled on demand, by the loop or by a job. Each entry is whole before it is stored, and a race only makes an equal one.
        private static readonly SensorConfig[] BarePins = new SensorConfig[ChannelCount];

        public int Channel;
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

        public bool IsDigital => Channel >= FirstDigitalChannel;

        /// <summary>The sensor on a channel. A channel that has none is reported as it is, in millivolts or as a level.</summary>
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

            bool mayBeBare = name.EndsWith("_mv") || name.StartsWith("DIO");
            for (int channel = 0; mayBeBare && channel < ChannelCount; channel++)
            {
                if (BareName(channel) == name)
                {
                    SensorConfig sensor = On(sensors, channel);
                    return sensor.Name == name ? sensor : null;
                }
            }

            return null;
        }

        /// <summary>
        /// An analog value in steps of its last decimal. Readings and rules both use it, so an alarm never disagrees
        /// with the published figure. The supply's count is in millivolts already.
        /// </summary>
        public long Steps(int count, int fullScaleMv)
        {
            if (Channel == SupplyChannel)
            {
                return count;
            }

            double steps = ((count * fullScaleMv / FullScaleCount * Scale) + Offset) * StepsPerUnit;
            return (long)(steps < 0 ? steps - 0.5 : steps + 0.5);
        }

        private static string BareName(int channel)
        {
            return channel == SupplyChannel ? "supply_mv"
                : channel < SupplyChannel ? "AD" + channel.ToString() + "_mv"
                : "DIO" + (channel - FirstDigitalChannel).ToString();
        }
    }
}
