using Ceibo.Json;
using Ceibo.Propagation;

namespace Ceibo.Config
{
    internal sealed class NodeConfig
    {
        public long Address;

        /// <summary>Null when the config gives none.</summary>
        public string Name;
        public GeoPoint Position;

        /// <summary>How often a sleeping node reports; 0 lets the gateway learn it.</summary>
        public int ReportIntervalS;

        /// <summary>The ADC's full scale; 0 takes it from the radio's family.</summary>
        public int AdcFullScaleMv;

        /// <summary>Null for the config's common list. Nodes that are wired alike share one array.</summary>
        public SensorConfig[] Sensors;

        /// <summary>Null unless the ground is in the way of one of its links.</summary>
        public TerrainConfig Terrain;

        public string NameOrAddress => Name ?? Hex.Of64(Address);
    }
}
