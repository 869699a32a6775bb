using System;
using System.Collections;
using Ceibo.Radio;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Network
{
    /// <summary>
    /// A radio that has not learnt a sender's 64-bit address reports all ones. When the gateway does not know the 16-bit
    /// address either, as after a restart, the packet waits here while the sender is asked who it is.
    /// </summary>
    internal sealed class UnnamedPackets
    {
        public const int Capacity = 16;

        /// <summary>Outlasts the radio's attempts to reach a sleeping node.</summary>
        public const int HoldMs = 120000;

        /// <summary>The packets that are waiting.</summary>
        public int Count;
        public int Dropped;

        private const int Asks = 2;
        private const int AskAgainMs = 5000;

        // An unanswered question takes one of the radio's few places for about five seconds.
        private const int AskGapMs = 1000;

        private readonly Transmitter _transmitter;
        private readonly RadioKeeper _radio;
        private readonly NodeTable _nodes;
        private readonly ArrayList _held = new ArrayList();
        private long _nextAskMs;
        private int _sequence;

        public UnnamedPackets(Transmitter transmitter, RadioKeeper radio, NodeTable nodes)
        {
            _transmitter = transmitter;
            _radio = radio;
            _nodes = nodes;
        }

        public void Hold(ApiFrame frame, int cluster, long nowMs)
        {
            var packet = new HeldPacket
            {
                Address16 = frame.Address16,
                Cluster = cluster,
                Data = new byte[frame.Offset + frame.Count],
                Offset = frame.Offset,
                ArrivedMs = nowMs,
                AsksLeft = Asks,
            };
            Array.Copy(frame.Data, packet.Data, packet.Data.Length);

            // A busy sender gives up its own oldest packet before anyone else's, and its questions are not multiplied.
            int oldest = 0;
            for (int i = Count - 1; i >= 0; i--)
            {
                HeldPacket other = At(i);
                if (other.Address16 == packet.Address16)
                {
                    oldest = i;
                    other.AsksLeft = 0;
                    packet.AskAtMs = other.AskAtMs > packet.AskAtMs ? other.AskAtMs : packet.AskAtMs;
                }
            }

            if (Count == Capacity)
            {
                Remove(oldest);
                Dropped++;
            }

            _held.Add(packet);
            Count++;
            Tick(nowMs);
        }

        /// <summary>Removes and returns the oldest packet whose sender has become known, or returns null.</summary>
        public HeldPacket TakeNamed()
        {
            for (int i = 0; i < Count; i++)
            {
                HeldPacket packet = At(i);
                if (_nodes.Find16(packet.Address16) != null)
                {
                    Remove(i);
                    _nextAskMs = 0;
                    return packet;
                }
            }

            return null;
        }

        /// <summary>Asks at most one sender. Call it while any packet is waiting.</summary>
        public void Tick(long nowMs)
        {
            while (Count > 0 && nowMs - At(0).ArrivedMs > HoldMs)
            {
                Remove(0);
                Dropped++;
            }

            // The newest first, because its sender is the likeliest to be awake still.
            for (int i = Count - 1; i >= 0 && nowMs >= _nextAskMs && _radio.IsReady; i--)
            {
                HeldPacket packet = At(i);
                if (packet.AsksLeft > 0 && nowMs >= packet.AskAtMs)
                {
                    packet.AsksLeft--;
                    packet.AskAtMs = nowMs + AskAgainMs;
                    _nextAskMs = nowMs + AskGapMs;
                    byte[] request = { (byte)++_sequence, (byte)packet.Address16, (byte)(packet.Address16 >> 8), 0, 0 };
                    _transmitter.SendZdo(Zigbee.UnknownAddress64, packet.Address16, Zigbee.AddressRequest, request);
                }
            }
        }

        private HeldPacket At(int index) => (HeldPacket)_held[index];

        private void Remove(int index)
        {
            _held.RemoveAt(index);
            Count--;
        }
    }
}
