using System.Collections;
using Ceibo.Monitoring;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Diagnosis
{
    /// <summary>
    /// Chooses whom to probe and by which route. Besides the round of all routers it asks a failing node again in other
    /// ways, and keeps looking at a link that the mesh has routed around, which would otherwise never be sampled again.
    /// </summary>
    internal sealed class ProbePlanner : IProbePlanner
    {
        private const int LooksAfterUse = 2;
        private const int RetriesPerPatience = 6;
        private const int WaysToAsk = 3;

        // Each failure holds the air for five seconds and may cost a broadcast, so the long dead are asked less often.
        private const int LongDeadFailures = 30;
        private const int LongDeadRounds = 4;

        private readonly DiagnosisContext _context;
        private readonly Liveness _liveness;
        private readonly SiteLevel _site;
        private readonly LinkLevels _levels;
        private readonly LinkQuality _quality;
        private readonly LinkRecord _link;
        private readonly Queue _retries = new Queue();
        private readonly Queue _outOfTurn = new Queue();
        private Node _suspect;
        private Node _followUp;
        private Node _usedHop;
        private Node _pinnedHop;
        private int _turns;
        private int _next;

        public ProbePlanner(DiagnosisContext context, Liveness liveness, SiteLevel site, LinkLevels levels, LinkQuality quality)
        {
            _context = context;
            _liveness = liveness;
            _site = site;
            _levels = levels;
            _quality = quality;
            _link = new LinkRecord(context.Nodes);
        }

        /// <summary>
        /// Has a node asked out of turn when it is silent behind a failing router, or for too long in a mesh whose round is slow.
        /// </summary>
        public void Review(Node node, Node culprit)
        {
            var health = NodeDiagnosis.Of(node);
            int patienceS = _liveness.PatienceS;
            int idleS = _context.ClockS - (health.AskedS > health.HeardS ? health.AskedS : health.HeardS);

            // Behind a dead router, asking is useless until the mesh has had the time to find other routes.
            bool due = culprit != null ? _context.ClockS - NodeDiagnosis.Of(culprit).SinceS >= patienceS * 3 / 5 && idleS >= patienceS / 5
                : health.Failures > 0 ? idleS >= patienceS / 3
                : idleS > _context.Monitor.ProbeIntervalS * 3 / 2;
            if (due && !node.Has(NodeFlags.Offline) && MayAsk(node))
            {
                Enqueue(_outOfTurn, node);
            }
        }

        public bool PlanExtra(Probe probe)
        {
            Node node = _suspect;
            _suspect = null;
            if (node == null && _retries.Count > 0
                && _context.ClockS - NodeDiagnosis.Of((Node)_retries.Peek()).AskedS >= _liveness.PatienceS / RetriesPerPatience)
            {
                node = Dequeue(_retries);
                node = _liveness.Notice(node).Failures > 0 && _liveness.Culprit(node) == null ? node : null;
            }

            return node != null ? Plan(probe, node) : _followUp != null && PlanFollowUp(probe);
        }

        public bool PlanTurn(Probe probe)
        {
            // Every fourth turn stays with the round, whatever waits.
            if (_outOfTurn.Count > 0 && (++_turns & 3) != 0)
            {
                return Plan(probe, Dequeue(_outOfTurn));
            }

            _next = (_next + 1) % _context.Nodes.Count;
            Node node = _context.Nodes[_next];
            NodeDiagnosis health = _liveness.Notice(node);
            bool skip = health.Failures > LongDeadFailures
                ? _context.ClockS - health.AskedS < _context.Monitor.ProbeIntervalS * LongDeadRounds
                : !node.Has(NodeFlags.Offline) && _liveness.Culprit(node) != null;
            if (node.MaySleep)
            {
                CountUse(node);
            }

            return !skip && Plan(probe, node);
        }

        public void OnOutcome(Probe probe, bool answered, bool prompt)
        {
            Node node = probe.Node;
            if (_pinnedHop != null)
            {
                if (!prompt && _link.Find(_pinnedHop, node))
                {
                    _levels.OnMiss(_link);
                }

                return;
            }

            NodeDiagnosis health = _liveness.Notice(node);
            health.AskedS = _context.ClockS;
            if (health.Failures == 0 && _usedHop != null && !_site.IsFading && _link.Find(_usedHop, node))
            {
                _quality.CountDelivery(_link, answered);
            }

            if (answered)
            {
                _followUp = node;
                return;
            }

            health.SinceS = health.Failures++ == 0 ? _context.ClockS : health.SinceS;

            // It may have rejoined under another 16-bit address, and only a look-up finds that one.
            node.Set(NodeFlags.AddressInDoubt, health.Failures > 1);
            if (!node.Has(NodeFlags.Offline))
            {
                Enqueue(_retries, node);
                Node hop = _context.UsualHop(node);
                NodeDiagnosis relay = hop == null ? null : _liveness.Notice(hop);
                _suspect = relay != null && relay.Failures == 0 && relay.HeardS < health.SinceS ? hop : null;
            }
        }

        private static void Enqueue(Queue queue, Node node)
        {
            var health = NodeDiagnosis.Of(node);
            if (!health.Has(NodeDiagnosis.Queued))
            {
                health.Flags |= NodeDiagnosis.Queued;
                queue.Enqueue(node);
            }
        }

        private static Node Dequeue(Queue queue)
        {
            var node = (Node)queue.Dequeue();
            NodeDiagnosis.Of(node).Set(NodeDiagnosis.Queued, false);
            return node;
        }

        // A configured node that has not been heard may be a sleeping one, so it first gets the time to say so.
        private bool MayAsk(Node node)
        {
            return node != _context.Nodes.Coordinator && !node.MaySleep
                && (node.Role == NodeRole.Router || node.LastSeenMs != Node.Never || _context.ClockS > _context.Limits.OfflineS);
        }

        private bool Plan(Probe probe, Node node)
        {
            if (!MayAsk(node))
            {
                return false;
            }

            // After two failures the ways take turns: a search by the radio, through another neighbour, the known route.
            int failures = _liveness.Notice(node).Failures;
            bool blocked = _liveness.Culprit(node) != null;
            int way = failures >= 2 ? failures % WaysToAsk : blocked ? 2 : 1;
            probe.Node = node;
            probe.Route = way == 2 ? null : way == 1 ? node.Route : Detour(node);
            _pinnedHop = null;
            _usedHop = failures == 0 && !blocked ? CountUse(node) : null;
            return true;
        }

        private Node CountUse(Node node)
        {
            Node hop = node.Has(NodeFlags.Online) ? _context.NextHop(node) : null;
            if (hop == null || hop == node || !_context.Track(_link, hop, node))
            {
                return null;
            }

            // A link that the mesh uses now and then needs a baseline as much as any.
            int lacking = LinkLevels.UsableSamples - _link[LinkField.Learnt];
            _link[LinkField.LooksOwed] = lacking > LooksAfterUse && !_site.IsFading && hop != _context.Nodes.Coordinator
                ? lacking
                : LooksAfterUse;
            for (_link.Open(node); _link.Next();)
            {
                _quality.CountUse(_link, _link.From == hop);
            }

            return hop;
        }

        private ushort[] Detour(Node node)
        {
            Node hop = _context.NextHop(node);
            ushort[] best = null;
            int bestLqi = 0;
            for (int i = 0; node.Neighbors != null && i < node.Neighbors.Length; i++)
            {
                Node other = _context.Nodes[Neighbor.FromIndex(node.Neighbors[i])];
                int lqi = Neighbor.Lqi(node.Neighbors[i]);
                ushort[] route = lqi > bestLqi && other != hop && (hop == null || !Routes.Contains(other.Route, hop.Address16))
                    ? Pin(other, node)
                    : null;
                if (route != null)
                {
                    best = route;
                    bestLqi = lqi;
                }
            }

            return best;
        }

        // No source route can say "direct", and a radio may ignore one to a node that it reaches directly.
        private ushort[] Pin(Node relay, Node node)
        {
            return relay.Role == NodeRole.Router && node.Route != Routes.Direct && IsAnswering(relay) ? Routes.Through(relay, node) : null;
        }

        private bool IsAnswering(Node node) => node.Has(NodeFlags.Online) && _liveness.Notice(node).Failures == 0;

        private bool PlanFollowUp(Probe probe)
        {
            Node node = _followUp;
            Node chosen = null;
            int mostUrgent = 0;
            _followUp = null;
            for (_link.Open(node); _link.Next();)
            {
                bool raised = _levels.Degraded.IsRaised(_link[LinkField.Alarms]);
                int owed = _link[LinkField.LooksOwed];
                int urgency = (owed > LooksAfterUse ? 1 : owed)
                    + (raised ? 1 : _link[LinkField.Sum] > 0 && !_levels.IsReverseDegraded(_link) ? 1 + LooksAfterUse : 0);
                if (urgency > mostUrgent && _link.From != _usedHop && IsAnswering(_link.From))
                {
                    mostUrgent = urgency;
                    chosen = _link.From;
                }
            }

            if (chosen == null || _site.IsFading)
            {
                return false;
            }

            _link.Find(chosen, node);
            _link[LinkField.LooksOwed] -= _link[LinkField.LooksOwed] > 0 ? 1 : 0;
            probe.Node = node;
            probe.Route = Pin(chosen, node);
            _pinnedHop = chosen;

            // What cannot be pinned can still be judged by its LQI, so the node's table is read ahead of its time.
            if (probe.Route == null && _link[LinkField.UsualLqi] > 0 && _link[LinkField.Learnt] >= LinkLevels.UsableSamples
                && !_levels.Degraded.IsRaised(_link[LinkField.Alarms]))
            {
                node.Set(NodeFlags.Inspected, false);
            }

            return probe.Route != null;
        }
    }
}
