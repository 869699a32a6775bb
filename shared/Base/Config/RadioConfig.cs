using Ceibo.Json;

namespace Ceibo.Config
{
    internal sealed class RadioConfig
    {
        public int Baud = 115200;
        public int ApiMode = 2;

        /// <summary>The weakest signal that the radios receive; 0 takes it from the coordinator's family.</summary>
        public int SensitivityDbm;

        /// <summary>Whether the gateway may open an encrypted mesh by itself while a sleeping node is missing.</summary>
        public bool ReadmitsSleepers = true;

        public void Read(JsonSection section)
        {
            section.Allow("baud", "api_mode", "sensitivity_dbm", "readmit_sleepers");
            Baud = section.Whole("baud", Baud, 1200, 921600);
            ApiMode = section.Whole("api_mode", ApiMode, 1, 2);
            SensitivityDbm = section.Whole("sensitivity_dbm", SensitivityDbm, -120, -60);
            ReadmitsSleepers = section.Flag("readmit_sleepers", ReadmitsSleepers);
        }
    }
}
