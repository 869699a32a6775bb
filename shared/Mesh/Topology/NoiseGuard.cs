using System;

namespace Ceibo.Topology
{
    /// <summary>
    /// On a noisy serial line two flipped bits can cancel in the checksum, and name a node that never was, which would
    /// stay in the table for good. So while many frames are breaking, a new address is believed only when it comes again.
    /// </summary>
    internal sealed class NoiseGuard
    {
        public const int BrokenFramesLimit = 8;
        public const int PeriodMs = 3600000;

        private readonly long[] _doubted = new long[16];
        private int _next;
        private bool _isNoisy;
        private int _brokenBeforeLastPeriod;
        private int _brokenBeforeThisPeriod;
        private long _periodEndMs;

        /// <summary>Takes the count of broken frames since the start.</summary>
        public void Observe(int brokenFrames, long nowMs)
        {
            if (nowMs >= _periodEndMs)
            {
                _periodEndMs = nowMs + PeriodMs;
                _brokenBeforeLastPeriod = _brokenBeforeThisPeriod;
                _brokenBeforeThisPeriod = brokenFrames;

                // Given long enough, noise would make the same address twice.
                Array.Clear(_doubted, 0, _doubted.Length);
            }

            _isNoisy = brokenFrames - _brokenBeforeLastPeriod >= BrokenFramesLimit;
        }

        /// <summary>Whether to wait for another mention of an address that is not in the table.</summary>
        public bool Doubts(long address)
        {
            if (!_isNoisy)
            {
                return false;
            }

            foreach (long doubted in _doubted)
            {
                if (doubted == address)
                {
                    return false;
                }
            }

            _next = (_next + 1) % _doubted.Length;
            _doubted[_next] = address;
            return true;
        }
    }
}
