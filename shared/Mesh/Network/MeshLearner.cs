using Ceibo.Json;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Network
{
    /// <summary>Learns nodes, their addresses and their routes from whatever the radio receives.</summary>
    internal sealed class MeshLearner
    {
        private const int RecordScoreLimit = 8;

        // A sequence number, a status, the 64-bit address and the 16-bit one.
        private const int AddressResponseBytes = 12;

        /// <summary>Called when a node has announced that it has joined.</summary>
        public NodeHandler Joined;

        /// <summary>The node whose commissioning button was pressed last, or null.</summary>
        public Node LastCommissioned;

        /// <summary>Packets whose sender could not be told, was doubted or had no place.</summary>
        public int UnknownSenders;

        /// <summary>The hops that route records have taken, which is their share of the air. It may wrap around.</summary>
        public int RecordedHops;

        private readonly NodeTable _nodes;

        // Up for each unicast that came behind a route record, down for each that did not.
        private int _recordScore;

        public MeshLearner(NodeTable nodes)
        {
            _nodes = nodes;
        }

        /// <summary>Notes the sender of a packet as heard, and returns it; null when it cannot be told or has no place.</summary>
        public Node HearSender(ApiFrame frame, long nowMs)
        {
            Node node = _nodes.FindOrBelieve(frame.Address64);
            if (node == null)
            {
                // A radio that has not learnt a sender's 64-bit address reports all ones.
                node = Zigbee.NamesNode(frame.Address64) ? null : _nodes.Find16(frame.Address16);
                if (node == null)
                {
                    UnknownSenders++;
                    return null;
                }
            }

            if (node.Address16 != frame.Address16)
            {
                _nodes.SetAddress16(node, frame.Address16);
            }

            // An S2C never sets this option, so a node without it has to be asked.
            if (node.Role == NodeRole.Unknown && frame.Type != FrameType.RemoteResponse
                && (frame.Options & Zigbee.ReceivedFromEndDevice) != 0)
            {
                _nodes.LearnRole(node, NodeRole.EndDevice);
            }

            _nodes.Hear(node, nowMs);
            return node;
        }

        public void OnRouteRecord(ApiFrame record, long nowMs)
        {
            Node node = HearSender(record, nowMs);
            if (node == null)
            {
                return;
            }

            ushort[] route = Routes.Read(record, node.Route);
            RecordedHops += route.Length + 1;
            if (route != node.Route)
            {
                _nodes.SetRoute(node, route);
            }

            node.Flags |= NodeFlags.RouteJustRecorded;
        }

        /// <summary>
        /// The node from which the coordinator heard a unicast of <paramref name="sender"/>, or null when that is not known.
        /// Some radios put a route record before every packet, and a packet without one may have come any way.
        /// Others send one only when the route changes, and then the last record holds.
        /// </summary>
        public Node TakeLastHop(Node sender)
        {
            if (sender == _nodes.Coordinator)
            {
                return null;
            }

            bool recorded = (sender.Flags & NodeFlags.RouteJustRecorded) != 0;
            sender.Flags &= ~NodeFlags.RouteJustRecorded;
            if (_recordScore != (recorded ? RecordScoreLimit : -RecordScoreLimit))
            {
                _recordScore += recorded ? 1 : -1;
            }

            ushort[] route = sender.Route;
            if (route == null || (!recorded && _recordScore >= 0))
            {
                return null;
            }

            return route.Length == 0 ? sender : _nodes.Find16(route[route.Length - 1]);
        }

        /// <summary>Takes an answer to ND, or an identification. Returns false when it is malformed.</summary>
        public bool OnNodeRecord(ApiFrame frame, long nowMs)
        {
            NodeRecord record = NodeRecord.Parse(frame);
            Node node = record == null ? null : Introduce(record.Address64, record.Address16, (NodeRole)record.DeviceType, nowMs);
            if (node == null)
            {
                return record != null;
            }

            LearnName(node, frame.Data, record.NameOffset, record.NameCount);
            if (node.Role == NodeRole.EndDevice && _nodes.Find16(record.Parent16) != null)
            {
                _nodes.SetParent(node, _nodes.Find16(record.Parent16));
            }

            if (frame.Type == FrameType.CommandResponse)
            {
                node.Set(NodeFlags.RouteJustRecorded, false);
            }
            else if (record.Event == NodeRecord.ButtonEvent && node != _nodes.Coordinator)
            {
                LastCommissioned = node;
            }

            return true;
        }

        /// <summary>Returns false when the announce is malformed.</summary>
        public bool OnDeviceAnnounce(ApiFrame frame, long nowMs)
        {
            DeviceAnnounce announce = DeviceAnnounce.Parse(frame);
            Node node = announce == null ? null : Introduce(announce.Address64, announce.Address16, announce.Role, nowMs);

            if (node != null)
            {
                // It has joined anew, perhaps elsewhere and with other settings.
                node.Set(NodeFlags.Inspected, false);
                Joined?.Invoke(node, nowMs);
            }

            return announce != null;
        }

        /// <summary>Takes the answer to the question who has a 16-bit address. Returns false when it is malformed.</summary>
        public bool OnAddressResponse(ApiFrame frame, long nowMs)
        {
            bool isRefusal = frame.Count >= 2 && frame.Data[frame.Offset + 1] != Zigbee.Ok;
            if (isRefusal || frame.Count < AddressResponseBytes)
            {
                return isRefusal;
            }

            Introduce(Bytes.Little64(frame.Data, frame.Offset + 2), Bytes.Little16(frame.Data, frame.Offset + 10), NodeRole.Unknown, nowMs);
            return true;
        }

        /// <summary>Takes the bytes of a radio's NI setting.</summary>
        public void LearnName(Node node, byte[] data, int offset, int count)
        {
            // The factory name is one space, and names typed behind it keep that space.
            while (count > 0 && data[offset] == ' ')
            {
                offset++;
                count--;
            }

            _nodes.SetRadioName(node, count == 0 || node.Config?.Name != null ? null : JsonText.Quote(data, offset, count));
        }

        private Node Introduce(long address64, int address16, NodeRole role, long nowMs)
        {
            Node node = _nodes.FindOrBelieve(address64);
            if (node != null)
            {
                _nodes.SetAddress16(node, address16);
                _nodes.LearnRole(node, role);
                _nodes.Hear(node, nowMs);
            }

            return node;
        }
    }
}
