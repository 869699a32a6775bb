namespace Ceibo.Sensors
{
    internal enum RulePhase
    {
        /// <summary>Met, but not yet for the rule's <c>hold_s</c>.</summary>
        Holding,
        Raised,

        /// <summary>Raised, but unmet for less than the rule's <c>clear_after_s</c>.</summary>
        Clearing,

        /// <summary>Raised before a restart, and neither confirmed nor ended by a reading since.</summary>
        Inherited,
    }
}
