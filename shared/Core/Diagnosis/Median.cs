using System;

namespace Ceibo.Diagnosis
{
    /// <summary>The median of any number of figures in thousandths of a decibel, from a histogram, so that it needs no sorting.</summary>
    internal sealed class Median
    {
        private const int BinMdb = 500;
        private const int Bins = 160;
        private const int LowestMdb = -(BinMdb * Bins / 2) - (BinMdb / 2);

        public int Count;

        private readonly short[] _bins = new short[Bins];

        public void Add(int valueMdb)
        {
            int bin = (valueMdb - LowestMdb) / BinMdb;
            _bins[bin < 0 ? 0 : bin >= Bins ? Bins - 1 : bin]++;
            Count++;
        }

        /// <summary>Returns the median of at least one figure, and starts again.</summary>
        public int Take()
        {
            int bin = 0;
            int halvesLeft = Count;
            while (halvesLeft > 2 * _bins[bin])
            {
                halvesLeft -= 2 * _bins[bin++];
            }

            int medianMdb = Count == 0 ? 0 : LowestMdb + (bin * BinMdb) + (BinMdb * halvesLeft / (2 * _bins[bin]));
            Array.Clear(_bins, 0, Bins);
            Count = 0;
            return medianMdb;
        }
    }
}
