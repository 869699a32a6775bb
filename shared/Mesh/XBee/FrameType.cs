namespace Ceibo.XBee
{
    /// <summary>The API frame types of XBee Zigbee firmware.</summary>
    internal static class FrameType
    {
        public const int Command = 0x08;
        public const int QueuedCommand = 0x09;
        public const int Transmit = 0x10;
        public const int ExplicitTransmit = 0x11;
        public const int RemoteCommand = 0x17;
        public const int SourceRoute = 0x21;
        public const int CommandResponse = 0x88;
        public const int ModemStatus = 0x8A;
        public const int TransmitStatus = 0x8B;
        public const int Data = 0x90;
        public const int ExplicitData = 0x91;
        public const int IoSample = 0x92;
        public const int OneWireSensor = 0x94;
        public const int Identification = 0x95;
        public const int RemoteResponse = 0x97;
        public const int UpdateStatus = 0xA0;
        public const int RouteRecord = 0xA1;
        public const int Authenticated = 0xA2;
        public const int ManyToOneHeard = 0xA3;
        public const int Registration = 0xA4;
        public const int JoinNotice = 0xA5;
    }
}
