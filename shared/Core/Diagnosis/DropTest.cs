namespace Ceibo.Diagnosis
{
    /// <summary>
    /// Page's cumulative sum for a drop in a link's margin. The caller keeps each link's sum, as a share of <see cref="Full"/>,
    /// so that a sample weighs less in wind than in still air. Levels are in thousandths of a decibel.
    /// </summary>
    internal sealed class DropTest
    {
        /// <summary>A sum that reaches this proves the drop, and one that then falls to zero proves the recovery.</summary>
        public const int Full = 10000;

        // The log-likelihood ratio at which a drop counts as proven: one false alarm in some ten million samples.
        private const int Proof = 17;

        private readonly Scatter _scatter;
        private readonly SlowFading _fading;
        private readonly int _dropMdb;

        public DropTest(Scatter scatter, SlowFading fading, int dropDb)
        {
            _scatter = scatter;
            _fading = fading;
            _dropMdb = dropDb * 1000;
        }

        /// <summary>The shortfall, summed over samples, that fills the sum.</summary>
        public int LimitMdb
        {
            get
            {
                int limitMdb = _fading.Variance * 10000 / _dropMdb * Proof;
                return limitMdb < _dropMdb ? _dropMdb : limitMdb;
            }
        }

        /// <summary>No single reading, which may have been another node's packet, moves the sum by much over a third of the way.</summary>
        public static int Add(int sum, int step)
        {
            const int Most = Full * 2 / 5;
            sum += step > Most ? Most : step < -Most ? -Most : step;
            return sum < 0 ? 0 : sum > Full ? Full : sum;
        }

        /// <summary>The sum after a sample, on a link that should now have the actual margin <paramref name="dueMdb"/>.</summary>
        public int Next(int sum, int dueMdb, int sampleMdb, bool raised)
        {
            int healthyMdb = _scatter.Seen(dueMdb);
            int allowanceMdb = (healthyMdb - _scatter.Seen(dueMdb - _dropMdb)) / 2;

            // Near the sensitivity a drop hardly shows, and a smaller allowance would turn errors of the baseline into alarms.
            int leastMdb = _dropMdb * 3 / 10;
            return Step(sum, healthyMdb - sampleMdb, allowanceMdb < leastMdb ? leastMdb : allowanceMdb, raised);
        }

        /// <summary>As <see cref="Next"/> for a series in which a lost packet counts too, as <paramref name="floorMdb"/>.</summary>
        public int NextWithFloor(int sum, int dueMdb, int sampleMdb, int floorMdb, bool raised)
        {
            // The nearer a link is to the floor, the less of a drop shows, and the less it can fall short by chance.
            int allowanceMdb = (dueMdb - floorMdb) / 3;
            int leastMdb = _dropMdb / 8;
            int mostMdb = _dropMdb * 9 / 20;
            return Step(
                sum, dueMdb - sampleMdb, allowanceMdb < leastMdb ? leastMdb : allowanceMdb > mostMdb ? mostMdb : allowanceMdb, raised);
        }

        private int Step(int sum, int shortMdb, int allowanceMdb, bool raised)
        {
            // To clear, a link must come back further than it had to fall.
            return Add(sum, (int)((long)(shortMdb - (raised ? allowanceMdb * 3 / 5 : allowanceMdb)) * Full / LimitMdb));
        }
    }
}
