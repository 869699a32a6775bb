using System;
using System.Collections;

namespace Ceibo.Outbox
{
    /// <summary>
    /// Shares the second half of the outbox among the nodes. Without it, one node that reports far more often than the
    /// others would push their readings out during an outage.
    /// </summary>
    internal sealed class FairShare
    {
        /// <summary>A node may store this many times as much as the others do on average.</summary>
        public const int Factor = 4;

        /// <summary>A reading this long after the node's last is always kept, so one a minute always is.</summary>
        public const int AlwaysKeptAfterMs = 50000;

        private const int FreeReadings = 8;

        // The counts start afresh after this many readings, so that they follow the present and their table stays bounded.
        private const int Window = 4096;
        private const int MaxNodes = 1024;

        private readonly Hashtable _byAddress = new Hashtable();
        private int _total;

        /// <summary>Returns whether to keep a reading, whose record starts with its node's address.</summary>
        public bool Admit(byte[] record, long nowMs)
        {
            if (_total >= Window || _byAddress.Count >= MaxNodes)
            {
                _byAddress.Clear();
                _total = 0;
            }

            object address = BitConverter.ToInt64(record, 0);
            var share = (Share)_byAddress[address];
            if (share == null)
            {
                _byAddress.Add(address, share = new Share());
            }

            int others = _byAddress.Count - 1;
            if ((share.Kept - FreeReadings) * others > Factor * (_total - share.Kept) && nowMs - share.KeptAtMs < AlwaysKeptAfterMs)
            {
                return false;
            }

            share.Kept++;
            share.KeptAtMs = nowMs;
            _total++;
            return true;
        }

        private sealed class Share
        {
            public int Kept;
            public long KeptAtMs;
        }
    }
}
