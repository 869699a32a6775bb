using System.Collections;
using Ceibo.Json;

namespace Ceibo.Config
{
    /// <summary>What a change of config takes away. A list is replaced whole, so it is easy to drop a rule or a node by mistake.</summary>
    internal static class Removals
    {
        /// <summary>Adds a sentence for each, and returns the names of the rules and the addresses of the nodes that are gone.</summary>
        public static JsonFields Report(GatewayConfig before, GatewayConfig after, Warnings warnings)
        {
            int[] placesAfter = MatchNodes(before.Nodes, after.Nodes);
            RuleCover[] coversAfter = RuleCover.Of(after);
            string rules = "";
            foreach (RuleCover cover in RuleCover.Of(before))
            {
                RuleCover successor = Named(coversAfter, cover.Name);
                if (successor == null)
                {
                    warnings.Add("The change removes the rule " + cover.Name + ", so no node can raise that alarm any more.");
                    rules = JsonText.Append(rules, "\"" + cover.Name + "\"");
                }
                else
                {
                    CompareCover(before.Nodes, placesAfter, cover, successor, warnings);
                }
            }

            var gone = new ArrayList();
            string nodes = "";
            for (int i = 0; i < placesAfter.Length; i++)
            {
                if (placesAfter[i] < 0)
                {
                    gone.Add(before.Nodes[i]);
                    nodes = JsonText.Append(nodes, "\"" + Hex.Of64(before.Nodes[i].Address) + "\"");
                }
            }

            if (gone.Count > 0)
            {
                warnings.Add("The change removes " + Warnings.NamesOf(gone) + " from the config's nodes.");
            }

            foreach (SensorConfig sensor in before.Sensors)
            {
                if (SensorConfig.Named(after.Sensors, sensor.Name) == null)
                {
                    warnings.Add("The change removes the sensor " + sensor.Name + " from the common list.");
                }
            }

            return new JsonFields().Raw("rules", "[" + rules + "]").Raw("nodes", "[" + nodes + "]");
        }

        /// <summary>For each node before the change, its place after it, or −1. Both lists are in order of address.</summary>
        private static int[] MatchNodes(NodeConfig[] before, NodeConfig[] after)
        {
            int[] places = new int[before.Length];
            for (int i = 0, next = 0; i < before.Length; i++)
            {
                while (next < after.Length && after[next].Address < before[i].Address)
                {
                    next++;
                }

                places[i] = next < after.Length && after[next].Address == before[i].Address ? next : -1;
            }

            return places;
        }

        private static RuleCover Named(RuleCover[] covers, string name)
        {
            foreach (RuleCover cover in covers)
            {
                if (cover.Name == name)
                {
                    return cover;
                }
            }

            return null;
        }

        private static void CompareCover(NodeConfig[] nodes, int[] placesAfter, RuleCover before, RuleCover after, Warnings warnings)
        {
            var lost = new ArrayList();
            for (int i = 0; i < nodes.Length; i++)
            {
                // A node that is no longer listed goes on reporting, with the common sensors.
                bool isCovered = placesAfter[i] < 0 ? after.CoversUnlisted : after.StateOf(placesAfter[i]) == RuleCover.State.Covered;
                if (!isCovered && before.StateOf(i) == RuleCover.State.Covered)
                {
                    lost.Add(nodes[i]);
                }
            }

            if (lost.Count > 0)
            {
                warnings.Add("After the change, the rule " + before.Name + " no longer covers " + Warnings.NamesOf(lost) + ".");
            }

            if (before.CoversUnlisted && !after.CoversUnlisted)
            {
                warnings.Add("After the change, the rule " + before.Name + " no longer covers nodes that the config does not list.");
            }
        }
    }
}
