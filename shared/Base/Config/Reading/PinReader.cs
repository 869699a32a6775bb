using Ceibo.Json;

namespace Ceibo.Config
{
    /// <summary>Reads <c>pins</c>, and refuses a GPIO that would not work or would stop an ESP32 from starting.</summary>
    internal sealed class PinReader
    {
        private const int LastGpio = 39;
        private const int FirstInputOnlyGpio = 34;

        private readonly JsonSection _section;
        private readonly string _ethernet;
        private readonly string[] _keyOnGpio = new string[LastGpio + 1];

        private PinReader(JsonSection section, string ethernet)
        {
            _section = section;
            _ethernet = ethernet;
        }

        public static void Read(JsonSection section, PinConfig pins)
        {
            section.Allow("radio_rx", "radio_tx", "radio_reset", "button", "led", "watchdog", "ethernet");
            if (section.Has("ethernet"))
            {
                string[] targets = EthernetPins.Targets();
                int choice = section.Choice("ethernet", targets);
                pins.Ethernet = choice < 0 ? null : targets[choice];
            }

            var reader = new PinReader(section, pins.Ethernet);
            pins.RadioRx = reader.Claim("radio_rx", pins.RadioRx, 0);
            pins.RadioTx = reader.Claim("radio_tx", pins.RadioTx, 0);
            pins.RadioReset = reader.Claim("radio_reset", pins.RadioReset, PinConfig.NotWired);
            pins.Button = reader.Claim("button", pins.Button, PinConfig.NotWired);
            pins.Led = reader.Claim("led", pins.Led, PinConfig.NotWired);
            pins.Watchdog = reader.Claim("watchdog", pins.Watchdog, PinConfig.NotWired);
        }

        private static string Objection(string key, int gpio)
        {
            // Development boards carry their own button on 0 and their own LED on 2 or 5.
            bool isOnBoard = key == "button" ? gpio == 0 : key == "led" && (gpio == 2 || gpio == 5);
            bool isStrapping = gpio == 0 || gpio == 2 || gpio == 5 || gpio == 12 || gpio == 15;
            return gpio == 20 || gpio == 24 || (gpio >= 28 && gpio <= 31) ? "does not exist"
                : gpio >= 6 && gpio <= 11 ? "belongs to the flash"
                : gpio == 16 || gpio == 17 ? "belongs to the PSRAM"
                : gpio == 1 || gpio == 3 ? "belongs to the USB console"
                : isStrapping && !isOnBoard ? "is a strapping pin"
                : gpio >= FirstInputOnlyGpio && key != "radio_rx" ? "is an input without a pull-up"
                : null;
        }

        private int Claim(string key, int fallback, int lowest)
        {
            int gpio = _section.Whole(key, fallback, lowest, LastGpio);
            if (gpio == PinConfig.NotWired)
            {
                return gpio;
            }

            string objection = _keyOnGpio[gpio] != null ? "is taken by pins." + _keyOnGpio[gpio]
                : _ethernet != null && EthernetPins.IsTaken(_ethernet, gpio) ? "belongs to the Ethernet port of " + _ethernet
                : Objection(key, gpio);
            if (objection != null)
            {
                string usable = _ethernet == null
                    ? "4, 13, 14, 18, 19, 21 to 23, 25 to 27, 32 and 33"
                    : "4, 13, 14, 32 and 33, or for radio_rx 34 to 39";
                _section.Refuse(key, "is GPIO " + gpio.ToString() + ", which " + objection + ". Use a free one of " + usable + ".");
            }

            _keyOnGpio[gpio] = key;
            return gpio;
        }
    }
}
