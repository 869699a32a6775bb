using Ceibo.Config;
using Ceibo.Network;
using Ceibo.Radio;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Monitoring
{
    /// <summary>
    /// Visits the coordinator and each router in turn for what changes slowly: its family, its neighbour
    /// table, its supply and whether it lets nodes join. New routers are visited at once.
    /// </summary>
    internal sealed class Inspector
    {
        private const int StepGapMs = 400;

        // A visit is about six round trips. However large the mesh, they come no closer than this.
        private const int ShortestVisitGapMs = 75000;
        private const int UnpacedNodes = 10;
        private const int NodesScannedPerStep = 16;

        // The reference that AV selects on an XBee 3: 1.25 V, 2.5 V or the supply.
        private const int Reference2500 = 1;
        private const int ReferenceSupply = 2;
        private const int NominalSupplyMv = 3300;

        public SettingHandler JoinTimeRead;

        private readonly Transmitter _transmitter;
        private readonly NeighborReader _neighbors;
        private readonly NodeTable _nodes;
        private readonly RadioCall _call;
        private readonly long _intervalMs;
        private Node _node;
        private Step _step;
        private int _nextRegular;
        private int _nextNew;
        private long _regularDueMs = Node.Never;
        private long _stepDueMs;

        public Inspector(Transmitter transmitter, NeighborReader neighbors, NodeTable nodes, MonitorConfig config)
        {
            _transmitter = transmitter;
            _neighbors = neighbors;
            _nodes = nodes;
            _call = new RadioCall(OnReply);
            _intervalMs = config.NeighborIntervalS * 1000L;
        }

        private enum Step
        {
            Family,
            Supply,
            AdcReference,
            JoinTime,
            Neighbors,
        }

        public bool IsWaiting => _call.IsOpen || _neighbors.IsWaiting;

        /// <summary>The time in which every node's table is read once.</summary>
        public static int CycleS(MonitorConfig config, int nodes)
        {
            int shortestS = nodes > UnpacedNodes ? nodes * (ShortestVisitGapMs / 1000) : 0;
            return config.NeighborIntervalS < shortestS ? shortestS : config.NeighborIntervalS;
        }

        /// <summary>Returns true when it has sent something.</summary>
        public bool TrySend(long nowMs)
        {
            if (nowMs < _stepDueMs)
            {
                return false;
            }

            _stepDueMs = nowMs + StepGapMs;
            if (!_neighbors.IsReading && _node == null && !BeginVisit(nowMs))
            {
                return false;
            }

            if (_node != null && _step == Step.Neighbors)
            {
                _neighbors.Begin(_node);
                _node = null;
            }

            if (_node == null)
            {
                _neighbors.RequestPage(nowMs);
            }
            else
            {
                int command = _step == Step.Family
                    ? At.Hardware
                    : _step == Step.Supply ? At.Supply : _step == Step.AdcReference ? At.AdcReference : At.JoinTime;
                _transmitter.Query(_call, _node, Transmitter.RouteOf(_node), command, nowMs);
            }

            return true;
        }

        private static bool HasTable(Node node) =>
            (node.Role == NodeRole.Router || node.Role == NodeRole.Coordinator) && node.Has(NodeFlags.Online)
            && !node.Has(NodeFlags.AddressInDoubt);

        private bool BeginVisit(long nowMs)
        {
            _node = NextNew() ?? NextRegular(nowMs);
            if (_node == null)
            {
                return false;
            }

            _node.Set(NodeFlags.Inspected, true);
            _step = _node == _nodes.Coordinator ? Step.Neighbors : _node.Has(NodeFlags.FamilyKnown) ? Step.Supply : Step.Family;
            return true;
        }

        private Node NextNew()
        {
            for (int i = 0; i < NodesScannedPerStep; i++)
            {
                _nextNew = (_nextNew + 1) % _nodes.Count;
                Node node = _nodes[_nextNew];
                if ((node.Flags & NodeFlags.Inspected) == 0 && HasTable(node))
                {
                    return node;
                }
            }

            return null;
        }

        private Node NextRegular(long nowMs)
        {
            if (nowMs < _regularDueMs)
            {
                return null;
            }

            bool first = _regularDueMs == Node.Never;
            long gapMs = _intervalMs / _nodes.Count;
            _regularDueMs = nowMs + (gapMs < ShortestVisitGapMs && _nodes.Count > UnpacedNodes ? ShortestVisitGapMs : gapMs);
            _nextRegular = (_nextRegular + 1) % _nodes.Count;
            return !first && HasTable(_nodes[_nextRegular]) ? _nodes[_nextRegular] : null;
        }

        // A setting that goes unanswered waits for the next visit; the table is still tried.
        private void OnReply(ApiFrame reply, long nowMs)
        {
            if (reply != null && reply.HasValue)
            {
                Learn(reply.Value, nowMs);
            }

            _step = reply == null || reply.Status == Zigbee.RemoteUnreachable ? Step.Neighbors : _step + 1;
            if (_step == Step.AdcReference && _node.Family != RadioFamily.XBee3)
            {
                _step++;
            }
        }

        private void Learn(int value, long nowMs)
        {
            RadioFamily family = _step == Step.Family ? RadioFamily.OfHardware(value) : _node.Family;
            if (_step == Step.Family && family != null)
            {
                NodeTable.SetFamily(_node, family, family.AdcFullScaleMv);
                _node.Set(NodeFlags.FamilyKnown, true);
            }
            else if (_step == Step.Supply)
            {
                _nodes.SetSupply(_node, family.SupplyMv(value), nowMs);
            }
            else if (_step == Step.AdcReference)
            {
                int supplyMv = _node.SupplyMv == 0 ? NominalSupplyMv : _node.SupplyMv;
                NodeTable.SetFamily(
                    _node, family, value == Reference2500 ? 2500 : value == ReferenceSupply ? supplyMv : family.AdcFullScaleMv);
            }
            else if (_step == Step.JoinTime)
            {
                JoinTimeRead(_node, value, nowMs);
            }
        }
    }
}
