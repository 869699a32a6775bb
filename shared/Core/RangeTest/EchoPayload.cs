using Ceibo.XBee;

namespace Ceibo.RangeTest
{
    /// <summary>
    /// What a loopback packet carries: its test, its number, and a filler by which even a damaged echo is told from a node's own data.
    /// </summary>
    internal static class EchoPayload
    {
        private const int HeaderBytes = 4;

        // From here upwards the filler is no UTF-8 and holds no byte that the API must escape.
        private const int FillerBase = 0x80;

        public static byte[] Create(int test, int number, int length)
        {
            byte[] payload = new byte[length];
            payload[0] = (byte)(test >> 8);
            payload[1] = (byte)test;
            payload[2] = (byte)(number >> 8);
            payload[3] = (byte)number;
            for (int i = HeaderBytes; i < length; i++)
            {
                payload[i] = (byte)(FillerBase + i);
            }

            return payload;
        }

        /// <summary>The number of the packet that this frame echoes intact, or 0.</summary>
        public static int Number(ApiFrame frame, int test, int length)
        {
            bool intact = frame.Count == length && Bytes.Big16(frame.Data, frame.Offset) == (test & 0xFFFF) && WrongBytes(frame) == 0;
            return intact ? Bytes.Big16(frame.Data, frame.Offset + 2) : 0;
        }

        public static bool Resembles(ApiFrame frame) => 2 * WrongBytes(frame) < frame.Count - HeaderBytes;

        private static int WrongBytes(ApiFrame frame)
        {
            int wrong = 0;
            for (int i = HeaderBytes; i < frame.Count; i++)
            {
                wrong += frame.Data[frame.Offset + i] == FillerBase + i ? 0 : 1;
            }

            return wrong;
        }
    }
}
