using Ceibo.Config;
using Ceibo.Radio;

namespace Ceibo.Topology
{
    /// <summary>Who hears whom: RSSI samples and LQI readings, filed under the node that hears.</summary>
    internal sealed class LinkTable
    {
        // An Ember stack lists 16 routers and up to 32 children.
        private const int MaxNeighbors = 64;

        /// <summary>Links that have an RSSI.</summary>
        public int Count;

        /// <summary>All links, with or without an RSSI.</summary>
        public int Entries;

        /// <summary>Times that a link was turned away at a limit.</summary>
        public int Refused;

        /// <summary>Called after each RSSI sample.</summary>
        public LinkHandler Sampled;

        /// <summary>Called for each link that goes because the node which is heard was removed.</summary>
        public LinkListener Severed;

        /// <summary>
        /// Called when <see cref="Revise"/> has seen a node, so that others may drop what they keep for its removed links.
        /// </summary>
        public NodeListener Revised;

        private readonly GatewayConfig _config;
        private readonly NodeTable _nodes;
        private readonly RadioKeeper _radio;

        public LinkTable(GatewayConfig config, NodeTable nodes, RadioKeeper radio)
        {
            _config = config;
            _nodes = nodes;
            _radio = radio;
        }

        public static Link Find(Node from, Node to)
        {
            Link link = to.FirstLink;
            while (link != null && link.From != from)
            {
                link = link.Next;
            }

            return link;
        }

        /// <summary>The weakest signal that a node receives: the config's figure, else that of the node's family.</summary>
        public int SensitivityDbm(Node node)
        {
            // Only the coordinator's exact model is known, and a mesh is mostly built of one kind.
            int hardware = _radio.Info != null && _radio.Info.Family == node.Family ? _radio.Info.Hardware : 0;
            return _config.Radio.SensitivityDbm != 0 ? _config.Radio.SensitivityDbm : node.Family.SensitivityDbm(hardware);
        }

        /// <summary>The config's measured distance, else that between the positions; 0 when there is neither.</summary>
        public double DistanceM(Node a, Node b)
        {
            long first = a.Address;
            long second = b.Address;
            foreach (LinkConfig link in _config.Links)
            {
                if (link.From == first ? link.To == second : link.From == second && link.To == first)
                {
                    return link.DistanceM;
                }
            }

            return a.Position == null || b.Position == null ? 0 : a.Position.DistanceM(b.Position);
        }

        /// <summary>
        /// Adjusted Lee at this distance, less a loss; 0 when the distance is unknown, or too short for any far-field model.
        /// </summary>
        public double ExpectedDbm(double distanceM, double lossDb) => distanceM < 1 ? 0 : _config.Model.ExpectedDbm(distanceM) - lossDb;

        /// <summary>What a plan found that the ground costs this link. Either end may list it.</summary>
        public double TerrainLossDb(Node a, Node b)
        {
            TerrainConfig first = a.Config?.Terrain;
            TerrainConfig second = b.Config?.Terrain;
            if (a == _nodes.Coordinator || b == _nodes.Coordinator)
            {
                TerrainConfig other = a == _nodes.Coordinator ? second : first;
                return other == null ? 0 : other.LossDb(TerrainConfig.CoordinatorId);
            }

            if (first == null || second == null)
            {
                return 0;
            }

            double lossDb = first.LossDb(second.Id);
            return lossDb > 0 ? lossDb : second.LossDb(first.Id);
        }

        public void AddRssi(Node from, Node to, int rssiDbm, long nowMs)
        {
            // The answer to a probe can come after one of its ends was removed.
            if (((from.Flags | to.Flags) & NodeFlags.Removed) != 0)
            {
                return;
            }

            Link link = Find(from, to);
            int position = link != null || Count < _config.Limits.Links ? Place(from, to) : -1;
            if (position < 0)
            {
                Refused++;
                return;
            }

            if (link == null)
            {
                link = to.FirstLink = new Link(from, to, (float)ExpectedDbm(DistanceM(from, to), TerrainLossDb(from, to)))
                {
                    Next = to.FirstLink,
                };
                to.Neighbors[position] &= ~Neighbor.Remembered;
                Count++;
            }

            if (link.Add(rssiDbm, nowMs))
            {
                MarkChanged(to, position);
            }

            Sampled?.Invoke(link, nowMs);
        }

        /// <summary>Forgets a link's RSSI. Its LQI stays for as long as the neighbour table lists it.</summary>
        public void Remove(Link link)
        {
            Node to = link.To;
            if (to.FirstLink == link)
            {
                to.FirstLink = link.Next;
            }

            for (Link other = to.FirstLink; other != null; other = other.Next)
            {
                other.Next = other.Next == link ? link.Next : other.Next;
            }

            Count--;
            MarkChanged(to, Neighbor.Position(link.From, to));
        }

        /// <summary>Takes one row of the neighbour table of <paramref name="to"/>.</summary>
        public void AddLqi(Node from, Node to, int lqi)
        {
            int position = Place(from, to);
            if (position < 0)
            {
                Refused++;
                return;
            }

            int entry = to.Neighbors[position];
            to.Neighbors[position] =
                (entry & ~(Neighbor.LqiMask | Neighbor.MissedOnce | Neighbor.Remembered)) | Neighbor.HasLqi | Neighbor.Listed | lqi;
            if (Neighbor.Lqi(entry) != lqi)
            {
                MarkBothWays(to, position);
            }
        }

        /// <summary>Ends the reading of a table. Only a <paramref name="whole"/> one shows which neighbours have gone.</summary>
        public void EndTable(Node to, bool whole)
        {
            int[] entries = to.Neighbors;
            for (int i = 0; entries != null && i < entries.Length; i++)
            {
                bool missed = whole && (entries[i] & (Neighbor.Listed | Neighbor.HasLqi)) == Neighbor.HasLqi;
                entries[i] &= ~Neighbor.Listed;
                if (missed && (entries[i] & Neighbor.MissedOnce) != 0)
                {
                    entries[i] &= ~(Neighbor.HasLqi | Neighbor.MissedOnce);
                    MarkBothWays(to, i);
                }
                else if (missed)
                {
                    entries[i] |= Neighbor.MissedOnce;
                }
            }

            if (whole)
            {
                Withdraw(to, Neighbor.Remembered);
            }
        }

        /// <summary>Notes a link that an earlier boot published, so that its topic is cleared unless the link is heard again.</summary>
        public void Remember(Node from, Node to)
        {
            int known = Entries;
            int position = Place(from, to);
            if (Entries > known)
            {
                to.Neighbors[position] |= Neighbor.Remembered;
            }
        }

        /// <summary>Takes <see cref="Neighbor.Remembered"/> or <see cref="Neighbor.HasLqi"/> from every link into a node.</summary>
        public void Withdraw(Node to, int flags)
        {
            int[] entries = to.Neighbors;
            for (int i = 0; entries != null && i < entries.Length; i++)
            {
                if ((entries[i] & flags) != 0)
                {
                    entries[i] &= ~flags;
                    MarkBothWays(to, i);
                }
            }
        }

        /// <summary>Drops a link of which nothing is known and nothing is retained.</summary>
        public void Drop(Node to, int position)
        {
            Neighbor.RemoveAt(to, position);
            Entries--;
        }

        /// <summary>Brings the links into one node up to date with the nodes that have been removed or edited.</summary>
        public void Revise(Node to)
        {
            for (int i = to.Neighbors == null ? -1 : to.Neighbors.Length - 1; i >= 0; i--)
            {
                Node from = _nodes[Neighbor.FromIndex(to.Neighbors[i])];
                NodeFlags ends = (from.Flags | to.Flags) & (NodeFlags.Removed | NodeFlags.Edited);
                if (ends != NodeFlags.None)
                {
                    ReviseLink(from, to, i, (ends & NodeFlags.Removed) != 0);
                }
            }

            if (to.Parent != null && to.Parent.Has(NodeFlags.Removed))
            {
                _nodes.SetParent(to, null);
            }

            Revised?.Invoke(to);
        }

        private void ReviseLink(Node from, Node to, int position, bool isRemoved)
        {
            Link link = Find(from, to);
            if (isRemoved)
            {
                if (link != null)
                {
                    Remove(link);
                }

                Drop(to, position);
                Severed?.Invoke(from, to);
                return;
            }

            MarkChanged(to, position);
            if (link != null)
            {
                link.ExpectedDbm = (float)ExpectedDbm(DistanceM(from, to), TerrainLossDb(from, to));

                // Home Assistant names a link's entities after the node that is heard.
                _nodes.Redescribed?.Invoke(to);
            }
        }

        /// <summary>The position of the entry, which is added if need be; −1 when there is no room.</summary>
        private int Place(Node from, Node to)
        {
            int position = Neighbor.Position(from, to);
            int count = to.Neighbors == null ? 0 : to.Neighbors.Length;
            if (position >= 0 || count == MaxNeighbors || from == to || to.Has(NodeFlags.Removed))
            {
                return position;
            }

            int[] entries = new int[count + 1];
            to.Neighbors?.CopyTo(entries, 0);
            entries[count] = Neighbor.Create(from);
            to.Neighbors = entries;
            Entries++;
            return count;
        }

        // The class of a pair rests on both directions, so a new LQI changes both topics.
        private void MarkBothWays(Node to, int position)
        {
            Node from = _nodes[Neighbor.FromIndex(to.Neighbors[position])];
            MarkChanged(to, position);
            MarkChanged(from, Neighbor.Position(from: to, to: from));
        }

        private void MarkChanged(Node to, int position)
        {
            if (position >= 0)
            {
                to.Neighbors[position] |= Neighbor.Changed;
                _nodes.MarkChanged(to, NodeFlags.LinksChanged);
            }
        }
    }
}
