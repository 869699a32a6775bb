using Ceibo.Config;

namespace Ceibo.Sensors
{
    /// <summary>
    /// Measures how fast one sensor rises, against two kept samples that are about one and two windows old. Neither counts as
    /// younger than the window, which would magnify noise.
    /// </summary>
    internal sealed class Rise
    {
        public const int Slots = 5;

        /// <summary>The place in a node's values of the rate a minute. It is 0 for any rate too slow to matter to the rule.</summary>
        public readonly int At;

        /// <summary>With a negative scale, a count falls as its value rises. A level is a raw value × this.</summary>
        public readonly double Sign;

        private const int Older = 1;
        private const int OlderMs = 2;
        private const int Newer = 3;
        private const int NewerMs = 4;
        private const double MinuteMs = 60000;
        private const double Fastest = 1e10;

        private readonly Input _input;
        private readonly Rise _next;
        private readonly double _windowMs;
        private readonly double _lowestTrusted;
        private readonly double _harmlessRise;

        public Rise(ConditionConfig config, Input input, int at)
        {
            At = at;
            _input = input;
            _next = input.Rise;
            _windowMs = config.WindowS * 1000.0;
            _lowestTrusted = input.LowestTrusted;
            double perCount = (input.ValueOf(SensorConfig.TopCount) - input.ValueOf(0)) / SensorConfig.TopCount;
            Sign = perCount < 0 ? -1 : 1;

            // Half the rise that the rule could notice, less what rounding may add.
            double harmless = ((config.Threshold - config.Hysteresis) * _windowMs / MinuteMs / 2) - (1.0 / input.Sensor.StepsPerUnit);
            _harmlessRise = harmless > 0 && perCount != 0 ? harmless / (perCount * Sign) : 0;
        }

        /// <summary>Forgets the kept samples, so that the next has nothing to be compared with.</summary>
        public void Restart(double[] values)
        {
            values[At] = values[At + NewerMs] = NodeSensors.NoValue;
            _next?.Restart(values);
        }

        /// <summary>Takes the input's new value.</summary>
        public void Take(double[] values, double nowMs)
        {
            int at = At;
            double raw = values[_input.At];
            if (raw < _lowestTrusted)
            {
                // A thermometer whose wire makes contact again has not been heated.
                Restart(values);
                return;
            }

            double level = raw * Sign;
            if (nowMs - values[at + NewerMs] >= _windowMs && !Keep(values, level, nowMs))
            {
                values[at] = NodeSensors.NoValue;
            }
            else if ((level -= _harmlessRise) <= values[at + Older] && level <= values[at + Newer])
            {
                values[at] = 0;
            }
            else
            {
                double older = Rate(raw, values[at + Older], nowMs - values[at + OlderMs]);
                double newer = Rate(raw, values[at + Newer], nowMs - values[at + NewerMs]);
                values[at] = older > newer ? older : newer;
            }

            _next?.Take(values, nowMs);
        }

        public long NextKeepMs(double[] values) => (long)(values[At + NewerMs] + _windowMs);

        /// <summary>The highest level of a count that, until <see cref="NextKeepMs"/>, is harmless or no higher than the last.</summary>
        public int HighestHarmless(double[] values)
        {
            double kept = values[At + Older] < values[At + Newer] ? values[At + Older] : values[At + Newer];
            int harmless = (int)kept + (int)(_harmlessRise < ushort.MaxValue ? _harmlessRise : ushort.MaxValue);
            int last = (int)(values[_input.At] * Sign);
            return harmless > last ? harmless : last;
        }

        /// <summary>Returns false for the first sample.</summary>
        private bool Keep(double[] values, double level, double nowMs)
        {
            bool isFirst = values[At + NewerMs] == NodeSensors.NoValue;
            values[At + Older] = isFirst ? level : values[At + Newer];
            values[At + OlderMs] = isFirst ? nowMs : values[At + NewerMs];
            values[At + Newer] = level;
            values[At + NewerMs] = nowMs;
            return !isFirst;
        }

        // Rounded, so that a rise of exactly the threshold does not pass it by an error in the last bit.
        private double Rate(double raw, double keptLevel, double spanMs)
        {
            double rate = (_input.ValueOf(raw) - _input.ValueOf(keptLevel * Sign)) * MinuteMs / (spanMs > _windowMs ? spanMs : _windowMs);
            return rate <= 0 ? 0 : rate > Fastest ? Fastest : (long)((rate * 1e6) + 0.5) / 1e6;
        }
    }
}
