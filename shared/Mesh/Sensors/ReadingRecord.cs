using System;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Sensors
{
    /// <summary>
    /// A reading as it waits in memory or flash: the node's address (8 bytes, little-endian), a format byte, then
    /// the body. A changed body takes a new format byte, so that later versions still read these.
    /// </summary>
    internal static class ReadingRecord
    {
        public const int FormatAt = 8;
        public const int BodyAt = 9;

        /// <summary>
        /// The ADC's full scale in millivolts (2 bytes), then the sample as the radio sent it from its digital mask on,
        /// all big-endian. Only the supply differs: it is in millivolts whatever the radio's family.
        /// </summary>
        public const byte SampleFormat = 1;
        public const int DigitalMaskAt = 11;
        public const int AnalogMaskAt = 13;
        public const int ValuesAt = 14;

        /// <summary>Serial data as it came.</summary>
        public const byte DataFormat = 2;

        /// <summary>One whole line from a node that has fields, without its ending.</summary>
        public const byte LineFormat = 3;

        private const int AddressBytes = 8;

        /// <summary>From the bytes of a whole sample.</summary>
        public static byte[] OfSample(Node node, byte[] data, int offset, int count)
        {
            int length = DigitalMaskAt - 1 + count;
            byte[] record = new byte[length];

            // Both runtimes are little-endian, and BitConverter is native on nanoCLR.
            Array.Copy(BitConverter.GetBytes(node.Address), 0, record, 0, AddressBytes);
            Array.Copy(data, offset + 1, record, DigitalMaskAt, count - 1);
            record[FormatAt] = SampleFormat;
            record[BodyAt] = (byte)(node.AdcFullScaleMv >> 8);
            record[BodyAt + 1] = (byte)node.AdcFullScaleMv;
            if (record[AnalogMaskAt] >= 1 << IoSample.SupplyChannel)
            {
                int supplyMv = node.Family.SupplyMv((record[length - 2] << 8) | record[length - 1]);
                record[length - 2] = (byte)(supplyMv >> 8);
                record[length - 1] = (byte)supplyMv;
            }

            return record;
        }

        public static byte[] OfData(Node node, byte format, byte[] data, int offset, int count)
        {
            byte[] record = new byte[BodyAt + count];
            Array.Copy(BitConverter.GetBytes(node.Address), 0, record, 0, AddressBytes);
            Array.Copy(data, offset, record, BodyAt, count);
            record[FormatAt] = format;
            return record;
        }
    }
}
