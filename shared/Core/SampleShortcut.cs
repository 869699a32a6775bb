using System;
using System.Collections;
using Ceibo.Radio;
using Ceibo.Sensors;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo
{
    /// <summary>
    /// The way of a sample through a busy board. A node's sample frames differ only in their last bytes, so one that starts like
    /// the node's last needs no decoding and no look-up: the rules judge it where it lies. Unescaping and parsing it would cost
    /// twice as much as all the rest. Any frame that this cannot vouch for takes the ordinary way.
    /// </summary>
    internal sealed class SampleShortcut : IFrameShortcut
    {
        /// <summary>While it is set, route records are passed over unread.</summary>
        public bool SkipsRouteRecords;

        private const int SamplesPerCall = 4;
        private const int WordBytes = 8;

        // Three words cover the header after its start byte, and two the sample and the checksum.
        private const int FirstWordAt = 1;
        private const int SecondWordAt = FirstWordAt + WordBytes;
        private const int LongestHeader = FirstWordAt + (3 * WordBytes);
        private const int LongestSample = (2 * WordBytes) - 1;
        private const int TypeAt = 3;

        private readonly NodeTable _nodes;
        private readonly SensorStage _sensors;

        // By the second word, which holds the half of the sender's address that differs between radios.
        private readonly Hashtable _patterns = new Hashtable();

        public SampleShortcut(NodeTable nodes, SensorStage sensors)
        {
            _nodes = nodes;
            _sensors = sensors;
        }

        /// <summary>Remembers the explicit frame that the reader has just found, which holds a sample of so many bytes.</summary>
        public void Learn(FrameReader reader, Node sender, int sampleBytes)
        {
            byte[] wire = reader.Buffer;
            int start = reader.LastFrameAt;
            int sampleAt = reader.Start - 1 - sampleBytes;
            if (sampleBytes > LongestSample || sampleAt - start > LongestHeader || HasEscape(wire, sampleAt - 1, reader.Start))
            {
                return;
            }

            // A node that changes its short address leaves a pattern behind.
            if (_patterns.Count > 2 * _nodes.Count)
            {
                Forget();
            }

            _patterns[BitConverter.ToInt64(wire, start + SecondWordAt)] = new Pattern
            {
                Sender = sender,
                FirstWord = BitConverter.ToInt64(wire, start + FirstWordAt),
                LastWord = BitConverter.ToInt64(wire, sampleAt - WordBytes),
                SampleAt = sampleAt - start,
                SampleBytes = sampleBytes,
                TailSum = TailSum(wire, reader.Start),
            };
        }

        public void Forget() => _patterns.Clear();

        public int Take(FrameReader reader, long nowMs)
        {
            byte[] wire = reader.Buffer;
            int start = reader.Start;
            int end = reader.End;
            int taken = 0;
            while (taken < SamplesPerCall && end - start > SecondWordAt + WordBytes && wire[start] == Framing.Start)
            {
                int next;
                if (wire[wire[start + 2] == Framing.Escape ? start + TypeAt + 1 : start + TypeAt] == FrameType.RouteRecord)
                {
                    // Only where start bytes are escaped does the next one show where this frame ends.
                    next = SkipsRouteRecords && reader.ApiMode == Framing.EscapedMode
                        ? Array.IndexOf(wire, Framing.BoxedStart, start + 1, end - start - 1)
                        : -1;
                }
                else
                {
                    next = TakeSample(wire, start, end, nowMs);
                    taken += next < 0 ? 0 : 1;
                }

                if (next < 0)
                {
                    break;
                }

                start = next;
            }

            reader.Start = start;
            return taken;
        }

        private static bool HasEscape(byte[] wire, int from, int to) => Array.IndexOf(wire, Framing.BoxedEscape, from, to - from) >= 0;

        // The rest of the frame is the same each time, so its checksum is right if these bytes add up as they did before.
        private static int TailSum(byte[] wire, int end)
        {
            long first = BitConverter.ToInt64(wire, end - (2 * WordBytes));
            long last = BitConverter.ToInt64(wire, end - WordBytes);
            return Bytes.SumOfLanes(
                (first & Bytes.EvenBytes) + ((first >> 8) & Bytes.EvenBytes) + (last & Bytes.EvenBytes) + ((last >> 8) & Bytes.EvenBytes));
        }

        // Returns the position behind the frame, or -1 to leave it.
        private int TakeSample(byte[] wire, int start, int end, long nowMs)
        {
            var pattern = (Pattern)_patterns[BitConverter.ToInt64(wire, start + SecondWordAt)];
            if (pattern == null)
            {
                return -1;
            }

            // An escape in the sample would make the frame longer. The next start byte proves that there is none, if it has come.
            int sampleAt = start + pattern.SampleAt;
            int next = sampleAt + pattern.SampleBytes + 1;
            bool isWhole = next < end ? wire[next] == Framing.Start : next == end && !HasEscape(wire, sampleAt, end);
            if (!isWhole
                || BitConverter.ToInt64(wire, start + FirstWordAt) != pattern.FirstWord
                || BitConverter.ToInt64(wire, sampleAt - WordBytes) != pattern.LastWord
                || TailSum(wire, next) != pattern.TailSum
                || !_sensors.TakeSteady(pattern.Sender, wire, sampleAt, pattern.SampleBytes, nowMs))
            {
                return -1;
            }

            _nodes.Hear(pattern.Sender, nowMs);
            return next;
        }

        private sealed class Pattern
        {
            public Node Sender;
            public long FirstWord;
            public long LastWord;
            public int SampleAt;
            public int SampleBytes;
            public int TailSum;
        }
    }
}
