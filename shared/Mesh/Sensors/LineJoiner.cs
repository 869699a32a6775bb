using System;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;

namespace Ceibo.Sensors
{
    /// <summary>
    /// Cuts a node's serial data into lines. A radio sends what it has whenever its UART pauses, so a packet may hold part of a
    /// line or several. A line ends at a line feed, a carriage return or a zero byte.
    /// </summary>
    internal sealed class LineJoiner : IHealthSource
    {
        public const int MaxLineBytes = 256;

        /// <summary>After this, the rest of a line must have been lost, and what comes next would be spliced to the wrong start.</summary>
        public const int PatienceMs = 60000;

        // Boxed once for Array.IndexOf, which is native on nanoCLR.
        private readonly object[] _endings = { (byte)'\n', (byte)'\r', (byte)0 };

        // Lines that were too long, or whose end never came.
        private int _dropped;

        public void Describe(JsonFields health, JsonFields counters, long nowMs) => counters.Whole("lines_dropped", _dropped);

        /// <summary>
        /// The next whole line from <paramref name="at"/> on as a <see cref="ReadingRecord"/>, or null when the packet is used up.
        /// </summary>
        public byte[] Next(Node node, NodeSensors state, byte[] data, ref int at, int end, long nowMs)
        {
            DropStale(state, nowMs);
            while (at < end)
            {
                if (state.Line == null && data[at] is 0 or (byte)'\r' or (byte)'\n')
                {
                    at++;
                    continue;
                }

                int lineEnd = end;
                foreach (object ending in _endings)
                {
                    int found = Array.IndexOf(data, ending, at, lineEnd - at);
                    lineEnd = found < 0 ? lineEnd : found;
                }

                byte[] record = Extend(node, state.Line, data, at, lineEnd - at);
                at = lineEnd;
                state.Line = at < end ? null : new OpenLine { Record = record, LastPacketMs = nowMs };
                if (at < end && record != null)
                {
                    return record;
                }
            }

            return null;
        }

        public void DropStale(NodeSensors state, long nowMs)
        {
            if (state.Line != null && nowMs - state.Line.LastPacketMs > PatienceMs)
            {
                _dropped += state.Line.Record == null ? 0 : 1;
                state.Line = null;
            }
        }

        private byte[] Extend(Node node, OpenLine line, byte[] data, int at, int count)
        {
            if (line != null && line.Record == null)
            {
                return null;
            }

            int had = line == null ? ReadingRecord.BodyAt : line.Record.Length;
            if (had + count > ReadingRecord.BodyAt + MaxLineBytes)
            {
                _dropped++;
                return null;
            }

            if (line == null)
            {
                return ReadingRecord.OfData(node, ReadingRecord.LineFormat, data, at, count);
            }

            byte[] record = new byte[had + count];
            Array.Copy(line.Record, 0, record, 0, had);
            Array.Copy(data, at, record, had, count);
            return record;
        }
    }
}
