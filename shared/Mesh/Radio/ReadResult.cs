namespace Ceibo.Radio
{
    /// <summary>What one read of the serial line came to.</summary>
    internal enum ReadResult
    {
        /// <summary>Every byte that has arrived has been read.</summary>
        Drained,

        /// <summary>There is a new frame, and more may follow.</summary>
        Frame,

        /// <summary>The bytes made no frame for the caller, but more may follow.</summary>
        Partial,
    }
}
