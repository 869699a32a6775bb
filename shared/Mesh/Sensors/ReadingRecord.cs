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

        private const int AddressBytes = 8;

        public static byte[] OfSample(Node node, IoSample sample)
        {
            byte[] record = new byte[DigitalMaskAt - 1 + sample.Count];

            // Both runtimes are little-endian, and BitConverter is native on nanoCLR.
            Array.Copy(BitConverter.GetBytes(node.Address), 0, record, 0, AddressBytes);
            Array.Copy(sample.Data, sample.Offset + 1, record, DigitalMaskAt, sample.Count - 1);
            record[FormatAt] = SampleFormat;
            record[BodyAt] = (byte)(node.AdcFullScaleMv >> 8);
            record[BodyAt + 1] = (byte)node.AdcFullScaleMv;
            if (sample.AnalogMask >= 1 << IoSample.SupplyChannel)
            {
                record[record.Length - 2] = (byte)(node.SupplyMv >> 8);
                record[record.Length - 1] = (byte)node.SupplyMv;
            }

            return record;
        }

        public static byte[] OfData(Node node, byte[] data, int offset, int count)
        {
            byte[] record = new byte[BodyAt + count];
            Array.Copy(BitConverter.GetBytes(node.Address), 0, record, 0, AddressBytes);
            Array.Copy(data, offset, record, BodyAt, count);
            record[FormatAt] = DataFormat;
            return record;
        }
    }
}
