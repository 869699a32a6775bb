using Ceibo.Portable.Tests.Json;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#else
using Microsoft.VisualStudio.TestTools.UnitTesting;
#endif

namespace Ceibo.Portable.Tests.Config
{
    [TestClass]
    public class EthernetPinTests
    {
        private const string Radio = "'radio_rx':36,'radio_tx':4,'radio_reset':13,";

        [TestMethod]
        public void A_pin_of_the_Ethernet_port_is_refused_even_as_a_default()
        {
            AssertRefused("'ethernet':'ESP32_OLIMEX'", "pins.radio_rx is GPIO 26, which belongs to the Ethernet port of ESP32_OLIMEX.");
            AssertRefused(Radio + "'ethernet':'ESP32_OLIMEX'", "pins.watchdog is GPIO 23");
            AssertRefused(Radio + "'ethernet':'ESP32_WT32_ETH01','watchdog':14,'button':0", "pins.button is GPIO 0");
            AssertRefused(Radio + "'ethernet':'ESP32_LILYGO','watchdog':14,'led':5", "pins.led is GPIO 5");
            AssertRefused("'ethernet':'OLIMEX_POE'", "pins.ethernet cannot be");
        }

        [TestMethod]
        public void Each_target_leaves_the_pins_that_only_others_take()
        {
            Assert.AreEqual(0, TestConfig.With("'pins':{" + Radio + "'ethernet':'ESP32_OLIMEX','watchdog':14,'button':0}").Pins.Button);
            Assert.AreEqual("ESP32_WESP32", TestConfig.With("'pins':{" + Radio + "'ethernet':'esp32_wesp32'}").Pins.Ethernet);
        }

        private static void AssertRefused(string pins, string part)
        {
            JsonInput.AssertRefused(part, () => TestConfig.With("'pins':{" + pins + "}"));
        }
    }
}
