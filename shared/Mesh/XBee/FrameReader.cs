using System;

namespace Ceibo.XBee
{
    /// <summary>
    /// Finds frames in a stream of bytes, the same ones however the stream is split. Bytes stay in the
    /// buffer until they have proved to be a frame, so that after a false start the search resumes just
    /// behind it and misses nothing that the false length had covered.
    /// </summary>
    internal sealed class FrameReader
    {
        private const int Incomplete = 0;
        private const int Invalid = -1;
        private const int Skipped = -2;
        private const int LengthBytes = 2;
        private const int WordBytes = 8;
        private const long EvenBytes = 0x00FF00FF00FF00FF;
        private const long EachLane = 0x0001000100010001;

        // Array.IndexOf searches natively on nanoCLR, and takes what it looks for boxed.
        private static readonly object StartByte = Framing.Start;
        private static readonly object EscapeByte = Framing.Escape;

        /// <summary>
        /// Where new bytes go: at <see cref="End"/>, after a call to <see cref="MakeRoom"/>. It holds a wholly escaped frame.
        /// </summary>
        public readonly byte[] Buffer = new byte[2 * (Framing.MaxBodyBytes + Framing.OverheadBytes)];

        /// <summary>The type and fields of the frame last found, followed by its checksum and room to complete a word.</summary>
        public readonly byte[] Body = new byte[Framing.MaxBodyBytes + WordBytes];

        /// <summary>While it is set, route records are passed over unread.</summary>
        public bool SkipsRouteRecords;

        public int ApiMode;
        public int End;
        public int NoiseBytes;

        /// <summary>Starts that came to nothing: a bad checksum, a false length or a cut frame.</summary>
        public int BrokenFrames;

        private int _start;

        public FrameReader(int apiMode)
        {
            ApiMode = apiMode;
        }

        public bool IsEmpty => _start == End;

        /// <summary>Drops the bytes that are done with, and returns how many more fit.</summary>
        public int MakeRoom()
        {
            if (_start > 0)
            {
                End -= _start;
                if (End > 0)
                {
                    Array.Copy(Buffer, _start, Buffer, 0, End);
                }

                _start = 0;
            }

            return Buffer.Length - End;
        }

        /// <summary>
        /// Returns the length of the next frame in <see cref="Body"/>, or 0 when more bytes are needed.
        /// When the line is <paramref name="quiet"/> none will come, and an unfinished frame is given up.
        /// </summary>
        public int Next(bool quiet)
        {
            while (_start < End)
            {
                if (Buffer[_start] != Framing.Start)
                {
                    NoiseBytes++;
                    _start++;
                    continue;
                }

                int length = ApiMode == Framing.EscapedMode ? TakeEscaped() : TakePlain();
                if (length > 0 && !(SkipsRouteRecords && Body[0] == FrameType.RouteRecord))
                {
                    return length;
                }

                if (length > 0 || length == Skipped)
                {
                    continue;
                }

                if (length == Incomplete && !quiet)
                {
                    break;
                }

                BrokenFrames++;
                _start++;
            }

            return 0;
        }

        private int TakePlain()
        {
            if (End - _start < Framing.OverheadBytes)
            {
                return Incomplete;
            }

            int length = Bytes.Big16(Buffer, _start + 1);
            if (length == 0 || length > Framing.MaxBodyBytes)
            {
                return Invalid;
            }

            if (End - _start < length + Framing.OverheadBytes)
            {
                return Incomplete;
            }

            Array.Copy(Buffer, _start + 1 + LengthBytes, Body, 0, length + 1);
            return Accept(length, _start + length + Framing.OverheadBytes);
        }

        // An interpreted loop over the bytes would be the gateway's greatest cost, so native calls find and copy what is not escaped.
        private int TakeEscaped()
        {
            byte[] buffer = Buffer;
            byte[] body = Body;

            // A bare start byte always begins a new frame, also right after an escape.
            int at = _start + 1;
            int nextStart = Array.IndexOf(buffer, StartByte, at, End - at);

            // The next start byte shows where this frame ends, so one that is not wanted need not even be checked.
            if (SkipsRouteRecords && nextStart > at + 3
                && buffer[buffer[at + 1] == Framing.Escape ? at + 3 : at + 2] == FrameType.RouteRecord)
            {
                _start = nextStart;
                return Skipped;
            }

            int end = nextStart < 0 ? End : nextStart;
            int cutShort = nextStart < 0 ? Incomplete : Invalid;
            int length = 0;
            for (int i = 0; i < LengthBytes; i++)
            {
                if (end - at < 2)
                {
                    return cutShort;
                }

                int value = buffer[at++];
                length = (length << 8) | (value == Framing.Escape ? buffer[at++] ^ Framing.EscapeMask : value);
            }

            if (length == 0 || length > Framing.MaxBodyBytes)
            {
                return Invalid;
            }

            for (int filled = 0, missing = length + 1; missing <= end - at; missing = length + 1 - filled)
            {
                int escape = Array.IndexOf(buffer, EscapeByte, at, missing);
                if (escape < 0)
                {
                    Array.Copy(buffer, at, body, filled, missing);
                    return Accept(length, at + missing);
                }

                if (escape + 1 == end)
                {
                    break;
                }

                Array.Copy(buffer, at, body, filled, escape - at);
                filled += escape - at;
                body[filled++] = (byte)(buffer[escape + 1] ^ Framing.EscapeMask);
                at = escape + 2;
            }

            return cutShort;
        }

        // The checksum takes eight bytes at a step, in four lanes of 16 bits that the longest frame cannot overflow.
        private int Accept(int length, int next)
        {
            byte[] body = Body;
            Array.Clear(body, length + 1, WordBytes - 1);
            long lanes = 0;
            for (int at = 0; at <= length; at += WordBytes)
            {
                long word = BitConverter.ToInt64(body, at);
                lanes += (word & EvenBytes) + ((word >> 8) & EvenBytes);
            }

            // The product adds the lanes up in its highest one. Only their low bytes go in, so that no carry does.
            if (((((lanes & EvenBytes) * EachLane) >> 48) & 0xFF) != 0xFF)
            {
                return Invalid;
            }

            _start = next;
            return length;
        }
    }
}
