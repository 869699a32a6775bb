using Ceibo.Config;

namespace Ceibo.Sensors
{
    /// <summary>
    /// One sensor of a <see cref="SensorPlan"/>. Its last value is kept raw, so that a sample needs no arithmetic: an analog pin's
    /// count, 1 or 0 for a digital pin that is active or not, or a field's value.
    /// </summary>
    internal sealed class Input
    {
        public readonly SensorConfig Sensor;
        public readonly int Channel;
        public readonly long Bit;

        /// <summary>
        /// The place of its last value in <see cref="NodeSensors.Values"/>. <see cref="SensorWatch"/> uses those after it.
        /// </summary>
        public readonly int At;

        /// <summary>The first of the rises that rules measure on it, or null.</summary>
        public Rise Rise;

        private readonly int _fullScaleMv;

        public Input(SensorConfig sensor, int at, int fullScaleMv)
        {
            Sensor = sensor;
            Channel = sensor.Channel;
            Bit = 1L << Channel;
            At = at;
            _fullScaleMv = fullScaleMv;
        }

        public bool IsAnalogPin => Channel < SensorConfig.FirstDigitalChannel;

        /// <summary>Under this, a raw value says nothing of the forest: there is none yet, or the part gives no voltage.</summary>
        public double LowestTrusted => Sensor.HasRails ? SensorConfig.GroundCount + 1 : NodeSensors.NoValue / 2;

        public double ValueOf(double raw) => IsAnalogPin ? Sensor.ValueOf(raw, _fullScaleMv) : raw;
    }
}
