namespace Ceibo.Topology
{
    /// <summary><paramref name="link"/> already holds the new sample.</summary>
    internal delegate void LinkHandler(Link link, long nowMs);
}
