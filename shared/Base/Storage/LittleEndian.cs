namespace Ceibo.Storage
{
    /// <summary>Whole numbers of any width, in the byte order of every stored format.</summary>
    internal static class LittleEndian
    {
        public static void Write(byte[] bytes, int offset, int width, long value)
        {
            for (int i = 0; i < width; i++)
            {
                bytes[offset + i] = (byte)(value & 0xFF);
                value >>= 8;
            }
        }

        /// <summary>Unsigned, unless all eight bytes are read.</summary>
        public static long Read(byte[] bytes, int offset, int width)
        {
            long value = 0;
            for (int i = width - 1; i >= 0; i--)
            {
                value = (value << 8) + bytes[offset + i];
            }

            return value;
        }

        public static int ReadInt32(byte[] bytes, int offset)
        {
            return bytes[offset] | (bytes[offset + 1] << 8) | (bytes[offset + 2] << 16) | (bytes[offset + 3] << 24);
        }
    }
}
