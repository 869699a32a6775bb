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
        State = 4,
        All = Urgent | Readings | State,
    }
}
