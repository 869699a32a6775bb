namespace Ceibo.XBee
{
    /// <summary>The addresses, clusters and codes of Zigbee and of Digi's profile.</summary>
    internal static class Zigbee
    {
        public const long UnknownAddress64 = -1;
        public const long BroadcastAddress64 = 0xFFFF;
        public const int CoordinatorAddress16 = 0x0000;

        /// <summary>Higher 16-bit values are broadcasts or mean "unknown", and never name a node.</summary>
        public const int HighestAddress16 = 0xFFF7;
        public const int AllRoutersAddress16 = 0xFFFC;
        public const int UnknownAddress16 = 0xFFFE;

        public const int DigiEndpoint = 0xE8;
        public const int DigiProfile = 0xC105;
        public const int DataCluster = 0x0011;
        public const int LoopbackCluster = 0x0012;
        public const int IoSampleCluster = 0x0092;
        public const int OneWireCluster = 0x0094;
        public const int IdentificationCluster = 0x0095;

        public const int ZdoEndpoint = 0;
        public const int ZdoProfile = 0;
        public const int AddressRequest = 0x0001;
        public const int DeviceAnnounce = 0x0013;
        public const int NeighborRequest = 0x0031;
        public const int LeaveRequest = 0x0034;
        public const int PermitJoinRequest = 0x0036;
        public const int AddressResponse = 0x8001;
        public const int NeighborResponse = 0x8031;
        public const int RoutingResponse = 0x8032;
        public const int LeaveResponse = 0x8034;

        /// <summary>Success, in AT responses, transmit statuses and ZDO responses alike.</summary>
        public const int Ok = 0;
        public const int RemoteUnreachable = 4;

        /// <summary>An option of a remote command: its value takes effect without waiting for AC.</summary>
        public const int ApplyChanges = 0x02;

        /// <summary>A transmit option: each attempt allows for the time that a parent may hold the packet.</summary>
        public const int ExtendedTimeout = 0x40;

        public const int ReceivedBroadcast = 0x02;
        public const int ReceivedFromEndDevice = 0x40;

        public const int ModemReset = 0x00;
        public const int ModemWatchdogReset = 0x01;
        public const int ModemLeftNetwork = 0x03;
        public const int ModemCoordinatorStarted = 0x06;

        /// <summary>The NJ value that never closes the join window.</summary>
        public const int AlwaysJoinable = 0xFF;

        /// <summary>The bit of C8 that puts an XBee 3's LQI on the older radios' scale.</summary>
        public const int OlderLqiScale = 0x10;

        /// <summary>The D0 value that makes pin 0 the commissioning button.</summary>
        public const int CommissioningButton = 1;

        public static bool NamesNode(long address64) => address64 != UnknownAddress64 && address64 != BroadcastAddress64 && address64 != 0;
    }
}
