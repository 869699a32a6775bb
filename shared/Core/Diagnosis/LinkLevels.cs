using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;

namespace Ceibo.Diagnosis
{
    /// <summary>
    /// Follows each link's RSSI with the site's shift taken out, and raises an alarm when it drops from its baseline.
    /// A baseline is learnt once and then stays, so that neither a fault nor a slow decline becomes the norm.
    /// </summary>
    internal sealed class LinkLevels
    {
        /// <summary>A baseline is used from this many samples, and is final at <see cref="FinalSamples"/>.</summary>
        public const int UsableSamples = 24;
        public const int FinalSamples = 256;

        /// <summary>A link's level is judged from this many samples.</summary>
        public const int LevelSamples = 32;
        public const int HysteresisMdb = 3000;

        private const int RecentSamples = 3;
        private const int DailySwingMdb = 2000;
        private const int LevelSpanSamples = 128;

        // Below this margin a sound link loses probes too.
        private const int SoundMarginMdb = 4000;
        private const int MissesToProve = 5;

        public readonly DropTest Test;
        public readonly AlarmLatch Degraded;

        /// <summary>A baseline has become usable or final since they were saved.</summary>
        public bool HasNews;

        private readonly DiagnosisContext _context;
        private readonly SiteLevel _site;
        private readonly LinkRecord _reverse;

        public LinkLevels(DiagnosisContext context, SiteLevel site)
        {
            _context = context;
            _site = site;
            _reverse = new LinkRecord(context.Nodes);
            Test = new DropTest(context.Scatter, context.Limits.ScatterMdb, context.Limits.DegradedDb);
            Degraded = new AlarmLatch(context, AlarmKind.Degraded, 0, " is back at its baseline.");
        }

        /// <summary>Whether the link is degraded, or is well on its way.</summary>
        public bool IsSuspect(LinkRecord link) => link[LinkField.Sum] > Test.LimitMdb / 3 || Degraded.IsRaised(link[LinkField.Alarms]);

        /// <summary>Whether the pair's other direction is degraded. One alarm sends someone to both.</summary>
        public bool IsReverseDegraded(LinkRecord link) =>
            _reverse.Find(link.To, link.From) && Degraded.IsRaised(_reverse[LinkField.Alarms]);

        public double Dbm(LinkRecord link, int marginMdb) => DiagnosisContext.Db(marginMdb) + _context.Links.SensitivityDbm(link.To);

        public void OnSample(LinkRecord link, int rssiDbm)
        {
            int seenMdb = (rssiDbm - _context.Links.SensitivityDbm(link.To)) * DiagnosisContext.MdbPerDb;
            int samples = link[LinkField.Samples] < LevelSpanSamples ? link[LinkField.Samples] + 1 : LevelSpanSamples;
            link[LinkField.ActiveS] = _context.ClockS;
            link.Blend(LinkField.Recent, seenMdb, samples < RecentSamples ? samples : RecentSamples);

            int learnt = link[LinkField.Learnt];
            if (learnt >= UsableSamples)
            {
                int dueMdb = link[LinkField.Baseline] + _site.DueShiftMdb;
                _site.AddSurprise(IsSuspect(link) ? 0 : seenMdb - _context.Scatter.Seen(dueMdb));

                // A young baseline may be too high by chance, so it is trusted a little less. So is a shift that few links support.
                dueMdb -= (_context.Limits.ScatterMdb * 8 / learnt) + (_site.IsKnown ? 0 : DailySwingMdb);
                Judge(link, Test.Next(link[LinkField.Sum], dueMdb, seenMdb, Degraded.IsRaised(link[LinkField.Alarms])));
            }

            // In rain the site's shift is too rough to learn by.
            if (samples > RecentSamples && (_site.IsFading || _site.IsFalling))
            {
                return;
            }

            link[LinkField.Samples] = samples;
            Learn(link, LinkField.Level, seenMdb, samples);
            if (learnt < FinalSamples && !IsSuspect(link))
            {
                Learn(link, LinkField.Baseline, seenMdb, link[LinkField.Learnt] = ++learnt);
                HasNews |= learnt == UsableSamples || learnt == FinalSamples;
            }
        }

        /// <summary>Takes a sign, other than an RSSI, that a link which the mesh has given up is much worse than it was.</summary>
        public void OnMiss(LinkRecord link)
        {
            if (link[LinkField.Learnt] >= UsableSamples && !_site.IsFading && !_site.IsFalling
                && link[LinkField.Baseline] + _site.ShiftMdb >= SoundMarginMdb)
            {
                Judge(link, Test.Add(link[LinkField.Sum], (Test.LimitMdb / MissesToProve) + 1));
            }
        }

        /// <summary>
        /// Takes an LQI that has not collapsed. Only one that is <paramref name="asUsual"/> counts towards clearing an alarm.
        /// </summary>
        public void OnSoundLqi(LinkRecord link, bool asUsual)
        {
            if (link[LinkField.Sum] > 0 && (asUsual || !Degraded.IsRaised(link[LinkField.Alarms])))
            {
                Judge(link, Test.Add(link[LinkField.Sum], -Test.LimitMdb));
            }
        }

        /// <summary>Takes up the alarm of a link whose baseline has just been read from flash.</summary>
        public void Resume(LinkRecord link)
        {
            link[LinkField.Alarms] = 0;
            Judge(link, 0);
        }

        /// <summary>Gives a link that was sampled lately its say in the site's level.</summary>
        public void Vote(LinkRecord link, Link measured)
        {
            if (link[LinkField.Samples] < RecentSamples || Degraded.IsRaised(link[LinkField.Alarms]))
            {
                return;
            }

            int actualMdb = _context.Scatter.Actual(link[LinkField.Recent]);
            if (link[LinkField.Learnt] >= UsableSamples)
            {
                _site.AddShift(actualMdb - link[LinkField.Baseline]);
            }

            if (measured.HasModel)
            {
                _site.AddOffset((int)((Dbm(link, actualMdb) - measured.ExpectedDbm) * DiagnosisContext.MdbPerDb));
            }
        }

        // A running mean of the actual level: each step corrects it by how far the sample is from what that level would show.
        private void Learn(LinkRecord link, LinkField field, int seenMdb, int samples)
        {
            Scatter scatter = _context.Scatter;
            int meanSeenMdb = scatter.Seen(link[field] + _site.ShiftMdb);
            link[field] = scatter.Actual(meanSeenMdb + ((seenMdb - meanSeenMdb) / samples)) - _site.ShiftMdb;
        }

        private void Judge(LinkRecord link, int sumMdb)
        {
            bool raised = Degraded.IsRaised(link[LinkField.Alarms]);

            // What adds up while the site's shift lags behind the weather proves nothing.
            int heldMdb = Test.LimitMdb * 2 / 3;
            link[LinkField.Sum] = sumMdb = !raised && sumMdb > heldMdb && _site.IsFalling ? heldMdb : sumMdb;
            Degraded.Judge(link, sumMdb == Test.LimitMdb && !raised && !IsReverseDegraded(link), sumMdb == 0 && raised);
            if (!Degraded.IsDue)
            {
                return;
            }

            link[LinkField.Sum] = Test.LimitMdb;
            JsonFields evidence = new JsonFields()
                .Number("baseline_dbm", Dbm(link, link[LinkField.Baseline]), 1)
                .Number("site_shift_db", DiagnosisContext.Db(_site.ShiftMdb), 1);
            Link measured = LinkTable.Find(link.From, link.To);
            if (measured != null)
            {
                evidence.Whole("rssi_last_dbm", measured.LastDbm);
            }

            int lqi = Neighbor.Lqi(link.From, link.To);
            evidence.Raw("lqi", lqi < 0 ? null : lqi.ToString())
                .Raw("usual_lqi", link[LinkField.UsualLqi] == 0 ? null : link[LinkField.UsualLqi].ToString());
            Degraded.Raise(
                Severity.Warning,
                " is much weaker than it was. Check both antennas, and look for a fallen tree or new growth between them.",
                evidence);
        }
    }
}
