namespace Ceibo.Network
{
    /// <summary>A sample or serial data whose sender is known only by its 16-bit address.</summary>
    internal sealed class HeldPacket
    {
        public int Address16;
        public int Cluster;

        /// <summary>The whole frame, in which the payload runs from <see cref="Offset"/> to the end.</summary>
        public byte[] Data;
        public int Offset;
        public long ArrivedMs;

        /// <summary>How many more times to ask who sent it, and from when.</summary>
        public int AsksLeft;
        public long AskAtMs;
    }
}
