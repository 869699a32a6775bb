namespace Ceibo.Storage
{
    /// <summary>What reading a <see cref="SlotFile"/> has found, from the best to the worst.</summary>
    internal enum SlotState
    {
        /// <summary>Each slot is whole or absent, so the answer is the latest value, or there never was one.</summary>
        Sound,

        /// <summary>A slot fails its checksum, so the answer may be stale. That slot may be replaced.</summary>
        Damaged,

        /// <summary>A slot exists, but the flash would not give its bytes. Nothing is written until it does.</summary>
        Unreadable,

        /// <summary>The value is whole but has another version, as after going back to an older release. It is left as it is.</summary>
        OtherVersion,
    }
}
