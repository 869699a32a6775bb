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

        /// <summary>
        /// Where new bytes go: at <see cref="End"/>, after a call to <see cref="MakeRoom"/>. It holds a wholly escaped frame.
        /// </summary>
        public readonly byte[] Buffer = new byte[2 * (Framing.MaxBodyBytes + Framing.OverheadBytes)];

        /// <summary>The type and fields of the frame last found, followed by its checksum.</summary>
        public readonly byte[] Body = new byte[Framing.MaxBodyBytes + 1];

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
                if (length > 0)
                {
                    return length;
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

            byte[] body = Body;
            Array.Copy(Buffer, _start + 3, body, 0, length + 1);
            int sum = 0;
            for (int i = 0; i <= length; i++)
            {
                sum += body[i];
            }

            return Accept(length, sum, _start + length + Framing.OverheadBytes);
        }

        private int TakeEscaped()
        {
            int at = Unescape(_start + 1, 2, out int sum);
            if (at <= 0)
            {
                return at;
            }

            int length = (Body[0] << 8) | Body[1];
            if (length == 0 || length > Framing.MaxBodyBytes)
            {
                return Invalid;
            }

            at = Unescape(at, length + 1, out sum);
            return at <= 0 ? at : Accept(length, sum, at);
        }

        /// <summary>Unescapes <paramref name="count"/> bytes into the body, and returns the position behind them.</summary>
        private int Unescape(int at, int count, out int sum)
        {
            // The hottest loop of the gateway: on nanoCLR a local costs less than a field, and every comparison counts.
            byte[] buffer = Buffer;
            byte[] body = Body;
            int end = End;
            int total = 0;
            sum = 0;
            for (int i = 0; i < count; i++)
            {
                if (at == end)
                {
                    return Incomplete;
                }

                int value = buffer[at++];
                if (value >= Framing.Escape && value <= Framing.Start)
                {
                    if (value == Framing.Escape && at == end)
                    {
                        return Incomplete;
                    }

                    // A bare start byte always begins a new frame, also right after an escape.
                    if (value == Framing.Start || buffer[at] == Framing.Start)
                    {
                        return Invalid;
                    }

                    value = buffer[at++] ^ Framing.EscapeMask;
                }

                body[i] = (byte)value;
                total += value;
            }

            sum = total;
            return at;
        }

        private int Accept(int length, int sum, int next)
        {
            if ((sum & 0xFF) != 0xFF)
            {
                return Invalid;
            }

            _start = next;
            return length;
        }
    }
}
