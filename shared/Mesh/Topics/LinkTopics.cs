using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Propagation;
using Ceibo.Topology;

namespace Ceibo.Topics
{
    /// <summary>Renders <c>links/from/to</c>: the measured figures beside the model's.</summary>
    internal sealed class LinkTopics
    {
        private readonly NodeTable _nodes;
        private readonly LinkTable _links;
        private readonly IUplink _uplink;
        private readonly IRetainedTopics _broker;
        private readonly string _prefix;

        public LinkTopics(NodeTable nodes, LinkTable links, IUplink uplink, IRetainedTopics broker, string prefix)
        {
            _broker = broker;
            _prefix = prefix;
            _nodes = nodes;
            _links = links;
            _uplink = uplink;
        }

        public static string TopicOf(string fromHex, string toHex) => "links/" + fromHex + "/" + toHex;

        public static void MarkAllChanged(Node to)
        {
            for (int i = 0; to.Neighbors != null && i < to.Neighbors.Length; i++)
            {
                to.Neighbors[i] |= Neighbor.Changed;
            }
        }

        /// <summary>The next changed link into this node, or null.</summary>
        public Publication Take(Node to)
        {
            int[] entries = to.Neighbors;
            for (int i = 0; entries != null && i < entries.Length; i++)
            {
                if ((entries[i] & Neighbor.Changed) == 0)
                {
                    continue;
                }

                entries[i] &= ~Neighbor.Changed;
                Node from = _nodes[Neighbor.FromIndex(entries[i])];
                if ((entries[i] & Neighbor.Remembered) == 0 && !from.Has(NodeFlags.Removed))
                {
                    Link link = LinkTable.Find(from, to);
                    int lqi = Neighbor.Lqi(entries[i]);
                    bool isGone = link == null && lqi == LqiClass.Unknown;
                    return new Publication(TopicOf(from.Hex, to.Hex), isGone ? "" : Render(from, to, link, lqi));
                }
            }

            return null;
        }

        /// <summary>
        /// Withdraws what can no longer be believed of the links into a node: those from an earlier boot, and with
        /// <paramref name="isLongOffline"/> its whole neighbour table.
        /// </summary>
        public void Expire(Node to, bool isLongOffline)
        {
            _links.Withdraw(to, isLongOffline ? Neighbor.Remembered | Neighbor.HasLqi : Neighbor.Remembered);
            if (isLongOffline)
            {
                to.Set(NodeFlags.Inspected | NodeFlags.NeighborsKnown, false);
            }
        }

        /// <summary>
        /// Forgets the links whose clearing the broker has acknowledged. Until then they stay, so that a new connection clears
        /// them again. Call it only when all topics have been sent on the present one.
        /// </summary>
        public void DropCleared(Node to)
        {
            const int InUse = Neighbor.HasLqi | Neighbor.Changed | Neighbor.Remembered;
            for (int i = to.Neighbors == null ? -1 : to.Neighbors.Length - 1; i >= 0; i--)
            {
                Node from = (to.Neighbors[i] & InUse) == 0 ? _nodes[Neighbor.FromIndex(to.Neighbors[i])] : null;
                if (from != null && LinkTable.Find(from, to) == null && !_broker.IsInFlight(_prefix + TopicOf(from.Hex, to.Hex)))
                {
                    _links.Drop(to, i);
                }
            }
        }

        private string Render(Node from, Node to, Link link, int lqi)
        {
            JsonFields fields = new JsonFields().Plain("from", from.Hex).Plain("to", to.Hex);
            if (link != null)
            {
                fields.Number("rssi_dbm", link.MeanDbm, 1)
                    .Whole("rssi_last_dbm", link.LastDbm)
                    .Whole("rssi_samples", link.Samples)
                    .Plain("rssi_method", to == _nodes.Coordinator ? "local_db" : "remote_db_inferred")
                    .Number("margin_db", link.MeanDbm - _links.SensitivityDbm(to), 1)
                    .Plain("time", _uplink.FormatTime(link.SampledAtMs));
            }

            if (lqi != LqiClass.Unknown)
            {
                fields.Whole("lqi", lqi).Plain("quality", LqiClass.Name(lqi, Neighbor.Lqi(from: to, to: from)));
            }

            double distanceM = _links.DistanceM(from, to);
            double expectedDbm = _links.ExpectedDbm(distanceM, _links.TerrainLossDb(from, to));
            if (expectedDbm != 0)
            {
                fields.Number("distance_m", distanceM, 2).Number("expected_dbm", expectedDbm, 2);
                if (link != null)
                {
                    fields.Number("deviation_db", link.MeanDbm - expectedDbm, 1);
                }
            }

            return fields.ToString();
        }
    }
}
