using Ceibo.Config;

namespace Ceibo.Sensors
{
    /// <summary>
    /// The sensors of a sample, in the order of its values. The nodes of a mesh mostly sample alike, so the last shape is kept.
    /// </summary>
    internal sealed class SampleShape
    {
        public readonly SensorConfig[] Configured;

        /// <summary>Bit n is set when channel n was sampled.</summary>
        public readonly int Channels;

        public readonly SensorConfig[] Sampled;

        /// <summary>The length of a <see cref="ReadingRecord"/> of this shape.</summary>
        public readonly int RecordBytes;

        /// <summary>Where that record's first analog value stands.</summary>
        public readonly int AnalogAt;

        public SampleShape(SensorConfig[] configured, int channels)
        {
            Configured = configured;
            Channels = channels;
            int count = 0;
            for (int rest = channels; rest != 0; rest >>= 1)
            {
                count += rest & 1;
            }

            Sampled = new SensorConfig[count];
            RecordBytes = AnalogAt = ReadingRecord.ValuesAt + (channels >> SensorConfig.FirstDigitalChannel == 0 ? 0 : 2);
            for (int channel = 0, i = 0; i < count; channel++)
            {
                if ((channels & (1 << channel)) != 0)
                {
                    Sampled[i++] = SensorConfig.On(configured, channel);
                    RecordBytes += channel < SensorConfig.FirstDigitalChannel ? 2 : 0;
                }
            }
        }
    }
}
