namespace Ceibo.XBee
{
    /// <summary>One row of a neighbour table.</summary>
    internal sealed class NeighborRow
    {
        public const int Child = 1;
        public const int FormerChild = 4;

        public readonly long ExtendedPan;
        public readonly long Address64;
        public readonly int Address16;
        public readonly NodeRole Role;
        public readonly int ReceiverOnWhenIdle;
        public readonly int Relationship;
        public readonly int PermitJoin;

        /// <summary>Not a hop count: real routers report 15.</summary>
        public readonly int Depth;

        /// <summary>How well the table's owner hears this neighbour.</summary>
        public readonly int Lqi;

        public NeighborRow(byte[] data, int at)
        {
            ExtendedPan = Bytes.Little64(data, at);
            Address64 = Bytes.Little64(data, at + 8);
            Address16 = Bytes.Little16(data, at + 16);
            int flags = data[at + 18];
            Role = (NodeRole)(flags & 0x03);
            ReceiverOnWhenIdle = (flags >> 2) & 0x03;
            Relationship = (flags >> 4) & 0x07;
            PermitJoin = data[at + 19] & 0x03;
            Depth = data[at + 20];
            Lqi = data[at + 21];
        }
    }
}
