using Ceibo.Config;
using Ceibo.Json;
using Ceibo.XBee;

namespace Ceibo.Sensors
{
    /// <summary>
    /// Judges one sensor for one rule, on every node. What it remembers of a node is in that node's state, from <c>at</c> on.
    /// </summary>
    internal sealed class Condition
    {
        public const int Unknown = 0;
        public const int Unmet = 1;
        public const int Met = 2;

        private const int CountBits = 16;
        private const int CountMask = (1 << CountBits) - 1;
        private const double MinuteMs = 60000;

        // After the verdict, a rise keeps two earlier samples, each as (its time + 1) << CountBits | its count.
        private const int Older = 1;
        private const int Newer = 2;

        private readonly ConditionConfig _config;
        private readonly int _at;

        public Condition(ConditionConfig config, int at)
        {
            _config = config;
            _at = at;
        }

        public int Slots => _config.Kind == ConditionKind.Rise ? Newer + 1 : 1;

        /// <summary>A sample that lacks the pin, as one sent for a digital change may, leaves the last verdict standing.</summary>
        public int Judge(SensorConfig input, IoSample sample, int fullScaleMv, long[] state, bool raised, long nowMs)
        {
            ConditionConfig config = _config;
            int channel = input.Channel;
            if ((((sample.DigitalMask << SensorConfig.FirstDigitalChannel) | sample.AnalogMask) & (1 << channel)) == 0)
            {
                return (int)state[_at];
            }

            bool met;
            if (channel >= SensorConfig.FirstDigitalChannel)
            {
                // The level counts, not the change: the sample before a pulse may have been lost, or sent before a reboot.
                bool high = (sample.DigitalLevels & (1 << (channel - SensorConfig.FirstDigitalChannel))) != 0;
                met = (high != input.Invert) == (config.Kind == ConditionKind.RisingEdge);
            }
            else
            {
                int count = sample.Analog[channel];
                if (config.Kind == ConditionKind.Rise && !Remember(count, state, nowMs))
                {
                    return Unknown;
                }

                double value = config.Kind == ConditionKind.Rise
                    ? RisePerMinute(input, count, fullScaleMv, state, nowMs)
                    : (double)input.Steps(count, fullScaleMv) / input.StepsPerUnit;
                double slack = raised ? config.Hysteresis : 0;
                met = config.Kind == ConditionKind.Below ? value < config.Threshold + slack : value > config.Threshold - slack;
            }

            int verdict = met ? Met : Unmet;
            state[_at] = verdict;
            return verdict;
        }

        /// <summary>Says what was found, and adds it to the evidence. Without a sample of the pin, only the test is stated.</summary>
        public string Describe(SensorConfig input, IoSample sample, int fullScaleMv, long[] state, JsonFields evidence, long nowMs)
        {
            evidence.Text("sensor", input.Name);
            if (input.IsDigital)
            {
                bool rising = _config.Kind == ConditionKind.RisingEdge;
                evidence.Text("edge", rising ? "rising" : "falling");
                return input.Name + (rising ? " went on" : " went off");
            }

            bool isRise = _config.Kind == ConditionKind.Rise;
            string test = isRise ? "rise_per_min" : _config.Kind == ConditionKind.Above ? "above" : "below";
            string unit = input.Unit == null ? "" : " " + input.Unit;
            string threshold = JsonText.Number(_config.Threshold, 6);
            string found = input.Name + " is ";
            if (sample != null && (sample.AnalogMask & (1 << input.Channel)) != 0)
            {
                int count = sample.Analog[input.Channel];
                string value = JsonText.Number((double)input.Steps(count, fullScaleMv) / input.StepsPerUnit, 6);
                evidence.Raw("value", value)
                    .Raw("rate_per_min", isRise ? JsonText.Number(RisePerMinute(input, count, fullScaleMv, state, nowMs), 2) : null);
                found += value + unit + ", ";
            }

            evidence.Text("unit", input.Unit).Raw(test, threshold);
            return found + (isRise ? "rising by more than " + threshold + unit + " a minute" : test + " " + threshold + unit);
        }

        /// <summary>Keeps a sample each window. Returns false for the node's first, which has nothing to be compared with.</summary>
        private bool Remember(int count, long[] state, long nowMs)
        {
            long newer = state[_at + Newer];
            if (newer == 0 || nowMs + 1 - (newer >> CountBits) >= _config.WindowS * 1000L)
            {
                state[_at + Newer] = ((nowMs + 1) << CountBits) | (long)count;
                state[_at + Older] = newer == 0 ? state[_at + Newer] : newer;
            }

            return newer != 0;
        }

        /// <summary>
        /// The steeper of the rises from the two samples kept. Neither counts as shorter than the window, which would magnify noise.
        /// </summary>
        private double RisePerMinute(SensorConfig input, int count, int fullScaleMv, long[] state, long nowMs)
        {
            long steps = input.Steps(count, fullScaleMv);
            long windowMs = _config.WindowS * 1000L;
            double steepest = 0;
            for (int at = _at + Older; at <= _at + Newer; at++)
            {
                long spanMs = nowMs + 1 - (state[at] >> CountBits);
                long rise = steps - input.Steps((int)(state[at] & CountMask), fullScaleMv);
                double rate = rise * MinuteMs / (spanMs > windowMs ? spanMs : windowMs) / input.StepsPerUnit;
                steepest = rate > steepest ? rate : steepest;
            }

            return steepest;
        }
    }
}
