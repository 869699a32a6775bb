namespace Ceibo.XBee
{
    /// <summary>Reads numbers from frames: big-endian for XBee's own fields, little-endian inside ZDO payloads.</summary>
    internal static class Bytes
    {
        public static int Big16(byte[] data, int at) => (data[at] << 8) | data[at + 1];

        public static long Big64(byte[] data, int at)
        {
            int high = (data[at] << 24) | (data[at + 1] << 16) | (data[at + 2] << 8) | data[at + 3];
            int low = (data[at + 4] << 24) | (data[at + 5] << 16) | (data[at + 6] << 8) | data[at + 7];
            return ((long)high << 32) | (low & 0xFFFFFFFFL);
        }

        public static int Little16(byte[] data, int at) => data[at] | (data[at + 1] << 8);

        public static long Little64(byte[] data, int at)
        {
            return Join(Little16(data, at + 4) | (Little16(data, at + 6) << 16), Little16(data, at) | (Little16(data, at + 2) << 16));
        }

        public static long Join(int high, int low) => ((long)high << 32) | (low & 0xFFFFFFFFL);
    }
}
