using System;
using Ceibo.Json;
using Ceibo.Storage;

namespace Ceibo.Config
{
    /// <summary>
    /// The content of one of the two files that hold a config sent over MQTT. The config is written once and sealed;
    /// what became of it is appended a byte at a time, so no power cut can cost a config that has been kept.
    /// Reading or sealing one takes a board seconds, and is no work for a poll.
    /// </summary>
    internal sealed class ConfigSlot
    {
        public const byte StartedMark = (byte)'S';
        public const byte KeptMark = (byte)'K';
        public const byte RejectedMark = (byte)'R';

        // Version (1 byte), generation (4), CRC of the installed config (4), length (4), JSON, CRC-32 of all that, marks.
        private const byte Version = 1;
        private const int GenerationAt = 1;
        private const int InstalledCrcAt = 5;
        private const int LengthAt = 9;
        private const int JsonAt = 13;

        /// <summary><paramref name="file"/> is null when there is none.</summary>
        public ConfigSlot(byte[] file)
        {
            int length = file == null || file.Length < JsonAt + Crc32.Bytes || file[0] != Version
                ? -1
                : LittleEndian.ReadInt32(file, LengthAt);
            if (length < 0 || length > file.Length - JsonAt - Crc32.Bytes || !Crc32.IsSealed(file, 0, JsonAt + length))
            {
                return;
            }

            Generation = LittleEndian.ReadInt32(file, GenerationAt);
            InstalledCrc = LittleEndian.ReadInt32(file, InstalledCrcAt);
            Json = TextEncoding.Slice(file, JsonAt, length);
            for (int at = JsonAt + length + Crc32.Bytes; at < file.Length; at++)
            {
                Starts += file[at] == StartedMark ? 1 : 0;
                IsKept |= file[at] == KeptMark;
                IsRejected |= file[at] == RejectedMark;
            }
        }

        /// <summary>Higher is newer, and 0 is a slot with nothing usable.</summary>
        public int Generation { get; }

        /// <summary>Of the installed config that this one was made to replace.</summary>
        public int InstalledCrc { get; }

        /// <summary>Empty for a return to the installed config.</summary>
        public byte[] Json { get; }

        /// <summary>How often the gateway has started on it while it was on trial.</summary>
        public int Starts { get; }

        public bool IsKept { get; }

        public bool IsRejected { get; }

        /// <summary>The file that supersedes this one, and goes in the other slot.</summary>
        public byte[] Successor(byte[] installedOrNull, byte[] json)
        {
            byte[] file = new byte[JsonAt + json.Length + Crc32.Bytes];
            file[0] = Version;
            LittleEndian.Write(file, GenerationAt, 4, Generation + 1);
            LittleEndian.Write(
                file, InstalledCrcAt, 4, installedOrNull == null ? InstalledCrc : Crc32.Of(installedOrNull, 0, installedOrNull.Length));
            LittleEndian.Write(file, LengthAt, 4, json.Length);
            Array.Copy(json, 0, file, JsonAt, json.Length);
            Crc32.Seal(file, 0, JsonAt + json.Length);
            return file;
        }
    }
}
