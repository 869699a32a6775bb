using System.Collections;
using Ceibo.Json;
using Ceibo.Propagation;

namespace Ceibo.Config
{
    /// <summary>
    /// Reads the parts of a config that describe the site: <c>coordinator</c>, <c>sensors</c>, <c>nodes</c> and <c>links</c>.
    /// The last two are most of a file, so it takes their items while <see cref="JsonGuard"/> checks them.
    /// </summary>
    internal sealed class MeshReader
    {
        public const int MaxNameLength = 64;

        public readonly SensorReader Sensors = new SensorReader();

        private const int WeekS = 7 * 86400;
        private const string AddressExample = "\"0013A20040E43745\"";

        private readonly string[] _nodeKeys =
        {
            "address", "name", "lat", "lon", "report_interval_s", "adc_full_scale_mv", "sensors", "terrain",
        };
        private readonly FaultList _faults;
        private readonly ArrayList _sortedNodes = new ArrayList();
        private readonly ArrayList _links = new ArrayList();
        private readonly Hashtable _linkByPair = new Hashtable();
        private int _nodeItems;
        private int _linkItems;

        public MeshReader(FaultList faults)
        {
            _faults = faults;
        }

        /// <summary>A <see cref="JsonItemHandler"/>.</summary>
        public void ReadItem(string key, int index, JsonValue item)
        {
            if (key == "nodes" && ++_nodeItems <= LimitConfig.MostNodes)
            {
                ReadNode(JsonSection.OfItem(key, index, item, _faults));
            }
            else if (key == "links" && ++_linkItems <= LimitConfig.MostLinks)
            {
                ReadLink(JsonSection.OfItem(key, index, item, _faults));
            }
        }

        public void Finish(JsonSection root, GatewayConfig config)
        {
            JsonSection coordinator = root.Section("coordinator");
            coordinator.Allow("address", "name", "lat", "lon");
            config.Coordinator = ReadPlace(coordinator);
            config.Sensors = Sensors.Read(root) ?? config.Sensors;

            root.CheckList("nodes", _nodeItems, LimitConfig.MostNodes);
            config.Nodes = new NodeConfig[_sortedNodes.Count];
            _sortedNodes.CopyTo(config.Nodes);
            if (config.Nodes.Length >= config.Limits.Nodes)
            {
                root.Refuse(
                    "nodes",
                    "and the coordinator make " + (config.Nodes.Length + 1).ToString() + " radios. Raise limits.nodes to at least that.");
            }

            root.CheckList("links", _linkItems, LimitConfig.MostLinks);
            config.Links = new LinkConfig[_links.Count];
            _links.CopyTo(config.Links);
        }

        private static NodeConfig ReadPlace(JsonSection section)
        {
            const double Absent = 999;
            var node = new NodeConfig { Address = section.Address("address"), Name = section.Text("name", MaxNameLength) };
            double lat = section.Number("lat", Absent, -90, 90);
            double lon = section.Number("lon", Absent, -180, 180);
            if (lat != Absent && lon != Absent)
            {
                node.Position = new GeoPoint(lat, lon);
            }
            else if (lat != Absent || lon != Absent)
            {
                section.Require("lat", "-2.152275");
                section.Require("lon", "-79.976367");
            }

            return node;
        }

        private static TerrainConfig ReadTerrain(JsonSection section)
        {
            section.Allow("id", "losses");
            section.Require("id", "3");
            JsonValue[] items = section.List("losses", TerrainConfig.MaxLosses);
            var terrain = new TerrainConfig(section.Whole("id", 1, 1, LimitConfig.MostNodes), items.Length);
            for (int i = 0; i < items.Length; i++)
            {
                JsonSection loss = section.Item("losses", items, i);
                loss.Allow("to", "loss_db");
                loss.Require("to", "0");
                loss.Require("loss_db", "3.5");
                terrain.Set(i, loss.Whole("to", 0, 0, LimitConfig.MostNodes), loss.Number("loss_db", 0, 0, TerrainConfig.MaxLossDb));
            }

            return terrain;
        }

        private void ReadNode(JsonSection section)
        {
            section.Noun = "Node";
            section.Allow(_nodeKeys);
            NodeConfig node = ReadPlace(section);
            node.ReportIntervalS = section.Whole("report_interval_s", 0, 1, WeekS);
            node.AdcFullScaleMv = section.Whole("adc_full_scale_mv", 0, 1000, 3600);
            node.Sensors = Sensors.Read(section);
            node.Terrain = section.Has("terrain") ? ReadTerrain(section.Section("terrain")) : null;

            // A node without an address is a planned spot where no radio hangs yet.
            if (node.Address != 0 && !Insert(node))
            {
                section.Refuse("address", "repeats " + Hex.Of64(node.Address) + ". List each radio once.");
            }
        }

        /// <summary>Keeps the list in order of address. Returns false when the address is there already.</summary>
        private bool Insert(NodeConfig node)
        {
            int low = 0;
            int high = _sortedNodes.Count;

            // The first guess is the end, where the next node of a file that is in order goes.
            for (int middle = high - 1; low < high; middle = (low + high) >> 1)
            {
                long address = ((NodeConfig)_sortedNodes[middle]).Address;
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

            _sortedNodes.Insert(low, node);
            return true;
        }

        private void ReadLink(JsonSection section)
        {
            section.Allow("from", "to", "distance_m");
            section.Require("from", AddressExample);
            section.Require("to", AddressExample);
            section.Require("distance_m", "56.8");

            var link = new LinkConfig();
            link.From = section.Address("from");
            link.To = section.Address("to");
            link.DistanceM = section.Number("distance_m", 0, 0.1, 100000);
            if (section.IsFaulty)
            {
                return;
            }

            if (link.From == link.To)
            {
                section.Refuse("to", "is the same radio as \"from\". Name the link's other end.");
            }

            // The same distance may be given for both directions, but not two that disagree.
            string pair = link.From < link.To ? Hex.Of64(link.From) + Hex.Of64(link.To) : Hex.Of64(link.To) + Hex.Of64(link.From);
            if (_linkByPair[pair] is LinkConfig earlier && earlier.DistanceM != link.DistanceM)
            {
                section.Refuse("distance_m", "differs from an earlier link between the same radios. Remove one.");
            }

            _linkByPair[pair] = link;
            _links.Add(link);
        }
    }
}
