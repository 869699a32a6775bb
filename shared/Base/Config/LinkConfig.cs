namespace Ceibo.Config
{
    /// <summary>A measured distance between two nodes. It holds in both directions and overrides their coordinates.</summary>
    internal sealed class LinkConfig
    {
        public long From;
        public long To;
        public double DistanceM;
    }
}
