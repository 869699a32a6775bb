using Ceibo.Json;
using Ceibo.Monitoring;
using Ceibo.Network;
using Ceibo.Topology;

namespace Ceibo.Diagnosis
{
    /// <summary>
    /// Keeps monitoring under 3% of the air, counted as if the whole mesh shared one channel. It is a token bucket of bytes: all
    /// monitoring is charged, and routine probes wait while it is empty. A radio tells nothing of its retries, so they are estimated.
    /// </summary>
    internal sealed class AirtimeBudget
    {
        // The channel carries 31,250 bytes a second. This is 2.8% of it, which leaves room for the estimate's error.
        private const int ChannelBytesPerS = 31250;
        private const int BytesPerS = ChannelBytesPerS * 28 / 1000;

        // Routing is the radios' own doing. However much it takes in a very large or busy mesh, questions keep 1%.
        private const int LeastBytesPerS = ChannelBytesPerS / 100;
        private const int MeanS = 120;

        // Five minutes' worth may be saved up, and as much again may be overdrawn for what should not wait.
        private const int BucketBytes = 300 * BytesPerS;

        // A mesh this small stays far below the budget, unless its config asks for probes every few seconds.
        private const int UnlimitedNodes = 10;

        // An encrypted frame with a short payload and its acknowledgement; and a broadcast as one router repeats it three times.
        private const int HopBytes = 84;
        private const int BroadcastBytes = 3 * 73;
        private const int ManyToOneGapS = 60;

        // A question and its answer, each acknowledged from end to end. A failure is three attempts, each retried at the last hop.
        private const int FramesPerQuestion = 4;
        private const int Attempts = 3;
        private const int RetriesOfHop = 3;
        private const int UnknownHops = 4;

        // A visit asks for about two settings and then the table, whose pages are long enough to count as a frame more.
        private const int QuestionsPerVisit = 2;
        private const int RowsPerPage = 3;

        // What retries add to each frame, in percent.
        private const int SteadyRetries = 12;
        private const int SlowFadingRetries = 20;
        private const int RainRetries = 170;

        private readonly DiagnosisContext _context;
        private readonly SiteLevel _site;
        private readonly MeshLearner _learner;
        private int _bytes = BucketBytes;
        private int _meanLeftPerS = BytesPerS;
        private int _recordedHops;
        private int _refilledS;
        private int _turnsDeferred;

        public AirtimeBudget(DiagnosisContext context, SiteLevel site, MeshLearner learner)
        {
            _context = context;
            _site = site;
            _learner = learner;
        }

        public bool AllowsUrgent => _bytes > -BucketBytes || _context.Nodes.Count <= UnlimitedNodes;

        /// <summary>Whether the next router may have its turn. A refusal is counted.</summary>
        public bool AllowsRoutine()
        {
            bool allows = _bytes > 0 || _context.Nodes.Count <= UnlimitedNodes;
            _turnsDeferred += allows ? 0 : 1;
            return allows;
        }

        /// <summary>Adds the time that has passed, less the many-to-one broadcasts and the route records that it held.</summary>
        public void Refill()
        {
            int elapsedS = _context.ClockS - _refilledS;
            int hops = _learner.RecordedHops - _recordedHops;
            _refilledS = _context.ClockS;
            _recordedHops += hops;
            long left = ((long)elapsedS * (BytesPerS - (_context.Nodes.Online * BroadcastBytes / ManyToOneGapS))) - FrameBytes(hops);

            // Route records come in bursts, so the least share applies to their mean.
            _meanLeftPerS += elapsedS == 0 ? 0 : (int)((left - ((long)_meanLeftPerS * elapsedS)) / (elapsedS + MeanS));
            Add(_meanLeftPerS < LeastBytesPerS ? (long)LeastBytesPerS * elapsedS : left);
        }

        public void OnProbe(Probe probe, bool answered, bool prompt)
        {
            int hops = probe.Route == null ? UnknownHops : probe.Route.Length + 1;
            int failedAttempts = !answered ? Attempts : prompt ? 0 : 1;

            // Without a route, each attempt makes every router repeat a search.
            int searches = probe.Route != null ? 0 : answered ? 1 : Attempts;
            Add(-FrameBytes((answered ? hops * FramesPerQuestion : 0) + (failedAttempts * (hops + RetriesOfHop)))
                - ((long)searches * _context.Nodes.Online * BroadcastBytes));
        }

        public void OnTable(Node node, long nowMs)
        {
            int hops = node == _context.Nodes.Coordinator ? 0 : node.Route == null ? UnknownHops : node.Route.Length + 1;
            int pages = node.Neighbors == null ? 1 : (node.Neighbors.Length + RowsPerPage - 1) / RowsPerPage;
            Add(-FrameBytes(hops * ((QuestionsPerVisit * FramesPerQuestion) + (pages * (FramesPerQuestion + 1)))));
        }

        public void Describe(JsonFields counters) => counters.Whole("probes_deferred", _turnsDeferred);

        private long FrameBytes(int hops) =>
            (long)hops * HopBytes * (100 + (_site.IsFading ? RainRetries : _context.Fading.IsSlow ? SlowFadingRetries : SteadyRetries))
            / 100;

        // A deeper debt than this is let go, so that probing does not stop for hours after many routers have failed.
        private void Add(long bytes)
        {
            bytes += _bytes;
            _bytes = bytes > BucketBytes ? BucketBytes : bytes < -2 * BucketBytes ? -2 * BucketBytes : (int)bytes;
        }
    }
}
