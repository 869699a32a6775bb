using System;
using System.Collections;
using Ceibo.Config;
using Ceibo.Radio;
using Ceibo.XBee;

namespace Ceibo.Topology
{
    /// <summary>Every node that is configured or has been heard of, and which of them have news to publish.</summary>
    internal sealed class NodeTable
    {
        public readonly NoiseGuard Noise = new NoiseGuard();

        /// <summary>Null until the radio has told its address.</summary>
        public Node Coordinator;

        /// <summary>Times that a new node was turned away because the table was full.</summary>
        public int Refused;

        /// <summary>Called when a node is heard for the first time, or for the first time since it went offline.</summary>
        public NodeHandler CameOnline;

        /// <summary>Called when a node has told its supply voltage.</summary>
        public NodeHandler SupplyRead;

        private readonly GatewayConfig _config;
        private readonly NodeIndex _by64 = new NodeIndex(false);
        private readonly NodeIndex _by16 = new NodeIndex(true);
        private readonly Queue _changed = new Queue();
        private Node[] _nodes = new Node[8];
        private RadioFamily _assumedFamily = RadioFamily.S2;

        public NodeTable(GatewayConfig config)
        {
            _config = config;
            foreach (NodeConfig node in config.Nodes)
            {
                Add(node.Address);
            }
        }

        public int Count { get; private set; }

        /// <summary>The node that has waited longest to be published, or null.</summary>
        public Node FirstChanged => _changed.Count == 0 ? null : (Node)_changed.Peek();

        public Node this[int index] => _nodes[index];

        public Node Find(long address) => _by64.Find(address, _nodes);

        public Node Find16(int address16) => address16 > Zigbee.HighestAddress16 ? null : _by16.Find(address16, _nodes);

        /// <summary>Returns null when the address names no node, or the table is full.</summary>
        public Node FindOrAdd(long address)
        {
            Node node = _by64.Find(address, _nodes);
            if (node != null || !Zigbee.NamesNode(address))
            {
                return node;
            }

            if (Count >= _config.Limits.Nodes)
            {
                Refused++;
                return null;
            }

            return Add(address);
        }

        /// <summary>
        /// As <see cref="FindOrAdd"/>, for an address off the serial line: also null while <see cref="Noise"/> doubts it.
        /// </summary>
        public Node FindOrBelieve(long address) =>
            _by64.Find(address, _nodes) ?? (Zigbee.NamesNode(address) && Noise.Doubts(address) ? null : FindOrAdd(address));

        /// <summary>
        /// A node outside the table, so that the reading of a doubted sender is not lost; null when the address is refused outright.
        /// </summary>
        public Node StandIn(long address)
        {
            if (!Zigbee.NamesNode(address) || Count >= _config.Limits.Nodes)
            {
                return null;
            }

            var node = new Node(address, -1, null);
            SetFamily(node, _assumedFamily, _assumedFamily.AdcFullScaleMv);
            return node;
        }

        /// <summary>The coordinator always has a place, and its family stands in for those not yet known.</summary>
        public void SetCoordinator(long address, RadioFamily family, long nowMs)
        {
            Node node = Find(address) ?? Add(address);
            if (Coordinator != null && Coordinator != node)
            {
                Coordinator.Config = _config.FindNode(Coordinator.Address);
                SetRole(Coordinator, NodeRole.Unknown);
                SetOffline(Coordinator);
            }

            Coordinator = node;
            if (node.Config == null || _config.Coordinator.Position != null)
            {
                node.Config = new NodeConfig
                {
                    Address = address,
                    Name = _config.Coordinator.Name ?? node.Config?.Name,
                    Position = _config.Coordinator.Position,
                };
            }

            _assumedFamily = family;
            for (int i = 0; i < Count; i++)
            {
                if (!_nodes[i].Has(NodeFlags.FamilyKnown))
                {
                    SetFamily(_nodes[i], family, family.AdcFullScaleMv);
                }
            }

            SetRole(node, NodeRole.Coordinator);
            SetAddress16(node, Zigbee.CoordinatorAddress16);
            SetFamily(node, family, family.AdcFullScaleMv);
            node.Set(NodeFlags.FamilyKnown, true);
            MarkChanged(node, NodeFlags.InfoChanged);
            Hear(node, nowMs);
        }

        /// <summary>A full scale in the config wins over the radio's.</summary>
        public static void SetFamily(Node node, RadioFamily family, int adcFullScaleMv)
        {
            node.Family = family;
            node.AdcFullScaleMv = node.Config != null && node.Config.AdcFullScaleMv > 0 ? node.Config.AdcFullScaleMv : adcFullScaleMv;
        }

        public void Hear(Node node, long nowMs)
        {
            NodeFlags before = node.Flags;
            node.LastSeenMs = nowMs;
            node.Flags = (before | NodeFlags.Online | NodeFlags.SeenSinceInfo) & ~(NodeFlags.Offline | NodeFlags.AddressInDoubt);
            if ((before & NodeFlags.Online) == 0)
            {
                MarkChanged(node, NodeFlags.InfoChanged | NodeFlags.AvailabilityChanged);
                CameOnline?.Invoke(node, nowMs);
            }
        }

        public void SetOffline(Node node)
        {
            if (!node.Has(NodeFlags.Offline))
            {
                node.Flags = (node.Flags | NodeFlags.Offline) & ~NodeFlags.Online;
                MarkChanged(node, NodeFlags.InfoChanged | NodeFlags.AvailabilityChanged);
            }
        }

        /// <summary>Only the radio on the serial line is the coordinator, whatever another node claims.</summary>
        public void LearnRole(Node node, NodeRole role)
        {
            if (node != Coordinator && (role == NodeRole.Router || role == NodeRole.EndDevice))
            {
                SetRole(node, role);
            }
        }

        public void SetAddress16(Node node, int address16)
        {
            if (address16 == node.Address16 || address16 > Zigbee.HighestAddress16)
            {
                return;
            }

            Node formerOwner = Find16(address16);
            if (formerOwner == Coordinator && formerOwner != null && node != Coordinator)
            {
                return;
            }

            if (formerOwner != null)
            {
                ReleaseAddress16(formerOwner);
            }

            ReleaseAddress16(node);
            node.Address16 = address16;
            _by16.Add(node, _nodes, Count);
        }

        public void SetSupply(Node node, int supplyMv, long nowMs)
        {
            node.SupplyMv = supplyMv;
            SupplyRead?.Invoke(node, nowMs);
        }

        public void SetParent(Node node, Node parent)
        {
            if (node.Parent != parent)
            {
                node.Parent = parent;
                MarkChanged(node, NodeFlags.InfoChanged);
            }
        }

        public void SetRoute(Node node, ushort[] route)
        {
            node.Route = route;
            MarkChanged(node, NodeFlags.InfoChanged);
        }

        /// <summary>Marks some of a node's retained topics for publishing.</summary>
        public void MarkChanged(Node node, NodeFlags topics)
        {
            if ((node.Flags & NodeFlags.AnyChanged) == 0)
            {
                _changed.Enqueue(node);
            }

            node.Flags |= topics;
        }

        /// <summary>Marks a topic of <see cref="FirstChanged"/> as published.</summary>
        public void MarkPublished(Node node, NodeFlags topic)
        {
            node.Flags &= ~topic;
            if ((node.Flags & NodeFlags.AnyChanged) == 0)
            {
                _changed.Dequeue();
            }
        }

        private void SetRole(Node node, NodeRole role)
        {
            if (node.Role != role)
            {
                node.Role = role;
                MarkChanged(node, NodeFlags.InfoChanged);
            }
        }

        // A route that names the old address would lead nowhere, or through whoever takes it next.
        private void ReleaseAddress16(Node node)
        {
            for (int i = 0; node.Address16 != Zigbee.UnknownAddress16 && i < Count; i++)
            {
                if (Routes.Contains(_nodes[i].Route, node.Address16))
                {
                    SetRoute(_nodes[i], null);
                }
            }

            node.Address16 = Zigbee.UnknownAddress16;
            MarkChanged(node, NodeFlags.InfoChanged);
        }

        private Node Add(long address)
        {
            if (Count == _nodes.Length)
            {
                var larger = new Node[Count + (Count / 2)];
                Array.Copy(_nodes, larger, Count);
                _nodes = larger;
            }

            var node = new Node(address, Count, _config.FindNode(address));
            SetFamily(node, _assumedFamily, _assumedFamily.AdcFullScaleMv);
            _nodes[Count++] = node;
            _by64.Add(node, _nodes, Count);
            MarkChanged(node, NodeFlags.InfoChanged);
            return node;
        }
    }
}
