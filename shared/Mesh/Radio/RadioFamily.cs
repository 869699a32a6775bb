namespace Ceibo.Radio
{
    /// <summary>What differs between the generations of XBee Zigbee radios.</summary>
    internal sealed class RadioFamily
    {
        public static RadioFamily S2;
        public static RadioFamily S2C;
        public static RadioFamily XBee3;

        public readonly string Name;

        /// <summary>The ADC's full scale as the radio leaves the factory.</summary>
        public readonly int AdcFullScaleMv;

        private readonly int _sensitivityDbm;
        private readonly int _proSensitivityDbm;
        private readonly int _maxRelays;

        private RadioFamily(string name, int adcFullScaleMv, int sensitivityDbm, int proSensitivityDbm, int maxRelays)
        {
            Name = name;
            AdcFullScaleMv = adcFullScaleMv;
            _sensitivityDbm = sensitivityDbm;
            _proSensitivityDbm = proSensitivityDbm;
            _maxRelays = maxRelays;
        }

        public static void FillTables()
        {
            S2 = new RadioFamily("s2", 1200, -96, -102, 10);
            S2C = new RadioFamily("s2c", 1200, -102, -101, 11);
            XBee3 = new RadioFamily("xbee3", 1250, -103, -103, 30);
        }

        /// <summary>By the high byte of HV, which names the module; null for one that is not known.</summary>
        public static RadioFamily OfHardware(int hardware)
        {
            return (hardware >> 8) switch
            {
                0x19 or 0x1A or 0x1E => S2,
                0x21 or 0x22 or 0x2D or 0x2E or 0x30 or (>= 0x32 and <= 0x35) or 0x53 => S2C,
                0x41 or 0x42 or 0x43 => XBee3,
                _ => null,
            };
        }

        /// <summary>By the first digit of VR; null for firmware that is not Zigbee on any of them.</summary>
        public static RadioFamily OfFirmware(int firmware)
        {
            return (firmware >> 12) switch
            {
                1 => XBee3,
                2 => S2,
                4 or 7 => S2C,
                _ => null,
            };
        }

        public int SensitivityDbm(int hardware)
        {
            bool pro = (hardware >> 8) is 0x1A or 0x1E or 0x21 or 0x2D or 0x30 or 0x32 or 0x34;
            return pro ? _proSensitivityDbm : _sensitivityDbm;
        }

        /// <summary>The relays that a source route may hold. S2C firmware from 4x58 on takes more.</summary>
        public int MaxRelays(int firmware) => this == S2C && (firmware & 0xFF) >= 0x58 ? 25 : _maxRelays;

        /// <summary>Series 2 reports its supply in ADC steps, and later radios in millivolts.</summary>
        public int SupplyMv(int raw) => this == S2 ? ((raw * 1200) + 512) / 1024 : raw;
    }
}
