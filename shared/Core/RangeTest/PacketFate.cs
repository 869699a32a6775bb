namespace Ceibo.RangeTest
{
    internal enum PacketFate
    {
        Received,

        /// <summary>The coordinator reported that it could not deliver the packet.</summary>
        TxError,

        /// <summary>No intact echo came in time, and the coordinator reported no failure.</summary>
        Lost,
    }
}
