namespace Ceibo.Topology
{
    /// <summary>The RSSI at which one node hears another. Links known only by their LQI need no such object.</summary>
    internal sealed class Link
    {
        // The mean is over all samples at first, and then fades so that it follows about this many.
        private const int MeanSamples = 16;

        // A message for every sample would be most of the uplink's traffic.
        private const int RefreshMs = 600000;

        public readonly Node From;
        public readonly Node To;

        /// <summary>The next link into <see cref="To"/>.</summary>
        public Link Next;

        /// <summary>Adjusted Lee at the link's distance; 0 when the distance is not known.</summary>
        public float ExpectedDbm;
        public float MeanDbm;
        public int LastDbm;
        public int Samples;
        public long SampledAtMs = Node.Never;

        public Link(Node from, Node to, float expectedDbm)
        {
            From = from;
            To = to;
            ExpectedDbm = expectedDbm;
        }

        public bool HasModel => ExpectedDbm != 0;

        /// <summary>As topics and alarms name the link.</summary>
        public string Subject => From.Hex + "/" + To.Hex;

        /// <summary>
        /// Returns whether the sample is news: one of the first, one that takes the mean past a whole dB, or the first for a while.
        /// </summary>
        public bool Add(int rssiDbm, long nowMs)
        {
            int wholeDbm = (int)MeanDbm;
            bool due = Samples < MeanSamples || nowMs / RefreshMs != SampledAtMs / RefreshMs;
            Samples++;
            MeanDbm += (rssiDbm - MeanDbm) / (Samples < MeanSamples ? Samples : MeanSamples);
            LastDbm = rssiDbm;
            SampledAtMs = nowMs;
            return due || (int)MeanDbm != wholeDbm;
        }
    }
}
