using Ceibo.Json;
using Ceibo.Network;
using Ceibo.Propagation;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.RangeTest
{
    /// <summary>Chooses the node for a range test.</summary>
    internal static class TestTargets
    {
        // Ranks a link that has only an LQI behind every link whose power is known.
        private const int RankWithoutRssi = 1;

        /// <summary>The far end that a request gives.</summary>
        public static Node Named(NodeTable nodes, JsonSection request)
        {
            Node found = NodeNames.Require(nodes, request, "node");
            return found == nodes.Coordinator ? throw request.Error("node", "is the coordinator. Name the far end of the link.") : found;
        }

        /// <summary>
        /// The node whose commissioning button was pressed last, else the configured one, else the weakest neighbour; or null.
        /// </summary>
        public static Node ForButton(MeshNetwork network, long configuredAddress)
        {
            Node node = network.Learner.LastCommissioned ?? network.Nodes.FindOrAdd(configuredAddress);
            return node != null && node != network.Nodes.Coordinator ? node : WeakestNeighbor(network.Nodes);
        }

        /// <summary>
        /// The first router behind <paramref name="after"/>, which may be null. A configured node that was never heard counts as one.
        /// </summary>
        public static Node NextRouter(NodeTable nodes, Node after)
        {
            for (int i = after == null ? 0 : after.Index + 1; i < nodes.Count; i++)
            {
                Node node = nodes[i];
                if (node.Role == NodeRole.Router || (node.Role == NodeRole.Unknown && node.Config != null && !node.MaySleep))
                {
                    return node;
                }
            }

            return null;
        }

        // Only nodes that the coordinator reaches directly: any other would be tested through its relays.
        private static Node WeakestNeighbor(NodeTable nodes)
        {
            Node weakest = null;
            double lowestRank = 0;
            int[] entries = nodes.Coordinator.Neighbors;
            for (int i = 0; entries != null && i < entries.Length; i++)
            {
                Node node = nodes[Neighbor.FromIndex(entries[i])];
                Link link = LinkTable.Find(node, nodes.Coordinator);
                int lqi = Neighbor.Lqi(entries[i]);
                bool relayed = node.Route != null && node.Route.Length > 0;
                if (relayed || node.MaySleep || node.Has(NodeFlags.Offline) || (link == null && lqi == LqiClass.Unknown))
                {
                    continue;
                }

                double rank = link == null ? RankWithoutRssi + lqi : link.MeanDbm;
                if (weakest == null || rank < lowestRank)
                {
                    weakest = node;
                    lowestRank = rank;
                }
            }

            return weakest;
        }
    }
}
