using System;

namespace Ceibo.Storage
{
    /// <summary>
    /// Whole numbers of any width, in the byte order of every stored format. Both runtimes are little-endian, and on nanoCLR
    /// two native calls cost less than a loop over two bytes.
    /// </summary>
    internal static class LittleEndian
    {
        public static void Write(byte[] bytes, int offset, int width, long value) =>
            Array.Copy(BitConverter.GetBytes(value), 0, bytes, offset, width);

        /// <summary>Unsigned, unless all eight bytes are read.</summary>
        public static long Read(byte[] bytes, int offset, int width)
        {
            byte[] whole = new byte[sizeof(long)];
            Array.Copy(bytes, offset, whole, 0, width);
            return BitConverter.ToInt64(whole, 0);
        }

        public static int ReadInt32(byte[] bytes, int offset) => BitConverter.ToInt32(bytes, offset);
    }
}
