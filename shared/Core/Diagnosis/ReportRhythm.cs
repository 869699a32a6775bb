namespace Ceibo.Diagnosis
{
    /// <summary>
    /// Learns how often a sleeping node wakes, from sleeps that repeat. A wake may bring any number of packets, so much shorter
    /// gaps between them are no sleeps. A node that reports only on events has no interval.
    /// </summary>
    internal sealed class ReportRhythm
    {
        private const int SleepsToAgree = 3;
        private const int LeastBlurS = 8;

        /// <summary>0 while unknown.</summary>
        public int IntervalS;

        /// <summary>Wakes since the last that told a supply voltage.</summary>
        public int SinceSupply;

        private int _sleepS;
        private int _awakeS;
        private int _agreeing;
        private int _agreeingS;

        /// <summary>
        /// Takes the time between two packets. Those less than <paramref name="blurS"/> apart may have been noticed as one.
        /// A rhythm counts once it has lasted <paramref name="leastSpanS"/>, so that the lines of one wake do not pass for one.
        /// </summary>
        public void Add(int gapS, int blurS, int leastSpanS)
        {
            int quickS = 2 * (blurS > LeastBlurS ? blurS : LeastBlurS);
            bool areQuick = gapS <= quickS && _sleepS <= quickS;
            if (!areQuick && gapS <= _sleepS * 3 / 5 && _awakeS + gapS <= _sleepS + (_sleepS / 4))
            {
                _awakeS += gapS;
                return;
            }

            int differenceS = gapS > _sleepS ? gapS - _sleepS : _sleepS - gapS;
            bool agrees = areQuick || differenceS <= 1 + (gapS / 4);
            int cycleS = agrees ? gapS + _awakeS : gapS;
            _agreeing = !agrees ? 1 : _agreeing < SleepsToAgree ? _agreeing + 1 : SleepsToAgree;
            _agreeingS = !agrees ? cycleS : _agreeingS < int.MaxValue / 2 ? _agreeingS + cycleS : _agreeingS;
            _sleepS = areQuick && _sleepS > gapS ? _sleepS : gapS;
            _awakeS = 0;
            SinceSupply += areQuick && (IntervalS == 0 || IntervalS > quickS) ? 0 : 1;

            // A busy motion sensor has a rhythm too, so a quicker one has to outlast several of the known intervals.
            if (_agreeing == SleepsToAgree && _agreeingS >= leastSpanS && _agreeingS >= (long)SleepsToAgree * IntervalS)
            {
                IntervalS = areQuick ? _sleepS : cycleS;
            }
        }
    }
}
