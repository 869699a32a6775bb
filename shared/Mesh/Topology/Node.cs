using Ceibo.Config;
using Ceibo.Json;
using Ceibo.Propagation;
using Ceibo.Radio;
using Ceibo.XBee;

namespace Ceibo.Topology
{
    /// <summary>
    /// One radio of the mesh, known by its 64-bit address. Every field costs a heap cell for each
    /// node, so yes-or-no facts share <see cref="Flags"/>.
    /// </summary>
    internal sealed class Node
    {
        public const long Never = -1;

        public readonly long Address;

        /// <summary>The address as topics write it.</summary>
        public readonly string Hex;

        /// <summary>
        /// Its place in the <see cref="NodeTable"/>, which never changes. A later node may take the place of a removed one.
        /// </summary>
        public readonly int Index;

        /// <summary>Null for a node that is not in the config.</summary>
        public NodeConfig Config;

        /// <summary>The radio's own NI setting as a JSON string, or null.</summary>
        public string RadioNameJson;
        public NodeRole Role = NodeRole.Unknown;
        public NodeFlags Flags;
        public int Address16 = Zigbee.UnknownAddress16;

        /// <summary>The router that an end device hangs on, or null.</summary>
        public Node Parent;

        /// <summary>
        /// The 16-bit addresses of the relays, the one beside this node first; empty when direct and null
        /// when unknown. The array is replaced, never changed.
        /// </summary>
        public ushort[] Route;
        public long LastSeenMs = Never;

        /// <summary>When an earlier boot last heard it, in Unix milliseconds; 0 when that is not known.</summary>
        public long EarlierSeenUnixMs;

        /// <summary>The time between its reports as last worked out, perhaps by an earlier boot; 0 when that is not known.</summary>
        public int RememberedIntervalS;

        /// <summary>Its own family once it has told it, and the coordinator's until then.</summary>
        public RadioFamily Family;
        public int AdcFullScaleMv;

        /// <summary>0 while unknown.</summary>
        public int SupplyMv;

        /// <summary>The time between its reports, as its own settings give it; 0 until those have been read.</summary>
        public int ReportIntervalS;

        /// <summary>The members that a pending or failed settings request adds to its info, or null.</summary>
        public string SettingsJson;

        /// <summary>A hash of its last sample or serial data, and when that came, by which a resent copy is known.</summary>
        public long PacketHash;
        public long PacketMs;

        /// <summary>The nodes that this one hears, packed as <see cref="Neighbor"/> describes.</summary>
        public int[] Neighbors;

        /// <summary>The first of the links into this node that have an RSSI.</summary>
        public Link FirstLink;

        /// <summary>What the sensor rules and the health monitors keep for this node.</summary>
        public object Sensors;
        public object Health;

        public Node(long address, int index, NodeConfig config)
        {
            Address = address;
            Hex = Json.Hex.Of64(address);
            Index = index;
            Config = config;
        }

        /// <summary>For sentences: the config's name, else the address.</summary>
        public string Name => Config?.Name ?? Hex;

        /// <summary>The config's name, else the radio's own, as a JSON string; or null.</summary>
        public string NameJson => Config?.Name == null ? RadioNameJson : JsonText.Quote(Config.Name);

        public GeoPoint Position => Config?.Position;

        /// <summary>A node that may be asleep is judged by its reports and is asked only just after one.</summary>
        public bool MaySleep => Role == NodeRole.EndDevice || (Role == NodeRole.Unknown && Config != null && Config.ReportIntervalS > 0);

        public bool Has(NodeFlags flags) => (Flags & flags) != 0;

        public void Set(NodeFlags flags, bool on) => Flags = on ? Flags | flags : Flags & ~flags;
    }
}
