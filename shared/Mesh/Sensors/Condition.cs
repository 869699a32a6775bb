using Ceibo.Config;
using Ceibo.Json;

namespace Ceibo.Sensors
{
    /// <summary>One test of a rule. Whatever its kind, it is met when a node's raw value × <see cref="Sign"/> is over a limit.</summary>
    internal sealed class Condition
    {
        // In this order, the verdict of two tests is the lesser.
        public const int Unmet = 0;
        public const int Unknown = 1;
        public const int Met = 2;

        public readonly Input Input;

        /// <summary>The place in a node's values of the number that is tested.</summary>
        public readonly int At;
        public readonly double Sign;
        public readonly double Limit;
        public readonly double LimitOnceRaised;

        /// <summary>Null unless it tests a rise.</summary>
        public readonly Rise Rise;

        // Between off, which is 0, and the least that a field can show.
        private const double BarelyOn = 1e-7;

        private readonly ConditionConfig _config;
        private readonly double _lowestTrusted;

        public Condition(ConditionConfig config, Input input, Rise rise)
        {
            _config = config;
            Input = input;
            Rise = rise;
            At = rise == null ? input.At : rise.At;
            ConditionKind kind = config.Kind;
            double direction = kind is ConditionKind.Below or ConditionKind.FallingEdge ? -1 : 1;
            double threshold = direction * (config.IsEdge ? BarelyOn : config.Threshold);

            // A dead thermometer reads cold, which must not pass for the end of a fire.
            _lowestTrusted = kind == ConditionKind.Above ? input.LowestTrusted : NodeSensors.NoValue / 2;
            if (kind == ConditionKind.Rise || !input.IsAnalogPin)
            {
                Sign = direction;
                Limit = threshold;
                LimitOnceRaised = threshold - config.Hysteresis;
                return;
            }

            Sign = input.Sensor.Scale < 0 ? -direction : direction;
            if (kind == ConditionKind.Above && input.Sensor.TopMeansHot)
            {
                // At the top of the range the air may be any amount hotter.
                double top = input.ValueOf(SensorConfig.TopCount) - BarelyOn;
                threshold = threshold < top ? threshold : top;
            }

            Limit = LimitInCounts(threshold, direction);
            LimitOnceRaised = config.Hysteresis == 0 ? Limit : LimitInCounts(threshold - config.Hysteresis, direction);
        }

        public int Judge(double[] values, bool isRaised)
        {
            double raw = values[At];
            return raw < _lowestTrusted ? Unknown : raw * Sign > (isRaised ? LimitOnceRaised : Limit) ? Met : Unmet;
        }

        /// <summary>Says what was found, and adds it to the evidence. When the test is no longer met, only the test is stated.</summary>
        public string Describe(double[] values, JsonFields evidence)
        {
            SensorConfig sensor = Input.Sensor;
            evidence.Text("sensor", sensor.Name);
            if (_config.IsEdge)
            {
                bool rising = _config.Kind == ConditionKind.RisingEdge;
                evidence.Text("edge", rising ? "rising" : "falling");
                return sensor.Name + (rising ? " went on" : " went off");
            }

            bool isRise = _config.Kind == ConditionKind.Rise;
            string test = isRise ? "rise_per_min" : _config.Kind == ConditionKind.Above ? "above" : "below";
            string found = " was ";
            if (Judge(values, true) == Met)
            {
                double raw = values[Input.At];
                double value = Input.ValueOf(raw);
                bool isOverRange = sensor.IsOverRange(raw);
                evidence.Number("value", value, 6).Raw("over_range", isOverRange ? "true" : null);
                evidence.Raw("rate_per_min", isRise ? JsonText.Number(values[At], 2) : null);
                found = " is " + sensor.Show(value) + (isOverRange ? " or more (the top of its range)" : "")
                    + (isOverRange && !isRise && value <= _config.Threshold && test == "above" ? ", which counts as " : ", ");
            }

            evidence.Text("unit", sensor.Unit).Number(test, _config.Threshold, 6);
            string threshold = sensor.Show(_config.Threshold);
            return sensor.Name + found + (isRise ? "rising by more than " + threshold + " a minute" : test + " " + threshold);
        }

        /// <summary>
        /// The highest count × <see cref="Sign"/> that does not pass the threshold. It is found by bisection with the very
        /// arithmetic of a reading, so an alarm never disagrees with the published figure.
        /// </summary>
        private int LimitInCounts(double threshold, double direction)
        {
            int top = Input.Channel == SensorConfig.SupplyChannel ? ushort.MaxValue : SensorConfig.TopCount;
            int unmet = Sign > 0 ? -1 : -top - 1;
            int met = Sign > 0 ? top + 1 : 1;
            while (met - unmet > 1)
            {
                int middle = (met + unmet) >> 1;
                if (Input.ValueOf(middle * Sign) * direction > threshold)
                {
                    met = middle;
                }
                else
                {
                    unmet = middle;
                }
            }

            return unmet;
        }
    }
}
