namespace Ceibo.Sensors
{
    /// <summary>Where one rule stands on one node. A rule that is quiet has none.</summary>
    internal sealed class RuleState
    {
        public const long Accepted = long.MaxValue;

        public RulePhase Phase;

        /// <summary>When the hold or the wait to clear ends.</summary>
        public long DueMs;

        /// <summary>When to offer an alarm again that the full list has refused, or <see cref="Accepted"/>.</summary>
        public long RetryMs = Accepted;
    }
}
