using System.Collections;
using Ceibo.Alarms;
using Ceibo.Config;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Roster
{
    /// <summary>
    /// Removes, edits and recalls nodes while the gateway runs. Other nodes' links follow in a pass over the table, a few nodes
    /// in each tick.
    /// </summary>
    internal sealed class NodeChanges
    {
        private const int NodesPerTick = 4;

        private readonly GatewayConfig _config;
        private readonly NodeTable _nodes;
        private readonly LinkTable _links;
        private readonly AlarmRegistry _alarms;

        // The removed and edited nodes that the present pass is for, and the places that it has yet to see.
        private readonly ArrayList _changed = new ArrayList();
        private int _nextToRevise;

        // Those that were the coordinator, in this boot or an earlier one.
        private readonly Queue _formerCoordinators = new Queue();
        private Node _coordinator;

        public NodeChanges(GatewayConfig config, NodeTable nodes, LinkTable links, AlarmRegistry alarms)
        {
            _config = config;
            _nodes = nodes;
            _links = links;
            _alarms = alarms;
        }

        /// <summary>Forgets an address, whether or not it is in the table, and has its alarms and retained topics cleared.</summary>
        public void Remove(long address, long nowMs)
        {
            Node node = _nodes.Find(address);
            _nodes.RemovedAddresses.Add(address, false);
            _alarms.ClearAbout(Json.Hex.Of64(address), "The node was removed.", nowMs);
            if (node != null)
            {
                _nodes.Remove(node, nowMs);
                BeginPass(node);
            }
        }

        /// <summary>Gives a node the name, position and sensors that the config now has for it.</summary>
        public void Edit(Node node)
        {
            _nodes.Reconfigure(node);
            _alarms.Refresh();
            node.Set(NodeFlags.Edited, true);
            BeginPass(node);
        }

        /// <summary>Puts back a node of an earlier boot, or removes it if it no longer belongs here. Returns it, or null.</summary>
        public Node Recall(EarlierNode earlier, long nowMs)
        {
            Node node = _nodes.Find(earlier.Address) ?? (Belongs(earlier) ? _nodes.FindOrAdd(earlier.Address) : null);
            if (node == null)
            {
                Remove(earlier.Address, nowMs);
                return null;
            }

            bool isNewer = node.LastSeenMs == Node.Never && earlier.SeenUnixMs > node.EarlierSeenUnixMs;
            node.EarlierSeenUnixMs = isNewer ? earlier.SeenUnixMs : node.EarlierSeenUnixMs;
            node.RememberedIntervalS = node.RememberedIntervalS == 0 ? earlier.IntervalS : node.RememberedIntervalS;
            if (node.SupplyMv != earlier.SupplyMv && (isNewer || node.SupplyMv == 0))
            {
                node.SupplyMv = earlier.SupplyMv;
                _nodes.MarkChanged(node, NodeFlags.InfoChanged);
            }

            if (node.RadioNameJson == null && !earlier.WasConfigured)
            {
                _nodes.SetRadioName(node, earlier.NameJson);
            }

            if (node.Role == NodeRole.Unknown && earlier.Role == NodeRole.Coordinator && node.LastSeenMs == Node.Never)
            {
                // It keeps the role until the radio on the serial line has said who it is.
                node.Role = NodeRole.Coordinator;
                _formerCoordinators.Enqueue(node);
            }
            else if (node.Role == NodeRole.Unknown)
            {
                _nodes.LearnRole(node, earlier.Role);
            }

            node.Set(NodeFlags.Remembered, true);
            return node;
        }

        public void Tick(long nowMs)
        {
            if (_coordinator != _nodes.Coordinator)
            {
                RetireCoordinator(_coordinator, nowMs);
                _coordinator = _nodes.Coordinator;
            }

            if (_coordinator != null && _formerCoordinators.Count > 0)
            {
                // One that has since been heard as a router has lost the role, and stays.
                var former = (Node)_formerCoordinators.Dequeue();
                RetireCoordinator(former != _coordinator && former.Role == NodeRole.Coordinator ? former : null, nowMs);
            }

            if (_nextToRevise > 0)
            {
                Revise();
            }
        }

        // A node that has left the config was replaced or retired. One that was only ever a row of a table may never have existed.
        private bool Belongs(EarlierNode earlier)
        {
            return !_nodes.RemovedAddresses.Contains(earlier.Address)
                && (earlier.Role == NodeRole.Coordinator
                    || (earlier.WasHeard && !earlier.WasConfigured && !NodeNames.IsInConfig(_config, earlier.NameJson)));
        }

        private void RetireCoordinator(Node former, long nowMs)
        {
            if (former == null || former.Has(NodeFlags.Removed))
            {
                return;
            }

            Remove(former.Address, nowMs);
            if (_config.FindNode(former.Address) != null)
            {
                _nodes.FindOrAdd(former.Address);
            }
        }

        private void BeginPass(Node node)
        {
            if (!_changed.Contains(node))
            {
                _changed.Add(node);
            }

            _nextToRevise = _nodes.Count;
        }

        private void Revise()
        {
            for (int i = 0; i < NodesPerTick && _nextToRevise > 0; i++)
            {
                _links.Revise(_nodes[--_nextToRevise]);
            }

            if (_nextToRevise > 0)
            {
                return;
            }

            foreach (Node node in _changed)
            {
                node.Set(NodeFlags.Edited, false);
                if (node.Has(NodeFlags.Removed))
                {
                    _nodes.FreePlace(node);
                }
            }

            _changed.Clear();
        }
    }
}
