namespace Ceibo.Storage
{
    /// <summary>The CRC-32 of zlib and Ethernet, so that any tool can check a stored file.</summary>
    internal static class Crc32
    {
        public const int Bytes = 4;

        private const uint ReflectedPolynomial = 0xEDB88320;

        private static readonly uint[] Table = BuildTable();

        /// <summary><paramref name="before"/> is the checksum of whatever came before the range.</summary>
        public static int Of(byte[] bytes, int offset, int count, int before = 0)
        {
            uint[] table = Table;
            uint crc = ~(uint)before;
            int end = offset + count;
            for (int at = offset; at < end; at++)
            {
                crc = table[(int)((crc ^ bytes[at]) & 0xFF)] ^ (crc >> 8);
            }

            return (int)~crc;
        }

        /// <summary>Writes the checksum of a range right after it.</summary>
        public static void Seal(byte[] bytes, int offset, int count)
        {
            LittleEndian.Write(bytes, offset + count, Bytes, Of(bytes, offset, count));
        }

        /// <summary>Whether a range is followed by its checksum.</summary>
        public static bool IsSealed(byte[] bytes, int offset, int count)
        {
            return LittleEndian.ReadInt32(bytes, offset + count) == Of(bytes, offset, count);
        }

        private static uint[] BuildTable()
        {
            uint[] table = new uint[256];
            for (int i = 0; i < table.Length; i++)
            {
                uint crc = (uint)i;
                for (int bit = 0; bit < 8; bit++)
                {
                    crc = (crc & 1) == 0 ? crc >> 1 : (crc >> 1) ^ ReflectedPolynomial;
                }

                table[i] = crc;
            }

            return table;
        }
    }
}
