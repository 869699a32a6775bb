namespace Ceibo.Outbox
{
    /// <summary>Why events were given up. The numbers are stored.</summary>
    internal enum LossReason
    {
        /// <summary>They were the oldest when room ran out.</summary>
        Evicted = 0,

        /// <summary>They could not be read back.</summary>
        Damaged = 1,

        /// <summary>The flash would not take them, and memory was full or was lost in a restart.</summary>
        Refused = 2,
    }
}
