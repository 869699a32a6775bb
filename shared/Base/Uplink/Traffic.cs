using System;

namespace Ceibo.Uplink
{
    /// <summary>What the <see cref="Publisher"/> may send besides responses and progress.</summary>
    [Flags]
    internal enum Traffic
    {
        None = 0,

        /// <summary>Alarms, range-test results and losses.</summary>
        Urgent = 1,
        Readings = 2,

        /// <summary>The gateway's own retained topics: its health and its active alarms.</summary>
        OwnState = 4,

        /// <summary>Those and every other retained topic.</summary>
        AllState = OwnState | 8,
        All = Urgent | Readings | AllState,
    }
}
