namespace Ceibo.XBee
{
    /// <summary>Numbered as node records and neighbour tables number them.</summary>
    internal enum NodeRole
    {
        Coordinator,
        Router,
        EndDevice,
        Unknown,
    }
}
