namespace Ceibo.Config
{
    /// <summary>
    /// The GPIOs that nanoFramework's Ethernet targets for the classic ESP32 take for their PHY, from their build settings.
    /// </summary>
    internal static class EthernetPins
    {
        private const string Wesp32 = "ESP32_WESP32";

        /// <summary>Made when asked for, so that a board on Wi-Fi keeps none of it.</summary>
        public static string[] Targets() => new[]
        {
            "ESP32_OLIMEX", "ESP32_OLIMEX_WROVER", "ESP32_WT32_ETH01", "ESP32_LILYGO", Wesp32, "ESP32_ETHERNET_KIT_1.2",
        };

        /// <summary>Leaves out 12, 16 and 17, which some targets take too and no config may use.</summary>
        public static bool IsTaken(string target, int gpio)
        {
            bool isData = gpio == 19 || gpio == 21 || gpio == 22 || (gpio >= 25 && gpio <= 27);
            bool isManagement = (gpio == 18 || gpio == 23) && target != Wesp32;
            bool isClock = gpio == 0 && target != "ESP32_OLIMEX" && target != "ESP32_LILYGO";
            bool isReset = gpio == 5 && (target == "ESP32_LILYGO" || target == "ESP32_ETHERNET_KIT_1.2");
            return isData || isManagement || isClock || isReset;
        }
    }
}
