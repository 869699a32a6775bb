using System;
using Ceibo.XBee;

namespace Ceibo.Sensors
{
    /// <summary>
    /// The samples that cannot change anything for a node: those with the same pins and digital levels as the last one that was
    /// judged, and with each count on the same side of every threshold. They are told apart in the frame's own bytes, which is
    /// what lets the rules see every sample of a mesh that reports as fast as it can.
    /// </summary>
    internal sealed class SteadyWindow
    {
        /// <summary>Only a node that reports more often than this gains more from a window than it costs to work one out.</summary>
        public const int HurriedMs = 8000;

        public readonly int SampleBytes;
        public long UntilMs;

        // The watch on the sensors and the supply get a whole sample this often. A rule that is met gets one sooner, since
        // its hours may begin, or its rise may slacken, with no change in the counts.
        private const int CalmMs = 20000;
        private const int ActiveMs = 5000;

        private readonly int _header;

        // The lowest and the highest of each 16-bit value after the header, as far as the last that matters.
        private readonly int[] _bounds;
        private int _boundsUsed;

        private SteadyWindow(IoSample sample, long untilMs)
        {
            SampleBytes = sample.Count;
            UntilMs = untilMs;
            _header = BitConverter.ToInt32(sample.Data, sample.Offset);
            _bounds = new int[sample.Count - IoSample.HeaderBytes];
            for (int i = 1; i < _bounds.Length; i += 2)
            {
                _bounds[i] = ushort.MaxValue;
            }
        }

        /// <summary>The window around a sample that has just been judged, or null when the next must be judged in any case.</summary>
        public static SteadyWindow Around(IoSample sample, NodeSensors state, long nowMs)
        {
            bool isCalm = state.Rules == null && !state.Plan.MayMeetRule(state.Values);
            var window = new SteadyWindow(sample, nowMs + (isCalm ? CalmMs : ActiveMs));
            if (sample.DigitalMask != 0)
            {
                window.Pin(sample, 0);
            }

            Rule[] rules = state.Plan.Rules;
            for (int i = 0; i < rules.Length; i++)
            {
                if (!window.Keep(rules[i].First, sample, state.Values) || !window.Keep(rules[i].Second, sample, state.Values))
                {
                    return null;
                }

                if (state.Rules?[i] is RuleState rule && rule.Phase == RulePhase.Holding)
                {
                    window.EndBy(rule.DueMs);
                }
            }

            return window;
        }

        public bool Holds(byte[] data, int at, int count)
        {
            if (count < SampleBytes || BitConverter.ToInt32(data, at) != _header)
            {
                return false;
            }

            int[] bounds = _bounds;
            at += IoSample.HeaderBytes;
            for (int i = 0, end = _boundsUsed; i < end; i += 2, at += 2)
            {
                int value = (data[at] << 8) | data[at + 1];
                if (value < bounds[i] || value > bounds[i + 1])
                {
                    return false;
                }
            }

            return true;
        }

        private void EndBy(long untilMs) => UntilMs = untilMs < UntilMs ? untilMs : UntilMs;

        /// <summary>Narrows the window so that a test's verdict stays as it is. Returns false when no window can promise that.</summary>
        private bool Keep(Condition test, IoSample sample, double[] values)
        {
            if (test == null || !test.Input.IsAnalogPin || (sample.AnalogMask & test.Input.Bit) == 0)
            {
                return true;
            }

            int channel = test.Input.Channel;
            int place = sample.DigitalMask == 0 ? 0 : 2;
            for (int lower = sample.AnalogMask & ((1 << channel) - 1); lower != 0; lower &= lower - 1)
            {
                place += 2;
            }

            int count = sample.Analog[channel];
            Rise rise = test.Rise;
            if (rise != null && values[rise.At] < 0)
            {
                return false;
            }

            if (channel == IoSample.SupplyChannel)
            {
                // Its limits are in millivolts, and the frame may have other units.
                Pin(sample, place);
            }
            else if (rise == null)
            {
                StayOnSide(place, count, test.Sign, test.Limit);
                StayOnSide(place, count, test.Sign, test.LimitOnceRaised);
            }
            else if (values[rise.At] > test.Limit)
            {
                StayOnSide(place, count, rise.Sign, (count * rise.Sign) - 1);
            }
            else if (values[rise.At] <= test.LimitOnceRaised)
            {
                StayOnSide(place, count, rise.Sign, rise.HighestHarmless(values));
            }
            else
            {
                return false;
            }

            if (rise != null)
            {
                EndBy(rise.NextKeepMs(values));
            }

            if (test.Input.Sensor.HasRails)
            {
                StayOnSide(place, count, 1, test.Input.LowestTrusted - 1);
            }

            return true;
        }

        private void Pin(IoSample sample, int place)
        {
            int at = sample.Offset + IoSample.HeaderBytes + place;
            _bounds[place] = _bounds[place + 1] = (sample.Data[at] << 8) | sample.Data[at + 1];
            _boundsUsed = place < _boundsUsed ? _boundsUsed : place + 2;
        }

        /// <summary>Keeps count × sign over a whole-numbered limit if it is over it now, and otherwise not over it.</summary>
        private void StayOnSide(int place, int count, double sign, double limit)
        {
            int edge = sign > 0 ? (int)limit : -(int)limit - 1;
            if (count > edge && edge >= _bounds[place])
            {
                _bounds[place] = edge + 1;
            }
            else if (count <= edge && edge < _bounds[place + 1])
            {
                _bounds[place + 1] = edge;
            }

            _boundsUsed = place < _boundsUsed ? _boundsUsed : place + 2;
        }
    }
}
