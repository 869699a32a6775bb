using System;

namespace Ceibo.Sensors
{
    /// <summary>What a sample did to a node's rules.</summary>
    [Flags]
    internal enum RuleOutcome
    {
        None = 0,
        Raised = 1,

        /// <summary>A timer now runs, to raise an alarm or to clear one.</summary>
        Waiting = 2,
    }
}
