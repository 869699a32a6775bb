using Ceibo.Json;

namespace Ceibo.Config
{
    /// <summary>How often the gateway asks the mesh about itself. Large meshes stretch these to spare airtime.</summary>
    internal sealed class MonitorConfig
    {
        public int ProbeIntervalS = 120;
        public int NeighborIntervalS = 1800;
        public int DiscoverIntervalS = 21600;

        private const int DayS = 86400;

        public void Read(JsonSection section)
        {
            section.Allow("probe_interval_s", "neighbor_interval_s", "discover_interval_s");
            ProbeIntervalS = section.Whole("probe_interval_s", ProbeIntervalS, 1, DayS);
            NeighborIntervalS = section.Whole("neighbor_interval_s", NeighborIntervalS, 5, 7 * DayS);
            DiscoverIntervalS = section.Whole("discover_interval_s", DiscoverIntervalS, 30, 7 * DayS);
        }
    }
}
