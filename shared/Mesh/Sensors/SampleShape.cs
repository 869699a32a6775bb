using Ceibo.Config;
using Ceibo.Json;

namespace Ceibo.Sensors
{
    /// <summary>
    /// Writes the values of the samples that have one set of pins, sensors and full scale, with all else worked out before.
    /// </summary>
    internal sealed class SampleShape
    {
        public readonly SensorConfig[] Configured;

        /// <summary>
        /// The four bytes of a <see cref="ReadingRecord"/> that hold its full scale and digital mask, read little-endian.
        /// </summary>
        public readonly int ScaleAndDigital;
        public readonly int AnalogMask;

        private readonly Column _firstAnalog;
        private readonly Column _firstDigital;
        private readonly int _fullScaleMv;
        private readonly int _analogAt;
        private readonly int _recordBytes;

        public SampleShape(SensorConfig[] configured, int scaleAndDigital, int analogMask)
        {
            Configured = configured;
            ScaleAndDigital = scaleAndDigital;
            AnalogMask = analogMask;
            _fullScaleMv = Swap(scaleAndDigital);
            int digitalMask = Swap(scaleAndDigital >> 16);
            _recordBytes = _analogAt = ReadingRecord.ValuesAt + (digitalMask == 0 ? 0 : 2);

            // The columns are linked from the last back, so the one at the lowest channel takes no comma.
            int channels = (digitalMask << SensorConfig.FirstDigitalChannel) | analogMask;
            for (int channel = SensorConfig.FirstFieldChannel - 1; channels != 0; channel--)
            {
                if ((channels & (1 << channel)) == 0)
                {
                    continue;
                }

                channels -= 1 << channel;
                SensorConfig sensor = SensorConfig.On(configured, channel);
                var column = new Column { Sensor = sensor, Key = (channels == 0 ? "" : ",") + sensor.Key };
                if (sensor.IsDigital)
                {
                    column.Bit = 1 << (channel - SensorConfig.FirstDigitalChannel);
                    column.Low = column.Key + (sensor.Invert ? "1" : "0");
                    column.Text = column.Key + (sensor.Invert ? "0" : "1");
                    column.Next = _firstDigital;
                    _firstDigital = column;
                }
                else
                {
                    column.Next = _firstAnalog;
                    _firstAnalog = column;
                    _recordBytes += 2;
                }
            }
        }

        /// <summary>The payload from the end of the node's address on, or null when the record is too short.</summary>
        public string Render(byte[] record)
        {
            if (record.Length < _recordBytes)
            {
                return null;
            }

            string json = "\",\"values\":{";
            bool isAtAnEnd = false;
            int at = _analogAt;
            for (Column column = _firstAnalog; column != null; column = column.Next, at += 2)
            {
                int count = (record[at] << 8) | record[at + 1];
                if (count != column.Count)
                {
                    SensorConfig sensor = column.Sensor;
                    column.Count = count;
                    column.Text = column.Key + JsonText.Fixed(sensor.Steps(count, _fullScaleMv), sensor.StepsPerUnit);
                }

                json += column.Text;
                if (count <= SensorConfig.GroundCount || count == SensorConfig.TopCount)
                {
                    isAtAnEnd = true;
                }
            }

            for (Column column = _firstDigital; column != null; column = column.Next)
            {
                int levels = (record[ReadingRecord.ValuesAt] << 8) | record[ReadingRecord.ValuesAt + 1];
                json += (levels & column.Bit) == 0 ? column.Low : column.Text;
            }

            return isAtAnEnd ? json + "}" + NameThoseAt(true, "over_range") + NameThoseAt(false, "under_range") + "}" : json + "}}";
        }

        private static int Swap(int bytes) => ((bytes & 0xFF) << 8) | ((bytes >> 8) & 0xFF);

        private string NameThoseAt(bool top, string key)
        {
            string names = "";
            for (Column column = _firstAnalog; column != null; column = column.Next)
            {
                SensorConfig sensor = column.Sensor;
                bool isAtEnd = top ? sensor.IsOverRange(column.Count) : sensor.HasRails && column.Count <= SensorConfig.GroundCount;
                names = isAtEnd ? JsonText.Append(names, JsonText.Quote(sensor.Name)) : names;
            }

            return names == "" ? "" : ",\"" + key + "\":[" + names + "]";
        }

        private sealed class Column
        {
            public SensorConfig Sensor;
            public Column Next;

            /// <summary>With its comma.</summary>
            public string Key;

            /// <summary>
            /// The key and value for an analog pin's last count, which a supply often repeats, or for a high digital pin.
            /// </summary>
            public string Text;
            public int Count = -1;

            /// <summary>For a digital pin.</summary>
            public string Low;
            public int Bit;
        }
    }
}
