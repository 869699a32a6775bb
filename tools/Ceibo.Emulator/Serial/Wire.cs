namespace Ceibo.Emulator;

// The emulator names the protocol's numbers for itself, so that a slip in the gateway's codec cannot hide behind the same slip here.

internal static class Wire
{
    public const int UnknownAddress16 = 0xFFFE;
    public const int FailedAddress16 = 0xFFFD;
    public const ulong BroadcastAddress64 = 0xFFFF;
    public const int DigiProfile = 0xC105;
    public const int DigiEndpoint = 0xE8;
    public const int MaxPlainBytes = 84;
    public const int MaxEncryptedBytes = 66;
    public const int MaxFragmentedBytes = 255;
    public const int MaxParentBufferMs = 30_000;

    // The longest 802.15.4 frame, with its preamble and length byte.
    private const int MaxAirBytes = 133;

    /// <summary>Whether SC, whose bit 0 is channel 11, includes a channel.</summary>
    public static bool ScansChannel(RadioSettings settings, int channel) => (settings["SC"] & (1 << (channel - 11))) != 0;

    /// <summary>What a frame takes on the air besides its payload.</summary>
    public static int HeaderBytes(World world) => MaxAirBytes - world.Coordinator.UnfragmentedBytes;
}

internal static class ApiFrame
{
    public const int At = 0x08;
    public const int QueuedAt = 0x09;
    public const int Transmit = 0x10;
    public const int ExplicitTransmit = 0x11;
    public const int RemoteAt = 0x17;
    public const int SourceRoute = 0x21;
    public const int AtResponse = 0x88;
    public const int Modem = 0x8A;
    public const int TransmitStatus = 0x8B;
    public const int Data = 0x90;
    public const int ExplicitData = 0x91;
    public const int IoSample = 0x92;
    public const int Identification = 0x95;
    public const int RemoteAtResponse = 0x97;
    public const int RouteRecord = 0xA1;
}

internal static class Cluster
{
    public const int Data = 0x0011;
    public const int Loopback = 0x0012;
    public const int IoSample = 0x0092;
    public const int Identification = 0x0095;
    public const int IeeeAddress = 0x0001;
    public const int DeviceAnnounce = 0x0013;
    public const int Neighbours = 0x0031;
    public const int Routes = 0x0032;
    public const int Leave = 0x0034;
    public const int PermitJoining = 0x0036;
    public const int ResponseBit = 0x8000;
}

internal static class Delivery
{
    public const int Ok = 0x00;
    public const int NoMacAck = 0x01;
    public const int ChannelBusy = 0x02;
    public const int NoNetworkAck = 0x21;
    public const int NotJoined = 0x22;
    public const int AddressUnknown = 0x24;
    public const int NoRoute = 0x25;
    public const int NoResources = 0x32;
    public const int TooLarge = 0x74;
    public const int ChildNeverPolled = 0x75;
}

internal static class ModemStatus
{
    public const int HardwareReset = 0x00;
    public const int WatchdogReset = 0x01;
    public const int Joined = 0x02;
    public const int Left = 0x03;
    public const int CoordinatorStarted = 0x06;
    public const int KeyUpdated = 0x07;
    public const int JoinWindowOpened = 0x43;
    public const int JoinWindowClosed = 0x44;
}
