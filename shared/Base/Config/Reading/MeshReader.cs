using System.Collections;
using Ceibo.Json;
using Ceibo.Propagation;

namespace Ceibo.Config
{
    /// <summary>
    /// Reads the parts of a config that describe the site: <c>coordinator</c>, <c>sensors</c>, <c>nodes</c> and <c>links</c>.
    /// </summary>
    internal static class MeshReader
    {
        public const int MaxNodes = 2048;
        public const int MaxLinks = 16384;

        private const int MaxNameLength = 64;
        private const int WeekS = 7 * 86400;
        private const string AddressExample = "\"0013A20040E43745\"";

        public static void Read(JsonSection root, GatewayConfig config)
        {
            JsonSection coordinator = root.Section("coordinator");
            coordinator.Allow("address", "name", "lat", "lon");
            config.Coordinator = ReadPlace(coordinator);

            var sensors = new SensorReader();
            config.Sensors = sensors.Read(root) ?? config.Sensors;
            config.Nodes = ReadNodes(root, sensors);
            if (config.Nodes.Length >= config.Limits.Nodes)
            {
                throw root.Error(
                    "nodes",
                    "and the coordinator make " + (config.Nodes.Length + 1).ToString() + " radios. Raise limits.nodes to at least that.");
            }

            config.Links = ReadLinks(root);
        }

        private static NodeConfig[] ReadNodes(JsonSection root, SensorReader sensors)
        {
            var sorted = new ArrayList();
            JsonValue[] items = root.List("nodes", MaxNodes);
            for (int i = 0; i < items.Length; i++)
            {
                JsonSection section = root.Item("nodes", items, i);
                section.Allow("address", "name", "lat", "lon", "report_interval_s", "adc_full_scale_mv", "sensors");
                NodeConfig node = ReadPlace(section);
                node.ReportIntervalS = section.Whole("report_interval_s", 0, 1, WeekS);
                node.AdcFullScaleMv = section.Whole("adc_full_scale_mv", 0, 1000, 3600);
                node.Sensors = sensors.Read(section);

                // A node without an address is a planned spot where no radio hangs yet.
                if (node.Address != 0 && !Insert(sorted, node))
                {
                    throw section.Error("address", "repeats " + Hex.Of64(node.Address) + ". List each radio once.");
                }
            }

            var nodes = new NodeConfig[sorted.Count];
            sorted.CopyTo(nodes);
            return nodes;
        }

        /// <summary>Keeps the list in order of address. Returns false when the address is there already.</summary>
        private static bool Insert(ArrayList sorted, NodeConfig node)
        {
            int low = 0;
            int high = sorted.Count;
            while (low < high)
            {
                int middle = (low + high) >> 1;
                long address = ((NodeConfig)sorted[middle]).Address;
                if (address == node.Address)
                {
                    return false;
                }

                if (address < node.Address)
                {
                    low = middle + 1;
                }
                else
                {
                    high = middle;
                }
            }

            sorted.Insert(low, node);
            return true;
        }

        private static NodeConfig ReadPlace(JsonSection section)
        {
            var node = new NodeConfig();
            node.Address = section.Address("address");
            node.Name = section.Text("name", MaxNameLength);
            if (section.Has("lat") || section.Has("lon"))
            {
                node.Position = new GeoPoint(section.Number("lat", 0, -90, 90), section.Number("lon", 0, -180, 180));
                section.Require("lat", "-2.152275");
                section.Require("lon", "-79.976367");
            }

            return node;
        }

        private static LinkConfig[] ReadLinks(JsonSection root)
        {
            JsonValue[] items = root.List("links", MaxLinks);
            var links = new LinkConfig[items.Length];
            var pairs = new Hashtable();
            for (int i = 0; i < items.Length; i++)
            {
                JsonSection section = root.Item("links", items, i);
                section.Allow("from", "to", "distance_m");
                section.Require("from", AddressExample);
                section.Require("to", AddressExample);
                section.Require("distance_m", "56.8");

                var link = new LinkConfig();
                link.From = section.Address("from");
                link.To = section.Address("to");
                link.DistanceM = section.Number("distance_m", 0, 0.1, 100000);
                if (link.From == link.To)
                {
                    throw section.Error("to", "is the same radio as \"from\". Name the link's other end.");
                }

                // The same distance may be given for both directions, but not two that disagree.
                string pair = link.From < link.To ? Hex.Of64(link.From) + Hex.Of64(link.To) : Hex.Of64(link.To) + Hex.Of64(link.From);
                if (pairs.Contains(pair) && ((LinkConfig)pairs[pair]).DistanceM != link.DistanceM)
                {
                    throw section.Error("distance_m", "differs from an earlier link between the same radios. Remove one.");
                }

                pairs[pair] = link;
                links[i] = link;
            }

            return links;
        }
    }
}
