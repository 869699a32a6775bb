namespace Ceibo.XBee
{
    /// <summary>The pins that a node sampled. An instance is reused, and reads from the frame that it was given.</summary>
    internal sealed class IoSample
    {
        public const int AnalogPins = 4;
        public const int DigitalPins = 16;

        /// <summary>The analog channel that carries the supply voltage.</summary>
        public const int SupplyChannel = 7;

        private const int HeaderBytes = 4;

        /// <summary>Bit n is DIOn.</summary>
        public int DigitalMask;
        public int DigitalLevels;

        /// <summary>Bits 0 to 3 are AD0 to AD3, and bit 7 the supply.</summary>
        public int AnalogMask;

        /// <summary>Counts by channel; only those in <see cref="AnalogMask"/> are of this sample.</summary>
        public readonly int[] Analog = new int[SupplyChannel + 1];

        /// <summary>The sample as it came, from its count byte to its last value.</summary>
        public byte[] Data;
        public int Offset;
        public int Count;

        public bool HasSupply => (AnalogMask & (1 << SupplyChannel)) != 0;

        /// <summary>Returns false when the bytes are fewer than the masks promise.</summary>
        public bool Parse(byte[] data, int offset, int count)
        {
            if (count < HeaderBytes || data[offset] == 0)
            {
                return false;
            }

            int end = offset + count;
            int at = offset + HeaderBytes;
            DigitalMask = (data[offset + 1] << 8) | data[offset + 2];
            AnalogMask = data[offset + 3];
            DigitalLevels = 0;
            if (DigitalMask != 0)
            {
                if (at + 2 > end)
                {
                    return false;
                }

                DigitalLevels = ((data[at++] << 8) | data[at++]) & DigitalMask;
            }

            for (int channel = 0, mask = AnalogMask; mask != 0; channel++, mask >>= 1)
            {
                if ((mask & 1) != 0)
                {
                    if (at + 2 > end)
                    {
                        return false;
                    }

                    Analog[channel] = (data[at++] << 8) | data[at++];
                }
            }

            Data = data;
            Offset = offset;
            Count = at - offset;
            return true;
        }
    }
}
