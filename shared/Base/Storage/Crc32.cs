using System;

namespace Ceibo.Storage
{
    /// <summary>
    /// The CRC-32 of zlib and Ethernet, so that any tool can check a stored file. The board's library computes it natively,
    /// where an interpreted loop would cost more than all the rest of saving a reading.
    /// </summary>
    internal static class Crc32
    {
        public const int Bytes = 4;

        public static int Of(byte[] bytes, int offset, int count)
        {
#if NANOFRAMEWORK_1_0
            // The native code keeps the offset and the length in 16 signed bits, so anything further in goes to it in copies.
            const int PieceBytes = 4096;
            if (offset + count <= short.MaxValue)
            {
                return count == 0 ? 0 : (int)System.IO.Hashing.Crc32.HashToUInt32(new SpanByte(bytes, offset, count));
            }

            var crc = new System.IO.Hashing.Crc32();
            byte[] piece = new byte[PieceBytes];
            for (int done = 0; done < count; done += PieceBytes)
            {
                int length = count - done < PieceBytes ? count - done : PieceBytes;
                Array.Copy(bytes, offset + done, piece, 0, length);
                crc.Append(new SpanByte(piece, 0, length));
            }

            return (int)crc.GetCurrentHashAsUInt32();
#else
            return (int)System.IO.Hashing.Crc32.HashToUInt32(bytes.AsSpan(offset, count));
#endif
        }

        /// <summary>Writes the checksum of a range right after it.</summary>
        public static void Seal(byte[] bytes, int offset, int count) =>
            LittleEndian.Write(bytes, offset + count, Bytes, Of(bytes, offset, count));

        /// <summary>Whether a range is followed by its checksum.</summary>
        public static bool IsSealed(byte[] bytes, int offset, int count) =>
            BitConverter.ToInt32(bytes, offset + count) == Of(bytes, offset, count);
    }
}
