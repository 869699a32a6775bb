using Ceibo.Topology;

namespace Ceibo.Diagnosis
{
    /// <summary>Brings samples and neighbour tables to the links' records, and retires what has gone stale.</summary>
    internal sealed class LinkStage
    {
        private const int VoteRounds = 4;
        private const int StaleRounds = 30;
        private const int ForgetS = 30 * 86400;
        private const int YoungForgetS = 86400;
        private const int UsualLqiReadings = 4;
        private const int AlternativeLooks = 4;

        private readonly DiagnosisContext _context;
        private readonly SiteLevel _site;
        private readonly LinkLevels _levels;
        private readonly LinkQuality _quality;
        private readonly LinkRecord _link;

        public LinkStage(DiagnosisContext context, SiteLevel site, LinkLevels levels, LinkQuality quality)
        {
            _context = context;
            _site = site;
            _levels = levels;
            _quality = quality;
            _link = new LinkRecord(context.Nodes);
        }

        public void OnSample(Link measured, long nowMs)
        {
            if (_context.Track(_link, measured.From, measured.To))
            {
                _levels.OnSample(_link, measured.LastDbm);
                _quality.JudgeLevel(_link, measured);
            }
        }

        public void OnTable(Node node, long nowMs)
        {
            // Tables that are read ahead of their time would be compared with the same old one from the other end.
            var health = NodeDiagnosis.Of(node);
            bool judging = _site.IsTypical && _context.ClockS - health.LqiJudgedS >= _context.Monitor.NeighborIntervalS * 3 / 4;
            health.LqiJudgedS = judging ? _context.ClockS : health.LqiJudgedS;
            Node alternative = judging ? _quality.OnlyAlternative(node) : null;
            if (alternative != null && _context.Track(_link, alternative, node))
            {
                _link[LinkField.LooksOwed] = alternative == _context.Nodes.Coordinator ? 0 : AlternativeLooks;
            }

            Node hop = _context.NextHop(node);
            for (_link.Open(node); _link.Next();)
            {
                if (node != _context.Nodes.Coordinator)
                {
                    CompareLqi(_link.From == hop);
                }

                if (judging)
                {
                    _quality.JudgeLqi(_link, _link.From == alternative);
                }
            }
        }

        /// <summary>Looks at the links into one node.</summary>
        public void Review(Node node)
        {
            long roundMs = Monitoring.Prober.RoundMs(_context.Monitor, _context.Nodes.Count);
            for (Link measured = node.FirstLink; measured != null; measured = measured.Next)
            {
                long ageMs = _context.NowMs - measured.SampledAtMs;
                if (ageMs <= VoteRounds * roundMs && _link.Find(measured.From, node))
                {
                    _levels.Vote(_link, measured);
                }
                else if (ageMs > StaleRounds * roundMs && ageMs > 3000L * Liveness.ReportIntervalS(measured.From))
                {
                    // Its RSSI is no longer published; its baseline waits for the mesh to use it again.
                    _context.Links.Remove(measured);
                }
            }

            for (_link.Open(node); _link.Next();)
            {
                if (_context.ClockS - _link[LinkField.ActiveS]
                    > (_link[LinkField.Learnt] < LinkLevels.UsableSamples ? YoungForgetS : ForgetS))
                {
                    _quality.Forget(_link, "The mesh has long stopped using this link.");
                }
            }
        }

        /// <summary>Forgets the links of <paramref name="moved"/>, or all, among those into one node.</summary>
        public void Reset(Node node, Node moved)
        {
            for (_link.Open(node); _link.Next();)
            {
                if (moved == null || moved == node || moved == _link.From)
                {
                    _quality.Forget(_link, "The link's baseline was reset.");
                }
            }
        }

        // LQI saturates, so what counts is how much further it now is from the top, or that it has halved.
        private void CompareLqi(bool inUse)
        {
            const int Top = 255;
            const int Noise = 24;
            int lqi = Neighbor.Lqi(_link.From, _link.To);
            int usual = _link[LinkField.UsualLqi];
            bool collapsed = usual - lqi >= Noise && usual > 0 && (lqi <= usual / 2 || Top - lqi >= (4 * (Top - usual)) + Noise);
            if (lqi > 0 && !collapsed && !_site.IsFading && !_levels.IsSuspect(_link)
                && (usual == 0 || _link[LinkField.Learnt] < LinkLevels.FinalSamples))
            {
                _link.Blend(LinkField.UsualLqi, lqi, usual == 0 ? 1 : UsualLqiReadings);
            }

            if (inUse || !_link.From.Has(NodeFlags.Online) || NodeDiagnosis.Of(_link.From).Failures > 0)
            {
                return;
            }

            if (collapsed)
            {
                _levels.OnMiss(_link);
            }
            else if (usual > 0)
            {
                _levels.OnSoundLqi(_link, lqi >= usual - ((Top - usual) / 2) - 2);
            }
        }
    }
}
