using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Sensors;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Topics
{
    /// <summary>Renders the retained topics of nodes and their links, one at a time as the uplink has room.</summary>
    internal sealed class NodeTopics : IStateSource
    {
        // How stale a published last_seen may grow.
        private const int RefreshMs = 120000;

        private readonly NodeTable _nodes;
        private readonly LinkTopics _links;
        private readonly ReadingFormat _readings;
        private readonly IUplink _uplink;
        private int _nextToRepublish;
        private int _nextToRefresh;
        private long _refreshAtMs;

        public NodeTopics(NodeTable nodes, LinkTopics links, ReadingFormat readings, IUplink uplink)
        {
            _nodes = nodes;
            _links = links;
            _readings = readings;
            _uplink = uplink;
        }

        public void Invalidate() => _nextToRepublish = _nodes.Count;

        public Publication TakeNext(long nowMs)
        {
            if (nowMs >= _refreshAtMs)
            {
                RefreshOne(nowMs);
            }

            while (true)
            {
                Node node = _nodes.FirstChanged;
                if (node == null && _nextToRepublish == 0)
                {
                    return null;
                }

                if (node == null)
                {
                    node = _nodes[--_nextToRepublish];
                    LinkTopics.MarkAllChanged(node);
                    _nodes.MarkChanged(node, NodeFlags.AnyChanged);
                }

                Publication publication = Take(node);
                if (publication != null)
                {
                    return publication;
                }
            }
        }

        private static string RoleName(NodeRole role)
        {
            return role == NodeRole.Coordinator
                ? "coordinator"
                : role == NodeRole.Router ? "router" : role == NodeRole.EndDevice ? "end_device" : null;
        }

        private void RefreshOne(long nowMs)
        {
            _refreshAtMs = nowMs + (RefreshMs / (_nodes.Count + 1));
            if (_nodes.Count > 0)
            {
                _nextToRefresh = (_nextToRefresh + 1) % _nodes.Count;
                if (_nodes[_nextToRefresh].Has(NodeFlags.SeenSinceInfo))
                {
                    _nodes.MarkChanged(_nodes[_nextToRefresh], NodeFlags.InfoChanged);
                }
            }
        }

        private Publication Take(Node node)
        {
            if (node.Has(NodeFlags.InfoChanged))
            {
                _nodes.MarkPublished(node, NodeFlags.InfoChanged);
                node.Set(NodeFlags.SeenSinceInfo, false);
                return new Publication("nodes/" + node.Hex + "/info", Info(node));
            }

            if (node.Has(NodeFlags.AvailabilityChanged))
            {
                _nodes.MarkPublished(node, NodeFlags.AvailabilityChanged);
                return node.Has(NodeFlags.Online | NodeFlags.Offline)
                    ? new Publication(
                        "nodes/" + node.Hex + "/availability",
                        node.Has(NodeFlags.Online) ? "{\"state\":\"online\"}" : "{\"state\":\"offline\"}")
                    : null;
            }

            Publication link = _links.Take(node);
            if (link == null)
            {
                _nodes.MarkPublished(node, NodeFlags.LinksChanged);
            }

            return link;
        }

        private string Info(Node node)
        {
            JsonFields info = new JsonFields()
                .Text("address", node.Hex)
                .Raw("name", node.NameJson)
                .Text("role", RoleName(node.Role))
                .Text("address16", node.Address16 == Zigbee.UnknownAddress16 ? null : Hex.Of16(node.Address16));
            if (node.Position != null)
            {
                info.Number("lat", node.Position.Lat, 7).Number("lon", node.Position.Lon, 7);
            }

            if (node.Route != null)
            {
                info.Raw("route", Relays(node.Route)).Whole("hops", node.Route.Length + 1);
            }

            return info
                .Text("parent", node.Parent?.Hex)
                .Text("family", node.Has(NodeFlags.FamilyKnown) ? node.Family.Name : null)
                .Raw("supply_mv", node.SupplyMv == 0 ? null : node.SupplyMv.ToString())
                .Text("last_seen", node.LastSeenMs == Node.Never ? null : _uplink.FormatTime(node.LastSeenMs))
                .Raw("units", _readings.UnitsJson(node))
                .ToString();
        }

        /// <summary>Null while a relay is known only by its 16-bit address.</summary>
        private string Relays(ushort[] route)
        {
            string list = "";
            for (int i = route.Length - 1; i >= 0; i--)
            {
                Node relay = _nodes.Find16(route[i]);
                if (relay == null)
                {
                    return null;
                }

                list = JsonText.Append(list, "\"" + relay.Hex + "\"");
            }

            return "[" + list + "]";
        }
    }
}
