using System.Collections;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;

namespace Ceibo.Diagnosis
{
    /// <summary>
    /// Decides which nodes are offline and who is to blame. A silent node behind a silent router is that router's
    /// casualty and gets no alarm of its own; when all are silent, the coordinator is the suspect.
    /// </summary>
    internal sealed class Liveness
    {
        private const int FailuresToProve = 3;

        // More than any radio's longest route. Stale routes can form a ring.
        private const int MaxHops = 32;

        // In heavy rain live nodes fall silent for minutes.
        private const int RainPatience = 8;

        private readonly DiagnosisContext _context;
        private readonly SiteLevel _site;
        private readonly AlarmLatch _offline;
        private readonly AlarmLatch _meshSilent;

        // For each router that is about to be named, the nodes found behind it during one sweep.
        private readonly Hashtable _casualties = new Hashtable();
        private int _siteBits;
        private int _anyHeardS;
        private int _amnestyS;
        private int _suspects;
        private int _suspectsLastSweep;

        public Liveness(DiagnosisContext context, SiteLevel site)
        {
            _context = context;
            _site = site;
            _offline = new AlarmLatch(context, AlarmKind.NodeOffline, 0, " is heard again.");
            _meshSilent = new AlarmLatch(context, AlarmKind.MeshSilent, 0, "The coordinator hears the mesh again.");
        }

        /// <summary>For how long a node may fail its probes.</summary>
        public int PatienceS => _context.Limits.OfflineS * (_site.IsFading || _site.IsFalling ? RainPatience : 1);

        private bool IsMeshQuiet => _context.ClockS - _anyHeardS >= _context.Limits.OfflineS * 3 / 4;

        /// <summary>Forgets the failures so far, which may have been the coordinator's.</summary>
        public void Forgive() => _amnestyS = _context.ClockS;

        /// <summary>
        /// A node's state, brought up to date. Frames cost nothing here, because hearing is noticed only when it matters.
        /// </summary>
        public NodeDiagnosis Notice(Node node)
        {
            var health = NodeDiagnosis.Of(node);
            if (health.SeenMs != node.LastSeenMs && node != _context.Nodes.Coordinator)
            {
                if (node.MaySleep && health.SeenMs != Node.Never)
                {
                    (health.Rhythm ??= new ReportRhythm()).Add((int)((node.LastSeenMs - health.SeenMs) / 1000));
                }

                health.SeenMs = node.LastSeenMs;

                // It was heard at most a sweep ago, plus any time for which the listening clock stood still.
                long agoS = (_context.NowMs - node.LastSeenMs) / 1000;
                health.HeardS = _context.ClockS - (int)(agoS < _context.Nodes.Count ? agoS : _context.Nodes.Count);
                _anyHeardS = health.HeardS > _anyHeardS ? health.HeardS : _anyHeardS;
                health.SinceS = health.Failures == 0 ? health.SinceS : _context.ClockS;
                health.Failures = 0;
                health.Set(NodeDiagnosis.CutOff, false);
            }
            else if (health.SinceS < _amnestyS)
            {
                health.Failures = 0;
            }

            return health;
        }

        /// <summary>The failing router nearest to the coordinator that explains a node's silence, or null.</summary>
        public Node Culprit(Node node)
        {
            Node culprit = null;
            Node hop = _context.UsualHop(node);
            for (int hops = 0; hop != null && Notice(hop).Failures > 0; hops++)
            {
                if (hop == node || hops == MaxHops)
                {
                    return null;
                }

                culprit = hop;
                hop = _context.UsualHop(hop);
            }

            return culprit != null && NodeDiagnosis.Of(node).HeardS <= NodeDiagnosis.Of(culprit).SinceS + 1 ? culprit : null;
        }

        /// <summary>How often a sleeping node reports; 0 when that is not known.</summary>
        public static int ReportIntervalS(Node node)
        {
            ReportRhythm rhythm = NodeDiagnosis.Of(node).Rhythm;
            return node.Config != null && node.Config.ReportIntervalS > 0
                ? node.Config.ReportIntervalS
                : rhythm == null ? 0 : rhythm.IntervalS;
        }

        /// <summary>Judges a node. Returns its <see cref="Culprit"/>.</summary>
        public Node Review(Node node)
        {
            NodeDiagnosis health = Notice(node);
            Node culprit = Culprit(node);
            if (culprit == null && health.Has(NodeDiagnosis.CutOff))
            {
                // Its way is open again, and it gets the time to use it that any node gets.
                health.Set(NodeDiagnosis.CutOff, false);
                health.Failures = 0;
                health.HeardS = _context.ClockS;
            }

            bool down = IsDown(node, health);
            if (down || (culprit != null && culprit.Has(NodeFlags.Offline) && health.Failures > 0))
            {
                if (culprit == null || culprit.Has(NodeFlags.Offline))
                {
                    _context.Nodes.SetOffline(node);
                }
            }

            if (culprit != null)
            {
                health.Set(NodeDiagnosis.CutOff, health.Has(NodeDiagnosis.CutOff) || culprit.Has(NodeFlags.Offline));
                if (_casualties.Count > 0)
                {
                    ((NodeList)_casualties[culprit.Hex])?.Add(node);
                }
            }
            else if (health.Failures > 0 && !_offline.IsRaised(health.Flags))
            {
                _suspects++;
            }

            Judge(node, health, down, culprit == null);
            return culprit;
        }

        public void EndSweep()
        {
            _suspectsLastSweep = _suspects;
            _suspects = 0;
            bool heard = _anyHeardS > 0 && !IsMeshQuiet;
            if (heard && _meshSilent.IsRaised(_siteBits))
            {
                Forgive();
            }

            if (heard)
            {
                _siteBits = _meshSilent.Judge(_siteBits, null, null, false, true);
            }
        }

        private bool IsDown(Node node, NodeDiagnosis health)
        {
            if (!node.MaySleep)
            {
                return health.Failures >= FailuresToProve && _context.ClockS - health.SinceS >= PatienceS
                    && health.AskedS - health.SinceS >= PatienceS * 3 / 4;
            }

            long intervalS = ReportIntervalS(node);
            int silentS = _context.ClockS - (health.HeardS > _amnestyS ? health.HeardS : _amnestyS);
            return intervalS > 0 && silentS >= PatienceS && silentS > (intervalS * _context.Limits.MissedReports) + (intervalS / 2);
        }

        private void Judge(Node node, NodeDiagnosis health, bool down, bool toBlame)
        {
            var behind = _casualties.Count == 0 ? null : (NodeList)_casualties[node.Hex];
            if (behind != null)
            {
                _casualties.Remove(node.Hex);
            }

            if (!down)
            {
                // Waiting for a quarter of the patience keeps a node that comes and goes in one alarm.
                if (node.Has(NodeFlags.Online) && health.Failures == 0 && _context.ClockS - health.SinceS >= PatienceS / 4)
                {
                    health.Flags = _offline.Judge(health.Flags, null, node, false, true);
                }
            }
            else if (_offline.IsRaised(health.Flags) || !toBlame || _meshSilent.IsRaised(_siteBits))
            {
                health.Flags = _offline.Judge(health.Flags, null, node, false, false);
                Confirm(node, health, new NodeList());
            }
            else if (IsMeshQuiet && _suspectsLastSweep > 1 && !_context.Alarms.IsRaised(AlarmKind.NodeOffline, node.Hex))
            {
                _siteBits = _meshSilent.Judge(_siteBits, null, null, true, false);
                const string Text =
                    "The coordinator works but hears no node. Check its antenna, and that its network and key are the mesh's.";
                _meshSilent.Raise(Severity.Critical, Text, new JsonFields().Whole("silent_s", _context.ClockS - _anyHeardS));
            }
            else if (behind == null)
            {
                _casualties.Add(node.Hex, new NodeList());
            }
            else
            {
                health.Flags = _offline.Judge(health.Flags, null, node, true, false);
                Confirm(node, health, behind);
            }
        }

        private void Confirm(Node node, NodeDiagnosis health, NodeList behind)
        {
            if (!_offline.IsDue)
            {
                return;
            }

            JsonFields evidence = new JsonFields().Whole("silent_s", _context.ClockS - health.HeardS);
            if (node.MaySleep)
            {
                evidence.Whole("report_interval_s", ReportIntervalS(node));
            }
            else
            {
                evidence.Whole("failed_probes", health.Failures).Whole("cut_off_count", behind.Count).Raw("cut_off", behind.Json);
            }

            string text = (node.MaySleep ? " has stopped reporting." : " does not answer.") + " Check its power and antenna.";
            _offline.Raise(
                behind.Count > 0 ? Severity.Critical : Severity.Warning,
                behind.Count > 0 ? text + " Cut off behind it: " + behind.Names + "." : text,
                evidence);
        }
    }
}
