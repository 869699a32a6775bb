namespace Ceibo.Topology
{
    /// <summary>An address that was taken out of the table.</summary>
    internal sealed class RemovedNode
    {
        public readonly long Address;

        /// <summary>Whether the broker has acknowledged the clearing of all its topics.</summary>
        public bool IsCleared;

        public RemovedNode(long address, bool isCleared)
        {
            Address = address;
            IsCleared = isCleared;
        }
    }
}
