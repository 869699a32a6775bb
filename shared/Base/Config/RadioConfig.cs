namespace Ceibo.Config
{
    internal sealed class RadioConfig
    {
        public int Baud = 115200;
        public int ApiMode = 2;

        /// <summary>The weakest signal that the radios receive; 0 takes it from the coordinator's family.</summary>
        public int SensitivityDbm;
    }
}
