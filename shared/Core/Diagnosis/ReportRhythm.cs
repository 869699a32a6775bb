namespace Ceibo.Diagnosis
{
    /// <summary>Learns how often a sleeping node reports, from gaps that repeat. One that reports only on events has no interval.</summary>
    internal sealed class ReportRhythm
    {
        private const int GapsToAgree = 3;

        /// <summary>0 while unknown.</summary>
        public int IntervalS;

        /// <summary>Reports since the last that held a supply voltage.</summary>
        public int SinceSupply;

        private int _gapS;
        private int _agreeing;

        public void Add(int gapS)
        {
            SinceSupply++;
            int differenceS = gapS > _gapS ? gapS - _gapS : _gapS - gapS;
            _agreeing = differenceS <= 1 + (gapS / 4) ? _agreeing + 1 : 1;
            _gapS = gapS;

            // A busy motion sensor has a rhythm too, so a quicker one has to outlast several of the known intervals.
            if (_agreeing >= GapsToAgree && (long)_agreeing * gapS >= (long)GapsToAgree * IntervalS)
            {
                IntervalS = gapS;
            }
        }
    }
}
