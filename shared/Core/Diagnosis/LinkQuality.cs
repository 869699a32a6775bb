using System;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Diagnosis
{
    /// <summary>
    /// The alarms on what a link is rather than how it has changed. They are raised only for a link that
    /// carries traffic or is a node's only alternative, and not for one that is already reported as degraded.
    /// </summary>
    internal sealed class LinkQuality
    {
        public const int LqiHysteresis = 60;
        public const int ReadingsToProve = 6;

        private const int Whole = 1000;
        private const int UseProbes = 16;
        private const int CarryingUse = 500;
        private const int IdleNeighborIntervals = 48;
        private const int LossProbes = 16;
        private const int ExcessFailuresToProve = 8;

        private readonly DiagnosisContext _context;
        private readonly SiteLevel _site;
        private readonly LinkLevels _levels;
        private readonly LinkRecord _other;
        private readonly AlarmLatch _belowModel;
        private readonly AlarmLatch _lowMargin;
        private readonly AlarmLatch _weak;
        private readonly AlarmLatch _asymmetric;
        private readonly AlarmLatch _delivery;

        public LinkQuality(DiagnosisContext context, SiteLevel site, LinkLevels levels)
        {
            const string Cleared = " is sound again, or no longer needed.";
            _context = context;
            _site = site;
            _levels = levels;
            _other = new LinkRecord(context.Nodes);
            _belowModel = new AlarmLatch(context, AlarmKind.BelowModel, 1, Cleared);
            _lowMargin = new AlarmLatch(context, AlarmKind.LowMargin, 2, Cleared);
            _weak = new AlarmLatch(context, AlarmKind.WeakLqi, 3, Cleared);
            _asymmetric = new AlarmLatch(context, AlarmKind.Asymmetric, 4, Cleared);
            _delivery = new AlarmLatch(context, AlarmKind.PoorDelivery, 5, Cleared);
        }

        /// <summary>A router's best link apart from its next hop, if it has no other that is usable; else null.</summary>
        public Node OnlyAlternative(Node node)
        {
            Node hop = _context.NextHop(node);
            Node best = null;
            int bestLqi = -1;
            int usable = 0;
            for (int i = 0; hop != null && node.Neighbors != null && i < node.Neighbors.Length; i++)
            {
                Node other = _context.Nodes[Neighbor.FromIndex(node.Neighbors[i])];
                int lqi = other == hop || other.Role == NodeRole.EndDevice || !other.Has(NodeFlags.Online)
                    ? -1
                    : DiagnosisContext.PairLqi(other, node);
                if (lqi >= _context.Limits.WeakLqi && ++usable > 1)
                {
                    return null;
                }

                if (lqi > bestLqi)
                {
                    best = other;
                    bestLqi = lqi;
                }
            }

            return best;
        }

        /// <summary>Notes whether the node's own route ends with this link.</summary>
        public void CountUse(LinkRecord link, bool used)
        {
            link.Blend(LinkField.Use, used ? Whole : 0, UseProbes);
            link[LinkField.ActiveS] = used ? _context.ClockS : link[LinkField.ActiveS];
        }

        /// <summary>Takes the fate of a probe whose last hop was this link.</summary>
        public void CountDelivery(LinkRecord link, bool delivered)
        {
            int allowed = (100 - _context.Limits.DeliveryPercent) * Whole / 100;
            bool raised = _delivery.IsRaised(link[LinkField.Alarms]);
            int sum = link[LinkField.LossSum] + (delivered ? 0 : Whole) - (raised ? allowed * 2 / 3 : allowed);
            bool proven = sum >= ExcessFailuresToProve * Whole;
            link[LinkField.LossSum] = sum < 0 ? 0 : proven ? ExcessFailuresToProve * Whole : sum;
            link.Blend(LinkField.Loss, delivered ? 0 : Whole, LossProbes);
            _delivery.Judge(link, proven && IsBlameless(link.From) && MayRaise(link), raised && sum <= 0);
            if (_delivery.IsDue)
            {
                link[LinkField.LossSum] = ExcessFailuresToProve * Whole;
                JsonFields evidence = new JsonFields().Whole("delivery_percent", (Whole - link[LinkField.Loss]) * 100 / Whole);
                _delivery.Raise(
                    SeverityOf(link), " loses many packets. Run a range test, and look for Wi-Fi or another transmitter nearby.", evidence);
            }
        }

        /// <summary>Judges a link by its level, after a sample.</summary>
        public void JudgeLevel(LinkRecord link, Link measured)
        {
            if (link[LinkField.Samples] < LinkLevels.LevelSamples || _site.IsFading)
            {
                return;
            }

            int marginMdb = link[LinkField.Level] + (int)_site.DayMdb;
            double levelDbm = _levels.Dbm(link, marginMdb);
            int lackMdb = (_context.Limits.LowMarginDb * DiagnosisContext.MdbPerDb) - marginMdb;
            JudgeLack(_lowMargin, link, lackMdb, lackMdb > 0 && !IsTold(_weak, link));
            if (_lowMargin.IsDue)
            {
                JsonFields evidence = new JsonFields()
                    .Number("level_dbm", levelDbm, 1)
                    .Number("margin_db", DiagnosisContext.Db(marginMdb), 1);
                _lowMargin.Raise(
                    SeverityOf(link),
                    " is barely above what the radio can receive. Raise the antennas, or put a router between them.",
                    evidence);
            }

            double deviationDb = measured.HasModel ? levelDbm - measured.ExpectedDbm : 0;
            JudgeLack(
                _belowModel, link, (int)((-deviationDb - _context.Limits.BelowModelDb) * DiagnosisContext.MdbPerDb), !_site.IsBelowModel);
            if (_belowModel.IsDue)
            {
                JsonFields evidence = new JsonFields()
                    .Number("level_dbm", levelDbm, 1)
                    .Number("expected_dbm", measured.ExpectedDbm, 1)
                    .Number("deviation_db", deviationDb, 1);
                _belowModel.Raise(
                    SeverityOf(link),
                    " is far weaker than its distance explains. Check both antennas, their placement, and the positions in the config.",
                    evidence);
            }
        }

        /// <summary>Judges a link by a neighbour table that the node which hears it gave in an ordinary hour.</summary>
        public void JudgeLqi(LinkRecord link, bool isOnlyAlternative)
        {
            int standby = link[LinkField.Standby] + (isOnlyAlternative ? 1 : -1);
            link[LinkField.Standby] = standby < 0 ? 0 : standby > ReadingsToProve ? ReadingsToProve : standby;
            link[LinkField.ActiveS] = isOnlyAlternative ? _context.ClockS : link[LinkField.ActiveS];

            int worse = DiagnosisContext.PairLqi(link.From, link.To);
            int lqi = Neighbor.Lqi(link.From, link.To);
            int reverse = Neighbor.Lqi(link.To, link.From);
            bool isOneScale = DiagnosisContext.HasOwnLqiScale(link.From) == DiagnosisContext.HasOwnLqiScale(link.To);
            int gap = lqi < 0 || reverse < 0 || !isOneScale ? 0 : lqi > reverse ? lqi - reverse : reverse - lqi;
            bool idle = _context.ClockS - link[LinkField.ActiveS] > IdleNeighborIntervals * _context.Monitor.NeighborIntervalS;
            bool needed = isOnlyAlternative || link[LinkField.Use] >= CarryingUse;
            bool lopsided = gap >= _context.Limits.AsymmetryLqi;
            bool weak = !lopsided && worse >= 0 && worse < _context.Limits.WeakLqi && !IsTold(_lowMargin, link);
            JudgeStreak(_asymmetric, link, LinkField.AsymmetryStreak, needed && lopsided, idle || gap < _context.Limits.AsymmetryLqi / 2);
            JudgeStreak(_weak, link, LinkField.WeakStreak, needed && weak, idle || worse >= Sound(_context.Limits.WeakLqi));
            if (_asymmetric.IsDue || _weak.IsDue)
            {
                JsonFields evidence = new JsonFields()
                    .Raw("lqi", lqi < 0 ? null : lqi.ToString())
                    .Raw("reverse_lqi", reverse < 0 ? null : reverse.ToString());
                if (_asymmetric.IsDue)
                {
                    _asymmetric.Raise(
                        SeverityOf(link),
                        " is much better one way than the other. "
                            + "Check the power level of the end that is heard badly, and for noise at the other.",
                        evidence);
                }

                if (_weak.IsDue)
                {
                    _weak.Raise(SeverityOf(link), " has a weak LQI. Raise the antennas, or put a router between them.", evidence);
                }
            }

            if (idle)
            {
                _lowMargin.Judge(link, false, true);
                _belowModel.Judge(link, false, true);
                _delivery.Judge(link, false, true);
            }
        }

        /// <summary>The LQI from which a link that was weak counts as sound.</summary>
        public static int Sound(int weakLqi) => weakLqi + (LqiHysteresis * (byte.MaxValue - weakLqi) / 135);

        /// <summary>Clears every alarm of a link, and removes its record.</summary>
        public void Forget(LinkRecord link, string why)
        {
            foreach (AlarmLatch latch in new[] { _levels.Degraded, _belowModel, _lowMargin, _weak, _asymmetric, _delivery })
            {
                latch.Drop(link, why);
            }

            _levels.HasNews |= link[LinkField.Learnt] >= LinkLevels.UsableSamples;
            _context.Records--;
            link.Remove();
        }

        // A link into the coordinator is in use when its reverse is.
        private int Use(LinkRecord link) =>
            link.To == _context.Nodes.Coordinator && _other.Find(link.To, link.From) ? _other[LinkField.Use] : link[LinkField.Use];

        private string SeverityOf(LinkRecord link) => Use(link) >= CarryingUse ? Severity.Warning : Severity.Info;

        private bool MayRaise(LinkRecord link)
        {
            return !_levels.IsSuspect(link) && !_levels.IsReverseDegraded(link)
                && (Use(link) >= CarryingUse || link[LinkField.Standby] == ReadingsToProve);
        }

        // Losses further up the route show on every link behind them.
        private bool IsBlameless(Node relay)
        {
            Node hop = _context.NextHop(relay);
            return hop == null || !_other.Find(hop, relay) || _other[LinkField.LossSum] < ExcessFailuresToProve * Whole / 4;
        }

        // One alarm does for both directions, and for whichever of a node's poor alternatives is the best today.
        private bool IsTold(AlarmLatch latch, LinkRecord link)
        {
            bool standby = Use(link) < CarryingUse;
            for (_other.Open(link.To); _other.Next();)
            {
                if ((standby || _other.From == link.From) && latch.IsRaised(_other[LinkField.Alarms]))
                {
                    return true;
                }
            }

            return _other.Find(link.To, link.From) && latch.IsRaised(_other[LinkField.Alarms]);
        }

        private void JudgeLack(AlarmLatch latch, LinkRecord link, int lackMdb, bool allowed)
        {
            // The level must fall short by about three standard errors, which are wider for a link that loses its weakest packets.
            bool bad = allowed && lackMdb > 0 && lackMdb * Math.Sqrt(link[LinkField.Samples]) > 4 * _context.Limits.ScatterMdb
                && MayRaise(link) && !IsTold(latch, link);
            latch.Judge(link, bad, lackMdb < -LinkLevels.HysteresisMdb);
        }

        private void JudgeStreak(AlarmLatch latch, LinkRecord link, LinkField streak, bool bad, bool good)
        {
            bool raised = latch.IsRaised(link[LinkField.Alarms]);
            bool against = raised ? good : bad && !_levels.IsSuspect(link) && !_levels.IsReverseDegraded(link) && !IsTold(latch, link);
            bool proven = against && link[streak] + 1 >= ReadingsToProve;
            link[streak] = against && !proven ? link[streak] + 1 : 0;
            latch.Judge(link, proven && !raised, proven && raised);
        }
    }
}
