using System.Collections;
using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.XBee;

namespace Ceibo.Sensors
{
    /// <summary>
    /// The sensors and rules of the nodes that are wired alike, worked out once. Every sample passes here, so thresholds have become
    /// raw counts, and a sample that meets no rule's first test goes no further.
    /// </summary>
    internal sealed class SensorPlan
    {
        public readonly SensorConfig[] Sensors;
        public readonly int FullScaleMv;

        /// <summary>Bit n is set when the config's rule n is for these nodes, whether they have its sensors or not.</summary>
        public readonly int RuleSet;

        /// <summary>The configured sensors, then the bare pins that rules test.</summary>
        public readonly Input[] Inputs;
        public readonly Rule[] Rules;
        public readonly bool HasFields;

        private readonly Input[] _pins;
        private readonly Condition[] _firstTests;
        private int _valueCount = SensorWatch.NodeSlots;

        public SensorPlan(SensorConfig[] sensors, int fullScaleMv, RuleConfig[] rules, int ruleSet, IAlarmSink alarms, Arming arming)
        {
            Sensors = sensors;
            FullScaleMv = fullScaleMv;
            RuleSet = ruleSet;
            var inputs = new ArrayList();
            foreach (SensorConfig sensor in sensors)
            {
                InputOf(sensor, inputs);
                HasFields |= sensor.Field != null;
            }

            var bound = new ArrayList();
            for (int i = 0; i < rules.Length; i++)
            {
                if ((ruleSet & (1 << i)) != 0 && rules[i].FindsInputsAmong(sensors))
                {
                    ConditionConfig[] tests = rules[i].Conditions;
                    Condition first = Bind(tests[0], inputs);
                    bound.Add(new Rule(rules[i], first, tests.Length > 1 ? Bind(tests[1], inputs) : null, alarms, arming));
                }
            }

            Rules = (Rule[])bound.ToArray(typeof(Rule));
            _firstTests = new Condition[Rules.Length];
            for (int i = 0; i < Rules.Length; i++)
            {
                _firstTests[i] = Rules[i].First;
            }

            Inputs = (Input[])inputs.ToArray(typeof(Input));
            var pins = new ArrayList();
            foreach (Input input in Inputs)
            {
                if (input.Sensor.Field == null)
                {
                    pins.Add(input);
                }
            }

            _pins = HasFields ? (Input[])pins.ToArray(typeof(Input)) : Inputs;
        }

        public double[] NewValues()
        {
            double[] values = new double[_valueCount];
            foreach (Input input in Inputs)
            {
                values[input.At] = NodeSensors.NoValue;
                input.Rise?.Restart(values);
            }

            return values;
        }

        /// <summary>Keeps a sample's values, and returns the bits of the channels that it has.</summary>
        public long TakeSample(double[] values, IoSample sample, long nowMs)
        {
            long channels = (sample.DigitalMask << SensorConfig.FirstDigitalChannel) | sample.AnalogMask;
            foreach (Input input in _pins)
            {
                if ((channels & input.Bit) == 0)
                {
                    continue;
                }

                int channel = input.Channel;
                if (channel < SensorConfig.FirstDigitalChannel)
                {
                    values[input.At] = sample.Analog[channel];
                    input.Rise?.Take(values, nowMs);
                }
                else
                {
                    // The level counts, not the change: the sample before a pulse may have been lost, or sent before a reboot.
                    int level = (sample.DigitalLevels >> (channel - SensorConfig.FirstDigitalChannel)) & 1;
                    values[input.At] = input.Sensor.Invert ? 1 - level : level;
                }
            }

            return channels;
        }

        /// <summary>As <see cref="TakeSample"/>, for the line in a <see cref="ReadingRecord"/>.</summary>
        public long TakeLine(double[] values, byte[] record, long nowMs)
        {
            long channels = 0;
            foreach (Input input in Inputs)
            {
                double value = input.Sensor.Field == null ? NodeSensors.NoValue : LineFields.Read(record, input.Sensor);
                if (value != NodeSensors.NoValue)
                {
                    values[input.At] = value;
                    input.Rise?.Take(values, nowMs);
                    channels |= input.Bit;
                }
            }

            return channels;
        }

        /// <summary>
        /// False when no rule that is quiet can be met. It repeats the test of a condition, because a call costs as much.
        /// </summary>
        public bool MayMeetRule(double[] values)
        {
            foreach (Condition test in _firstTests)
            {
                if (values[test.At] * test.Sign > test.Limit)
                {
                    return true;
                }
            }

            return false;
        }

        private Input InputOf(SensorConfig sensor, ArrayList inputs)
        {
            for (int i = 0; i < inputs.Count; i++)
            {
                if (((Input)inputs[i]).Channel == sensor.Channel)
                {
                    return (Input)inputs[i];
                }
            }

            var input = new Input(sensor, _valueCount, FullScaleMv);
            _valueCount += SensorWatch.IsWatched(sensor) ? SensorWatch.InputSlots : 1;
            inputs.Add(input);
            return input;
        }

        private Condition Bind(ConditionConfig test, ArrayList inputs)
        {
            Input input = InputOf(test.InputAmong(Sensors), inputs);
            if (test.Kind != ConditionKind.Rise)
            {
                return new Condition(test, input, null);
            }

            input.Rise = new Rise(test, input, _valueCount);
            _valueCount += Rise.Slots;
            return new Condition(test, input, input.Rise);
        }
    }
}
