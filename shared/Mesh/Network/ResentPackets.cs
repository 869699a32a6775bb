using System;
using Ceibo.Radio;
using Ceibo.Topology;

namespace Ceibo.Network
{
    /// <summary>
    /// Knows the copy that a radio sends when its acknowledgement was lost. Packets carry no number, so a copy is one that equals
    /// the node's last packet and follows it by just the radio's retry time, 1.6 or 3.2 s. In any doubt, the packet counts.
    /// </summary>
    internal sealed class ResentPackets
    {
        public int Count;

        // These allow for a route discovery, and leave out the whole seconds at which sensors are usually set to send.
        private const int FirstRetryFromMs = 1300;
        private const int FirstRetryToMs = 1900;
        private const int SecondRetryFromMs = 3100;
        private const int SecondRetryToMs = 3600;

        // At shorter intervals, a sample that came late by its retries can be followed by a true one at just a retry's distance.
        private const int SlowSenderMs = 9000;

        // A frame that may have waited longer than this to be read has no time of arrival worth comparing.
        private const int UnreadMs = 1200;
        private const int HashMultiplier = 1000003;

        private readonly RadioLine _line;

        public ResentPackets(RadioLine line)
        {
            _line = line;
        }

        /// <summary>The payload must stand behind its frame's header, of which up to seven bytes go into the hash.</summary>
        public bool IsCopy(Node node, byte[] data, int offset, int count, long nowMs)
        {
            // Eight bytes at a time in native code, so that a sample takes two steps.
            long hash = count;
            for (int end = offset + count; end > offset; end -= 8)
            {
                hash = (hash * HashMultiplier) + BitConverter.ToInt64(data, end - 8);
            }

            long gapMs = nowMs - node.PacketMs;
            if (nowMs - _line.LastEmptyMs > UnreadMs)
            {
                node.Flags |= NodeFlags.RepeatsItself;
            }
            else if (gapMs >= SlowSenderMs)
            {
                node.Flags &= ~NodeFlags.RepeatsItself;
            }
            else if (hash == node.PacketHash && (node.Flags & NodeFlags.RepeatsItself) == 0)
            {
                if ((gapMs >= FirstRetryFromMs && gapMs <= FirstRetryToMs) || (gapMs >= SecondRetryFromMs && gapMs <= SecondRetryToMs))
                {
                    Count++;
                    return true;
                }

                node.Flags |= NodeFlags.RepeatsItself;
            }

            node.PacketHash = hash;
            node.PacketMs = nowMs;
            return false;
        }
    }
}
