using Ceibo.Topology;

namespace Ceibo.Diagnosis
{
    /// <summary>Keeps track of who has been heard and who fails its probes, and tells which silences have lasted too long.</summary>
    internal sealed class Liveness
    {
        private const int FailuresToProve = 3;

        // More than any radio's longest route. Stale routes can form a ring.
        private const int MaxHops = 32;

        // In slow fading and in heavy rain, live nodes fall silent for minutes.
        private const int SlowFadingPatience = 2;
        private const int RainPatience = 8;

        // A router's usual silence follows a longer one at once, and a shorter one by this part of the way.
        private const int SilenceParts = 8;
        private const int TicksPerS = 4;

        private readonly DiagnosisContext _context;
        private readonly SiteLevel _site;
        private int _forgivenS;

        // Zero while no router has failed a probe in this sweep or the last, which spares looking for a culprit.
        private int _sweepsWithFailures;

        public Liveness(DiagnosisContext context, SiteLevel site)
        {
            _context = context;
            _site = site;
        }

        /// <summary>When any node was last heard; 0 before the first.</summary>
        public int AnyHeardS { get; private set; }

        public bool IsRaining => _site.IsUnsettled;

        /// <summary>For how long a node may fail its probes.</summary>
        public int PatienceS => _context.Limits.OfflineS * (IsRaining ? RainPatience : _context.Fading.IsSlow ? SlowFadingPatience : 1);

        /// <summary>Forgets the failures so far, which may have been the coordinator's.</summary>
        public void ForgetFailures() => _forgivenS = _context.ClockS;

        public void CountFailure(NodeDiagnosis state)
        {
            state.FailingSinceS = state.Failures++ == 0 ? _context.ClockS : state.FailingSinceS;
            _sweepsWithFailures = 2;
        }

        /// <summary>Whether enough probes have failed for a node that is offline, so that more haste would prove nothing.</summary>
        public bool IsReported(NodeDiagnosis state) =>
            state.Node.Has(NodeFlags.Offline) && (IsDown(state) || state.Has(NodeDiagnosis.CutOff));

        public void EndSweep() => _sweepsWithFailures -= _sweepsWithFailures > 0 ? 1 : 0;

        /// <summary>
        /// A node's state, brought up to date. Frames cost nothing here, because hearing is noticed only when it matters.
        /// </summary>
        public NodeDiagnosis Notice(Node node)
        {
            var state = NodeDiagnosis.Of(node);
            if (state.SeenMs != node.LastSeenMs && node != _context.Nodes.Coordinator)
            {
                Hear(state);
            }
            else if (state.Failures > 0)
            {
                state.Failures = state.FailingSinceS < _forgivenS ? 0 : state.Failures;
                _sweepsWithFailures = 2;
            }

            return state;
        }

        /// <summary>The failing router nearest to the coordinator that explains a node's silence, or null.</summary>
        public Node Culprit(Node node)
        {
            if (_sweepsWithFailures == 0)
            {
                return null;
            }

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

            return culprit != null && NodeDiagnosis.Of(node).HeardS <= NodeDiagnosis.Of(culprit).FailingSinceS + 1 ? culprit : null;
        }

        /// <summary>Whether a router has failed its probes, or a sleeping node has missed its reports, for too long.</summary>
        public bool IsDown(NodeDiagnosis state)
        {
            if (!state.Node.MaySleep)
            {
                return state.Failures >= FailuresToProve && _context.ClockS - state.FailingSinceS >= PatienceS
                    && state.AskedS - state.FailingSinceS >= PatienceS * 3 / 4;
            }

            long intervalS = state.ReportIntervalS;
            int silentS = _context.ClockS - (state.HeardS > _forgivenS ? state.HeardS : _forgivenS);
            return intervalS > 0 && silentS > (intervalS * _context.Limits.MissedReports) + (intervalS / 2) && silentS >= PatienceS;
        }

        private void Hear(NodeDiagnosis state)
        {
            Node node = state.Node;
            int sweepS = 1 + (_context.Nodes.Count / TicksPerS);
            if (state.SeenMs != Node.Never)
            {
                LearnRhythm(state, (int)((node.LastSeenMs - state.SeenMs + 500) / 1000), sweepS);
            }

            // It was heard at most a sweep ago, plus any time for which the listening clock stood still.
            long agoS = (_context.NowMs - node.LastSeenMs) / 1000;
            state.SeenMs = node.LastSeenMs;
            state.HeardS = _context.ClockS - (int)(agoS < _context.Nodes.Count ? agoS : _context.Nodes.Count);
            AnyHeardS = state.HeardS > AnyHeardS ? state.HeardS : AnyHeardS;
            state.Failures = 0;
            state.Set(NodeDiagnosis.CutOff, false);
        }

        private void LearnRhythm(NodeDiagnosis state, int gapS, int sweepS)
        {
            if (state.Node.MaySleep)
            {
                state.Rhythm ??= new ReportRhythm();
                state.Rhythm.Add(gapS, sweepS, _context.Limits.OfflineS);

                // After a change of its settings, the learnt interval is still the old one.
                if (state.Rhythm.IntervalS > 0 && state.Node.ReportIntervalS == 0)
                {
                    _context.Nodes.RememberInterval(state.Node, state.Rhythm.IntervalS);
                }
            }
            else if (state.Failures == 0)
            {
                // The answers to probes count too. So a router that never reports comes to be asked only in its turn.
                int usualS = state.UsualSilenceS;
                state.UsualSilenceS = gapS >= usualS ? gapS : usualS - ((usualS - gapS + SilenceParts - 1) / SilenceParts);
            }
        }
    }
}
