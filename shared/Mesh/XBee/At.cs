namespace Ceibo.XBee
{
    /// <summary>AT commands as their two letters packed into a number, which is how frames carry them.</summary>
    internal static class At
    {
        public const int AdcReference = ('A' << 8) | 'V';
        public const int ApiMode = ('A' << 8) | 'P';
        public const int ApiOptions = ('A' << 8) | 'O';
        public const int Apply = ('A' << 8) | 'C';
        public const int Association = ('A' << 8) | 'I';
        public const int Compatibility = ('C' << 8) | '8';
        public const int CoordinatorEnable = ('C' << 8) | 'E';
        public const int DeviceOptions = ('D' << 8) | 'O';
        public const int Discover = ('N' << 8) | 'D';
        public const int DiscoverTime = ('N' << 8) | 'T';
        public const int Encryption = ('E' << 8) | 'E';
        public const int Firmware = ('V' << 8) | 'R';
        public const int Hardware = ('H' << 8) | 'V';
        public const int JoinTime = ('N' << 8) | 'J';
        public const int ManyToOneTime = ('A' << 8) | 'R';
        public const int NetworkAddress = ('M' << 8) | 'Y';
        public const int Pin0 = ('D' << 8) | '0';
        public const int Rssi = ('D' << 8) | 'B';
        public const int Sample = ('I' << 8) | 'S';
        public const int SerialHigh = ('S' << 8) | 'H';
        public const int SerialLow = ('S' << 8) | 'L';
        public const int SleepMode = ('S' << 8) | 'M';
        public const int Supply = ('%' << 8) | 'V';
        public const int Write = ('W' << 8) | 'R';

        public static string Name(int command) => new string(new[] { (char)(command >> 8), (char)(command & 0xFF) });
    }
}
