using System.Collections;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Network;
using Ceibo.Radio;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Sensors
{
    /// <summary>
    /// Line noise can make up an address, so the rules do not run on a sender that <see cref="NoiseGuard"/> doubts. It may also be
    /// a new node in a fire. A packet that could raise an alarm waits here, and the mesh is asked whether its sender exists.
    /// </summary>
    internal sealed class DoubtedSenders : IHealthSource
    {
        public const int Capacity = 16;

        /// <summary>Long enough for a sleeper, which may not answer, to report again.</summary>
        public const int HoldMs = 2 * 3600000;

        private readonly NodeTable _nodes;
        private readonly MeshNetwork _network;
        private readonly RadioCall _call;
        private readonly ArrayList _held = new ArrayList();

        // Packets that were never judged, because their senders did not turn out to exist.
        private int _dropped;

        /// <summary>Without a <paramref name="network"/>, nobody is asked.</summary>
        public DoubtedSenders(NodeTable nodes, MeshNetwork network)
        {
            _nodes = nodes;
            _network = network;
            _call = new RadioCall(OnReply);
        }

        public void Describe(JsonFields health, JsonFields counters, long nowMs) => counters.Whole("doubted_packets_dropped", _dropped);

        public void Hold(Node standIn, bool isSample, byte[] data, int offset, int count, long nowMs)
        {
            // The guard forgets an address sooner than this list does, and noise does not make the same one twice.
            if (IndexOf(standIn.Address) >= 0)
            {
                _nodes.FindOrAdd(standIn.Address);
            }

            if (_held.Count == Capacity)
            {
                _held.RemoveAt(0);
                _dropped++;
            }

            _held.Add(
                new Packet { StandIn = standIn, IsSample = isSample, Data = TextEncoding.Slice(data, offset, count), ArrivedMs = nowMs });
        }

        /// <summary>Removes and returns a node's oldest packet, or returns null.</summary>
        public Packet Take(long address)
        {
            int index = IndexOf(address);
            var packet = index < 0 ? null : (Packet)_held[index];
            if (packet != null)
            {
                _held.RemoveAt(index);
            }

            return packet;
        }

        /// <summary>Asks after one sender at a time. Returns a node that has turned out to exist, or null.</summary>
        public Node Tick(long nowMs)
        {
            for (int i = _held.Count - 1; i >= 0; i--)
            {
                var packet = (Packet)_held[i];
                if (_nodes.Find(packet.StandIn.Address) is Node node)
                {
                    return node;
                }

                if (nowMs - packet.ArrivedMs >= HoldMs)
                {
                    _held.RemoveAt(i);
                    _dropped++;
                }
                else if (!packet.IsAsked && !_call.IsOpen && _network != null && _network.MaySend)
                {
                    packet.IsAsked = true;
                    _network.Transmitter.Query(_call, packet.StandIn, null, At.Firmware, nowMs);
                }
            }

            return null;
        }

        private int IndexOf(long address)
        {
            for (int i = 0; i < _held.Count; i++)
            {
                if (((Packet)_held[i]).StandIn.Address == address)
                {
                    return i;
                }
            }

            return -1;
        }

        private void OnReply(ApiFrame reply, long nowMs)
        {
            if (reply != null && reply.HasValue)
            {
                _nodes.FindOrAdd(reply.Address64);
            }
        }

        public sealed class Packet
        {
            public Node StandIn;

            /// <summary>Otherwise it is serial data.</summary>
            public bool IsSample;
            public byte[] Data;
            public long ArrivedMs;
            public bool IsAsked;
        }
    }
}
