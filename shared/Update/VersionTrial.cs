using Ceibo.Update.Loading;

namespace Ceibo.Update
{
    /// <summary>Judges a new version by what it has achieved since this start.</summary>
    internal sealed class VersionTrial
    {
        /// <summary>A version must have run this long, and had both the radio and the broker for the last <see cref="SteadyMs"/>.</summary>
        public const int ShortestMs = 3 * 60000;
        public const int SteadyMs = 60000;
        public const int DeadlineMs = 10 * 60000;

        private readonly long _startMs;
        private long _lastLackMs;

        public VersionTrial(long nowMs)
        {
            _startMs = _lastLackMs = nowMs;
        }

        /// <summary>
        /// The <see cref="FailureReason"/> for how the last start of a trial ended, or null when that was no fault of its own.
        /// </summary>
        public static string Blame(string restartReason)
        {
            const string Thrown = "exception:";
            return restartReason == null ? null
                : restartReason == "stalled" ? FailureReason.Hung
                : restartReason.StartsWith(Thrown) ? FailureReason.Crashed + restartReason.Substring(Thrown.Length)
                : null;
        }

        /// <summary>Call it every second or so. A version that lacks nothing at the deadline gets its time to prove steady.</summary>
        public TrialVerdict Observe(bool lacksSomething, long nowMs)
        {
            if (lacksSomething)
            {
                _lastLackMs = nowMs;
                return nowMs - _startMs >= DeadlineMs ? TrialVerdict.Failed : TrialVerdict.Undecided;
            }

            return nowMs - _startMs >= ShortestMs && nowMs - _lastLackMs >= SteadyMs ? TrialVerdict.Passed : TrialVerdict.Undecided;
        }
    }
}
