using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Outbox;
using Ceibo.Sensors;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Topics
{
    /// <summary>Renders <c>nodes/address/info</c>.</summary>
    internal sealed class NodeInfo
    {
        private readonly NodeTable _nodes;
        private readonly ReadingFormat _readings;
        private readonly IUplink _uplink;
        private readonly IsoTime _iso = new IsoTime();

        public NodeInfo(NodeTable nodes, ReadingFormat readings, IUplink uplink)
        {
            _nodes = nodes;
            _readings = readings;
            _uplink = uplink;
        }

        public static string RoleName(NodeRole role)
        {
            return role == NodeRole.Coordinator ? "coordinator"
                : role == NodeRole.Router ? "router"
                : role == NodeRole.EndDevice ? "end_device"
                : null;
        }

        public string Render(Node node)
        {
            JsonFields info = new JsonFields()
                .Plain("address", node.Hex)
                .Raw("name", node.NameJson)
                .Plain("role", RoleName(node.Role))
                .Plain("address16", node.Address16 == Zigbee.UnknownAddress16 ? null : Hex.Of16(node.Address16));
            if (node.Position != null)
            {
                info.Number("lat", node.Position.Lat, 7).Number("lon", node.Position.Lon, 7);
            }

            if (node.Route != null)
            {
                info.Raw("route", Relays(node.Route)).Whole("hops", node.Route.Length + 1);
            }

            info.Plain("parent", node.Parent?.Hex)
                .Plain("family", node.Has(NodeFlags.FamilyKnown) ? node.Family.Name : null)
                .Raw("supply_mv", node.SupplyMv == 0 ? null : node.SupplyMv.ToString())
                .Plain("last_seen", LastSeen(node))
                .Raw("units", _readings.UnitsJson(node));
            return node.SettingsJson == null ? info.ToString() : "{" + info.Members + "," + node.SettingsJson + "}";
        }

        private string LastSeen(Node node)
        {
            return node.LastSeenMs != Node.Never ? _uplink.FormatTime(node.LastSeenMs)
                : node.EarlierSeenUnixMs != 0 ? _iso.Format(node.EarlierSeenUnixMs)
                : null;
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
