namespace Ceibo.XBee
{
    /// <summary>The pins that a node sampled. An instance is reused, and reads from the frame that it was given.</summary>
    internal sealed class IoSample
    {
        public const int AnalogPins = 4;
        public const int DigitalPins = 16;

        /// <summary>The analog channel that carries the supply voltage.</summary>
        public const int SupplyChannel = 7;

        /// <summary>The count of samples, and the two masks.</summary>
        public const int HeaderBytes = 4;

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

        private const int SupplyBit = 1 << SupplyChannel;

        public bool HasSupply => AnalogMask >= SupplyBit;

        /// <summary>Returns false when the bytes are fewer than the masks promise.</summary>
        public bool Parse(byte[] data, int offset, int count)
        {
            if (count < HeaderBytes || data[offset] == 0)
            {
                return false;
            }

            int lastAt = offset + count - 2;
            int at = offset + HeaderBytes;
            int digitalMask = DigitalMask = (data[offset + 1] << 8) | data[offset + 2];
            DigitalLevels = 0;
            if (digitalMask != 0)
            {
                if (at > lastAt)
                {
                    return false;
                }

                DigitalLevels = ((data[at] << 8) | data[at + 1]) & digitalMask;
                at += 2;
            }

            // Once only the supply is left, the loop skips the channels in between.
            for (int channel = 0, mask = AnalogMask = data[offset + 3]; mask != 0; channel = mask == SupplyBit
                ? SupplyChannel
                : channel + 1)
            {
                if ((mask & (1 << channel)) != 0)
                {
                    if (at > lastAt)
                    {
                        return false;
                    }

                    Analog[channel] = (data[at] << 8) | data[at + 1];
                    at += 2;
                    mask -= 1 << channel;
                }
            }

            Data = data;
            Offset = offset;
            Count = at - offset;
            return true;
        }
    }
}
