namespace Ceibo.Config
{
    /// <summary>ESP32 GPIO numbers. The defaults avoid the PSRAM, flash and strapping pins.</summary>
    internal sealed class PinConfig
    {
        public const int NotWired = -1;

        /// <summary>The runtime target of a board with Ethernet, one of <see cref="EthernetPins.Targets"/>, or null.</summary>
        public string Ethernet;

        public int RadioRx = 26;
        public int RadioTx = 27;
        public int RadioReset = 25;
        public int Button = 32;
        public int Led = 33;
        public int Watchdog = 23;
    }
}
