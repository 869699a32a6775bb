namespace Ceibo.Config
{
    /// <summary>How often the gateway asks the mesh about itself. Large meshes stretch these to spare airtime.</summary>
    internal sealed class MonitorConfig
    {
        public int ProbeIntervalS = 120;
        public int NeighborIntervalS = 1800;
        public int DiscoverIntervalS = 21600;
    }
}
