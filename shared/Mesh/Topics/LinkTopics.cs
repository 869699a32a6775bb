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

        public LinkTopics(NodeTable nodes, LinkTable links, IUplink uplink)
        {
            _nodes = nodes;
            _links = links;
            _uplink = uplink;
        }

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
                Link link = LinkTable.Find(from, to);
                int lqi = Neighbor.Lqi(entries[i]);
                bool gone = link == null && lqi == LqiClass.Unknown;
                if (gone)
                {
                    to.Neighbors = Without(entries, i);
                }

                return new Publication("links/" + from.Hex + "/" + to.Hex, gone ? "" : Render(from, to, link, lqi));
            }

            return null;
        }

        private static int[] Without(int[] entries, int position)
        {
            int[] rest = new int[entries.Length - 1];
            for (int i = 0; i < rest.Length; i++)
            {
                rest[i] = entries[i < position ? i : i + 1];
            }

            return rest;
        }

        private string Render(Node from, Node to, Link link, int lqi)
        {
            JsonFields fields = new JsonFields().Text("from", from.Hex).Text("to", to.Hex);
            if (link != null)
            {
                fields.Number("rssi_dbm", link.MeanDbm, 1)
                    .Whole("rssi_last_dbm", link.LastDbm)
                    .Whole("rssi_samples", link.Samples)
                    .Text("rssi_method", to == _nodes.Coordinator ? "local_db" : "remote_db_inferred")
                    .Number("margin_db", link.MeanDbm - _links.SensitivityDbm(to), 1)
                    .Text("time", _uplink.FormatTime(link.SampledAtMs));
            }

            if (lqi != LqiClass.Unknown)
            {
                fields.Whole("lqi", lqi).Text("quality", LqiClass.Name(lqi, Neighbor.Lqi(from: to, to: from)));
            }

            double distanceM = _links.DistanceM(from, to);
            double expectedDbm = _links.ExpectedDbm(distanceM);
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
