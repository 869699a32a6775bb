using System.Collections;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;

namespace Ceibo.Diagnosis
{
    /// <summary>
    /// Raises <c>node_offline</c> and <c>mesh_silent</c>, and changes each node's availability in the same step. A silent node behind
    /// a silent router is cut off, and gets no alarm of its own. When all are silent, the coordinator is the suspect.
    /// </summary>
    internal sealed class OfflineWatch
    {
        private readonly DiagnosisContext _context;
        private readonly Liveness _liveness;
        private readonly AlarmLatch _offline;
        private readonly AlarmLatch _meshSilent;

        // For each failing router, by its address: the nodes found behind it since its last review.
        private readonly Hashtable _outages = new Hashtable();
        private int _suspects;
        private int _suspectsLastSweep;

        public OfflineWatch(DiagnosisContext context, Liveness liveness)
        {
            _context = context;
            _liveness = liveness;
            _offline = context.NodeAlarms.Add(AlarmKind.NodeOffline, " is heard again.");
            _meshSilent = context.SiteAlarms.Add(AlarmKind.MeshSilent, "The coordinator hears the mesh again.");
        }

        private bool IsMeshQuiet => _context.ClockS - _liveness.AnyHeardS >= _context.Limits.OfflineS * 3 / 4;

        public void OnCameOnline(Node node) => _offline.Clear(NodeDiagnosis.Of(node));

        public void OnRemoved(Node node) => _outages.Remove(node.Hex);

        /// <summary>Judges a node. Returns its <see cref="Liveness.Culprit"/>.</summary>
        public Node Review(NodeDiagnosis state)
        {
            Node node = state.Node;
            Node culprit = _liveness.Culprit(node);
            if (culprit != null)
            {
                ReviewCutOff(state, culprit);
            }
            else if (state.Has(NodeDiagnosis.CutOff))
            {
                // Its way is open again, and it gets the time to use it that any node gets.
                state.Set(NodeDiagnosis.CutOff, false);
                state.Failures = 0;
                state.HeardS = _context.ClockS;
            }

            Outage outage = _outages.Count == 0 ? null : (Outage)_outages[node.Hex];
            if (culprit == null && (state.Failures > 0 || node.MaySleep || state.SeenMs == Node.Never))
            {
                Judge(state, outage);
            }

            if (state.Failures > 0 && !node.MaySleep)
            {
                outage ??= new Outage();
                outage.Behind = new NodeList();
                _outages[node.Hex] = outage;
            }
            else if (outage != null)
            {
                _outages.Remove(node.Hex);
            }

            return culprit;
        }

        public void EndSweep()
        {
            _suspectsLastSweep = _suspects;
            _suspects = 0;
            bool isHeard = _liveness.AnyHeardS > 0 && !IsMeshQuiet;
            if (isHeard && _meshSilent.IsRaised(_context.Site))
            {
                _liveness.ForgetFailures();
            }

            if (isHeard)
            {
                _meshSilent.Clear(_context.Site);
            }
            else if (_meshSilent.IsRaised(_context.Site))
            {
                RaiseMeshSilent();
            }
        }

        private void ReviewCutOff(NodeDiagnosis state, Node culprit)
        {
            if (culprit.Has(NodeFlags.Offline))
            {
                state.Set(NodeDiagnosis.CutOff, true);
                _context.Nodes.SetOffline(state.Node);
            }

            // One that had its own alarm before is known to be dead, not cut off.
            if (!_offline.IsRaised(state))
            {
                ((Outage)_outages[culprit.Hex])?.Behind.Add(state.Node);
            }
        }

        private void Judge(NodeDiagnosis state, Outage outage)
        {
            Node node = state.Node;
            bool isLeftOver = state.SeenMs == Node.Never && node != _context.Nodes.Coordinator && _offline.IsLeftOver(state);
            if (isLeftOver)
            {
                _context.Nodes.SetOffline(node);
            }

            bool raised = _offline.IsRaised(state);
            _suspects += state.Failures > 0 && !raised ? 1 : 0;
            if (!_liveness.IsDown(state) && !(isLeftOver && node.MaySleep))
            {
                return;
            }

            if (!raised && !isLeftOver && (_meshSilent.IsRaised(_context.Site) || (IsMeshQuiet && _suspectsLastSweep > 1)))
            {
                RaiseMeshSilent();
                _context.Nodes.SetOffline(node);
            }
            else if (node.MaySleep)
            {
                Raise(state, null);
            }
            else if (outage != null)
            {
                // While the relay in front fails a probe, those behind are put down to it. That must not change the severity.
                outage.CutOffS = outage.Behind.Count > 0 ? _context.ClockS : outage.CutOffS;
                if (!raised || outage.Behind.Count > 0 || _context.ClockS - outage.CutOffS > _context.Limits.OfflineS / 2)
                {
                    Raise(state, outage.Behind);
                }
            }
        }

        private void RaiseMeshSilent()
        {
            if (_meshSilent.Judge(_context.Site, true, false))
            {
                _meshSilent.Raise(
                    _context.Site,
                    "The coordinator works but hears no node. Check its antenna, and that its network and key are the mesh's.",
                    new JsonFields().Whole("silent_s", _context.ClockS - _liveness.AnyHeardS));
            }
        }

        private void Raise(NodeDiagnosis state, NodeList behind)
        {
            bool cutsOff = behind != null && behind.Count > 0;
            string severity = cutsOff ? Severity.Critical : Severity.Warning;
            if (!_offline.Judge(state, true, false, severity))
            {
                return;
            }

            JsonFields evidence = new JsonFields().Whole("silent_s", _context.ClockS - state.HeardS);
            if (behind == null)
            {
                evidence.Whole("report_interval_s", state.ReportIntervalS);
            }
            else
            {
                evidence.Whole("failed_probes", state.Failures).Whole("cut_off_count", behind.Count).Raw("cut_off", behind.ToJson());
            }

            string text = (behind == null ? " has stopped reporting." : " does not answer.") + " Check its power and antenna.";
            _offline.Raise(state, cutsOff ? text + " Cut off behind it: " + behind.ToNames() + "." : text, evidence, severity);
            _context.Nodes.SetOffline(state.Node);
            for (int i = 0; cutsOff && i < behind.Listed; i++)
            {
                // One may have been heard since its review.
                NodeDiagnosis other = NodeDiagnosis.Of(behind[i]);
                if (other.SeenMs == other.Node.LastSeenMs)
                {
                    _context.Nodes.SetOffline(other.Node);
                }
            }
        }

        private sealed class Outage
        {
            public NodeList Behind;

            /// <summary>When it last had any node behind it.</summary>
            public int CutOffS;
        }
    }
}
