using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Topology;

namespace Ceibo.Diagnosis
{
    /// <summary>What all the health monitors share.</summary>
    internal sealed class DiagnosisContext
    {
        public const int MdbPerDb = 1000;

        // An Ember stack lists 16 routers and up to 32 children.
        private const int MaxLinksPerNode = 48;

        public readonly NodeTable Nodes;
        public readonly LinkTable Links;
        public readonly IAlarmSink Alarms;
        public readonly AlarmConfig Limits;
        public readonly MonitorConfig Monitor;
        public readonly Scatter Scatter;
        public long NowMs;

        /// <summary>
        /// The listening clock. It stands still while the radio is down or the gateway frozen, so that time counts against no node.
        /// </summary>
        public int ClockS = 1;

        /// <summary>The link records that exist, and those turned away at a limit.</summary>
        public int Records;
        public int RecordsRefused;

        private readonly int _maxRecords;
        private readonly LinkRecord _link;

        public DiagnosisContext(NodeTable nodes, LinkTable links, GatewayConfig config, IAlarmSink alarms)
        {
            Nodes = nodes;
            Links = links;
            Alarms = alarms;
            Limits = config.Alarms;
            Monitor = config.Monitor;
            Scatter = new Scatter(Limits.ScatterMdb);
            _maxRecords = config.Limits.Links;
            _link = new LinkRecord(nodes);
        }

        public static double Db(int mdb) => mdb / (double)MdbPerDb;

        /// <summary>Puts the cursor on a link's record, which is added if need be. False when there is no room.</summary>
        public bool Track(LinkRecord link, Node from, Node to)
        {
            if (link.Find(from, to))
            {
                return true;
            }

            int[] values = NodeDiagnosis.Of(to).Links;
            if (Records >= _maxRecords || (values != null && values.Length >= MaxLinksPerNode * (int)LinkField.Count))
            {
                RecordsRefused++;
                return false;
            }

            Records++;
            link.Add();
            link[LinkField.ActiveS] = ClockS;
            return true;
        }

        /// <summary>The next node on a node's way to the coordinator, or null when that is not known.</summary>
        public Node NextHop(Node node)
        {
            ushort[] route = node.Route;
            return route == null ? node.Parent : route.Length == 0 ? Nodes.Coordinator : Nodes.Find16(route[0]);
        }

        /// <summary>
        /// As <see cref="NextHop"/>; but for a node with no route, such as one silent since a reboot, the hop that it used most.
        /// </summary>
        public Node UsualHop(Node node)
        {
            Node hop = NextHop(node);
            if (hop != null || node == Nodes.Coordinator)
            {
                return hop;
            }

            int mostUse = 0;
            for (_link.Open(node); _link.Next();)
            {
                if (_link[LinkField.Use] > mostUse)
                {
                    mostUse = _link[LinkField.Use];
                    hop = _link.From;
                }
            }

            return hop;
        }

        /// <summary>The LQI of a pair's worse direction, on the scale of the Ember radios; −1 when unknown.</summary>
        public static int PairLqi(Node a, Node b) => Propagation.LqiClass.Worse(Lqi(a, b), Lqi(b, a));

        /// <summary>An XBee 3 reports LQI on a scale of its own, unless its C8 setting says otherwise.</summary>
        public static bool HasOwnLqiScale(Node node) => node.Family == Radio.RadioFamily.XBee3 && !node.Has(NodeFlags.OlderLqiScale);

        /// <summary>
        /// An XBee 3 is thought to report about 4 × (dBm + 100), which would class a sound link as weak.
        /// The factor lines its figures up with the older radios' where they matter, near the sensitivity.
        /// </summary>
        private static int Lqi(Node from, Node to)
        {
            const int XBee3Factor = 16;
            int lqi = Neighbor.Lqi(from, to);
            return lqi > 0 && HasOwnLqiScale(to) ? lqi * XBee3Factor : lqi;
        }
    }
}
