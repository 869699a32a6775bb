using System;

namespace Ceibo.XBee
{
    /// <summary>Reads numbers from frames: big-endian for XBee's own fields, little-endian inside ZDO payloads.</summary>
    internal static class Bytes
    {
        /// <summary>The low byte of each of a word's four lanes of 16 bits.</summary>
        public const long EvenBytes = 0x00FF00FF00FF00FF;

        /// <summary>
        /// The low byte of the sum of a word's lanes. The product gathers it in the highest lane, with no carry between them.
        /// </summary>
        public static int SumOfLanes(long lanes) => (int)((((lanes & EvenBytes) * 0x0001000100010001) >> 48) & 0xFF);

        public static int Big16(byte[] data, int at) => (data[at] << 8) | data[at + 1];

        // On nanoCLR one native read and three swaps cost half as much as fetching eight bytes.
        public static long Big64(byte[] data, int at)
        {
            const long EvenPairs = 0x0000FFFF0000FFFF;
            long value = BitConverter.ToInt64(data, at);
            value = ((value & EvenBytes) << 8) | ((value >> 8) & EvenBytes);
            value = ((value & EvenPairs) << 16) | ((value >> 16) & EvenPairs);
            return (value << 32) | ((value >> 32) & 0xFFFFFFFFL);
        }

        public static int Little16(byte[] data, int at) => data[at] | (data[at + 1] << 8);

        public static long Little64(byte[] data, int at) => BitConverter.ToInt64(data, at);

        public static long Join(int high, int low) => ((long)high << 32) | (low & 0xFFFFFFFFL);
    }
}
