using System;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Diagnosis
{
    /// <summary>
    /// Finds the routers, and the coordinator's links, that others depend on alone: the cut vertices and bridges of the graph
    /// of usable links, by Hopcroft and Tarjan's depth-first search. The search takes a few links at each step.
    /// </summary>
    internal sealed class Redundancy
    {
        private const int LinksPerStep = 6;

        // The columns of the table, which has a row for each node. Nodes and orders are stored plus one, so that 0 is none.
        private const int Order = 0;
        private const int Lowest = 1;
        private const int Parent = 2;
        private const int NextLink = 3;
        private const int NodeAtOrder = 4;
        private const int WeakPoint = 5;
        private const int FirstDependent = 6;
        private const int NextDependent = 7;
        private const int Columns = 8;

        // What is kept for each node between searches: its Streak, and the weak point, plus one, whose alarm last listed it.
        private const int Searches = 0;
        private const int DependsOn = 1;
        private const int KeptColumns = 2;

        private readonly DiagnosisContext _context;
        private readonly SiteLevel _site;
        private readonly AlarmLatch _alarm;
        private short[] _table;
        private short[] _kept = new short[0];
        private Node _at;
        private int _count;
        private int _reached;
        private int _next;
        private int _dueS;

        public Redundancy(DiagnosisContext context, SiteLevel site)
        {
            _context = context;
            _site = site;
            _alarm = context.NodeAlarms.Add(AlarmKind.NoRedundancy, " is no longer a single point of failure.");
            _dueS = context.Monitor.NeighborIntervalS;
        }

        public void Step()
        {
            if (_table == null)
            {
                if (_context.ClockS >= _dueS && _site.IsTypical)
                {
                    _dueS = _context.ClockS + Monitoring.Inspector.CycleS(_context.Monitor, _context.Nodes.Count);
                    _count = _context.Nodes.Count;
                    _table = new short[_count * Columns];
                    _reached = _next = 0;
                    short[] kept = new short[_count * KeptColumns];
                    Array.Copy(_kept, kept, _kept.Length);
                    _kept = kept;
                    Enter(_context.Nodes.Coordinator, 0);
                }

                return;
            }

            for (int i = 0; i < LinksPerStep && _table != null; i++)
            {
                if (_at != null)
                {
                    Search();
                }
                else if (++_next < _reached)
                {
                    Attribute(_table[(_next * Columns) + NodeAtOrder]);
                }
                else if (_next - _reached < _count)
                {
                    Judge(_context.Nodes[_next - _reached]);
                }
                else
                {
                    _table = null;
                }
            }
        }

        /// <summary>The alarm that listed a removed node may have lost its cause. One search then clears it, and starts now.</summary>
        public void OnRemoved(Node node)
        {
            int at = node.Index * KeptColumns;
            if (at >= _kept.Length)
            {
                return;
            }

            Node weakPoint = AlarmedWeakPoint(node);
            _kept[at + Searches] = _kept[at + DependsOn] = 0;
            if (weakPoint != null && weakPoint != node)
            {
                _kept[(weakPoint.Index * KeptColumns) + Searches] = Streak.AlmostProven;
                _table = null;
                _dueS = 0;
            }
        }

        private static int Row(int nodePlusOne) => (nodePlusOne - 1) * Columns;

        private void Enter(Node node, int parent)
        {
            int row = node.Index * Columns;
            _table[(_reached * Columns) + NodeAtOrder] = (short)(node.Index + 1);
            _table[row + Order] = _table[row + Lowest] = (short)++_reached;
            _table[row + Parent] = (short)parent;
            _at = node;
        }

        private void Search()
        {
            int row = _at.Index * Columns;
            int position = _table[row + NextLink]++;
            int parent = _table[row + Parent];
            if (_at.Neighbors == null || position >= _at.Neighbors.Length)
            {
                // A table that was never read hides links, so its node is given the benefit of the doubt.
                _table[row + Lowest] = _at.Has(NodeFlags.NeighborsKnown) ? _table[row + Lowest] : (short)0;
                _at = parent == 0 ? null : _context.Nodes[parent - 1];
                if (parent != 0)
                {
                    Lower(Row(parent), _table[row + Lowest]);
                }

                return;
            }

            Node other = _context.Nodes[Neighbor.FromIndex(_at.Neighbors[position])];
            if (other.Index >= _count || other.Index == parent - 1 || !IsUsable(other, _at))
            {
                return;
            }

            int order = _table[(other.Index * Columns) + Order];
            if (order == 0)
            {
                Enter(other, _at.Index + 1);
            }
            else
            {
                Lower(row, order);
            }
        }

        private void Lower(int row, int order) => _table[row + Lowest] = order < _table[row + Lowest] ? (short)order : _table[row + Lowest];

        // While an alarm stands, the link that it is about is taken as given, and another way out has to be better than just usable.
        private bool IsUsable(Node a, Node b)
        {
            Node aNeeds = AlarmedWeakPoint(a);
            Node bNeeds = AlarmedWeakPoint(b);
            int lqi = Lqi.OfPair(a, b);
            bool usable = aNeeds == bNeeds ? lqi >= _context.Limits.WeakLqi || _context.NextHop(a) == b || _context.NextHop(b) == a
                : IsLifeline(a, aNeeds, b) || IsLifeline(b, bNeeds, a) || lqi >= Lqi.Sound(_context.Limits.WeakLqi);
            return usable && a.Role != NodeRole.EndDevice && a.Has(NodeFlags.Online);
        }

        private bool IsLifeline(Node node, Node weakPoint, Node other) =>
            other == (weakPoint == node ? _context.Nodes.Coordinator : weakPoint);

        private Node AlarmedWeakPoint(Node node)
        {
            int at = (node.Index * KeptColumns) + DependsOn;
            Node weakPoint = _kept[at] == 0 ? null : _context.Nodes[_kept[at] - 1];
            if (weakPoint != null && !_alarm.IsRaised(NodeDiagnosis.Of(weakPoint)))
            {
                _kept[at] = 0;
                return null;
            }

            return weakPoint;
        }

        // Nodes come in the order of the search, so a parent's weak point is known. The one nearest the coordinator is kept.
        private void Attribute(int node)
        {
            int row = Row(node);
            int parent = _table[row + Parent];
            int parentOrder = _table[Row(parent) + Order];
            int weakPoint = _table[Row(parent) + WeakPoint];
            if (weakPoint == 0 && _table[row + Lowest] >= (parentOrder == 1 ? 2 : parentOrder))
            {
                weakPoint = parentOrder == 1 ? node : parent;
            }

            _table[row + WeakPoint] = (short)weakPoint;
            if (weakPoint != 0)
            {
                _table[row + NextDependent] = _table[Row(weakPoint) + FirstDependent];
                _table[Row(weakPoint) + FirstDependent] = (short)node;
            }
        }

        private void Judge(Node node)
        {
            var state = NodeDiagnosis.Of(node);
            int row = node.Index * Columns;
            int streakAt = (node.Index * KeptColumns) + Searches;
            bool raised = _alarm.IsRaised(state);
            bool isWeakPoint = _table[row + FirstDependent] != 0;
            _kept[streakAt] = (short)Streak.Next(_kept[streakAt], raised != isWeakPoint, raised, _context.Fading.IsSlow);
            bool proven = _kept[streakAt] == Streak.Proven;
            if (!_alarm.Judge(state, proven && !raised, proven && raised))
            {
                return;
            }

            var dependents = new NodeList();
            for (int next = _table[row + FirstDependent]; next != 0; next = _table[Row(next) + NextDependent])
            {
                dependents.Add(_context.Nodes[next - 1]);
                _kept[((next - 1) * KeptColumns) + DependsOn] = (short)(node.Index + 1);
            }

            bool byLink = _table[row + WeakPoint] == node.Index + 1;
            JsonFields evidence = new JsonFields()
                .Text("single_point_of_failure", byLink ? _context.Nodes.Coordinator.Hex + "/" + node.Hex : node.Hex)
                .Whole("dependent_count", dependents.Count)
                .Raw("dependents", dependents.ToJson());
            string text = (byLink ? "'s link to the coordinator" : "") + " is the only usable route for " + dependents.ToNames()
                + ". Add a router that offers a second one.";
            _alarm.Raise(state, text, evidence);
        }
    }
}
