namespace Ceibo.Diagnosis
{
    /// <summary>
    /// Page's cumulative sum for a drop in a link's margin, in thousandths of a decibel. The caller keeps each link's sum.
    /// </summary>
    internal sealed class DropTest
    {
        // The log-likelihood ratio at which a drop counts as proven: one false alarm in some ten million samples.
        private const int Proof = 17;

        /// <summary>A sum that reaches this proves the drop, and one that then falls to zero proves the recovery.</summary>
        public readonly int LimitMdb;

        private readonly Scatter _scatter;
        private readonly int _dropMdb;

        public DropTest(Scatter scatter, int sigmaMdb, int dropDb)
        {
            _scatter = scatter;
            _dropMdb = dropDb * 1000;
            int limitMdb = sigmaMdb * sigmaMdb / _dropMdb * Proof;
            LimitMdb = limitMdb < _dropMdb ? _dropMdb : limitMdb;
        }

        /// <summary>The sum after a sample, on a link that should now have the actual margin <paramref name="dueMdb"/>.</summary>
        public int Next(int sumMdb, int dueMdb, int sampleMdb, bool raised)
        {
            int healthyMdb = _scatter.Seen(dueMdb);
            int allowanceMdb = (healthyMdb - _scatter.Seen(dueMdb - _dropMdb)) / 2;

            // Near the sensitivity a drop hardly shows, and a smaller allowance would turn errors of the baseline into alarms.
            int leastMdb = _dropMdb * 3 / 10;
            allowanceMdb = allowanceMdb < leastMdb ? leastMdb : allowanceMdb;

            // To clear, a link must come back further than it had to fall.
            return Add(sumMdb, healthyMdb - (raised ? allowanceMdb * 3 / 5 : allowanceMdb) - sampleMdb);
        }

        /// <summary>No single reading, which may have been another node's packet, moves the sum by much over a third of the way.</summary>
        public int Add(int sumMdb, int stepMdb)
        {
            int mostMdb = LimitMdb * 2 / 5;
            sumMdb += stepMdb > mostMdb ? mostMdb : stepMdb < -mostMdb ? -mostMdb : stepMdb;
            return sumMdb < 0 ? 0 : sumMdb > LimitMdb ? LimitMdb : sumMdb;
        }
    }
}
