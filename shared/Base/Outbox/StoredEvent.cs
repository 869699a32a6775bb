using System;
using Ceibo.Storage;

namespace Ceibo.Outbox
{
    /// <summary>One event, and its record on flash. docs/formats.md gives the layout.</summary>
    internal sealed class StoredEvent
    {
        /// <summary>The id and the time.</summary>
        public const int StampBytes = 14;
        public const int Overhead = BodyAt + Crc32.Bytes;
        public const int IndexAt = 1;

        /// <summary>The boot in the upper half and the sequence number in the lower; 0 for no event.</summary>
        public long Id;

        /// <summary>Unix time, or the uptime if the clock was not set, which is far smaller. 0 is unknown.</summary>
        public long TimeMs;
        public byte[] Body;

        /// <summary>Its place in its queue when it was sent. Not stored.</summary>
        public long Position;

        // Starts every record of format version 1.
        private const byte Marker = 0xE1;
        private const int LengthAt = 2;
        private const int StampAt = 4;
        private const int BodyAt = StampAt + StampBytes;
        private const int IdBytes = 8;

        public int Boot => (int)(Id >> 32);

        public int Seq => (int)(Id & int.MaxValue);

        /// <summary>The size of the intact record that starts here, or 0 when none does.</summary>
        public static int Check(byte[] bytes, int at)
        {
            if (bytes[at] != Marker || at + Overhead > bytes.Length)
            {
                return 0;
            }

            int size = Overhead + BodyLength(bytes, at);
            return at + size <= bytes.Length && Crc32.IsSealed(bytes, at, size - Crc32.Bytes) ? size : 0;
        }

        /// <summary>Reads a record that has passed <see cref="Check"/>.</summary>
        public static StoredEvent Read(byte[] bytes, int at)
        {
            StoredEvent read = ReadStamp(bytes, at + StampAt);
            read.Body = new byte[BodyLength(bytes, at)];
            Array.Copy(bytes, at + BodyAt, read.Body, 0, read.Body.Length);
            return read;
        }

        public static StoredEvent ReadStamp(byte[] bytes, int at)
        {
            return new StoredEvent
            {
                Id = LittleEndian.Read(bytes, at, IdBytes),
                TimeMs = LittleEndian.Read(bytes, at + IdBytes, StampBytes - IdBytes),
            };
        }

        /// <summary>Writes the record, and returns the position after it.</summary>
        public int Write(byte[] bytes, int at, int index)
        {
            bytes[at] = Marker;
            bytes[at + IndexAt] = (byte)index;
            LittleEndian.Write(bytes, at + LengthAt, 2, Body.Length);
            WriteStamp(bytes, at + StampAt);
            Array.Copy(Body, 0, bytes, at + BodyAt, Body.Length);
            Crc32.Seal(bytes, at, BodyAt + Body.Length);
            return at + Overhead + Body.Length;
        }

        public void WriteStamp(byte[] bytes, int at)
        {
            LittleEndian.Write(bytes, at, IdBytes, Id);
            LittleEndian.Write(bytes, at + IdBytes, StampBytes - IdBytes, TimeMs);
        }

        private static int BodyLength(byte[] bytes, int at) => bytes[at + LengthAt] | (bytes[at + LengthAt + 1] << 8);
    }
}
