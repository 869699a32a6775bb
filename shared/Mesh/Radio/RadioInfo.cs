namespace Ceibo.Radio
{
    /// <summary>What the coordinator said of itself.</summary>
    internal sealed class RadioInfo
    {
        public const int NotKnown = -1;

        public long Address;
        public int Hardware;
        public int Firmware;

        /// <summary>Null for a radio that is none of the known ones; <see cref="FamilyOrS2"/> then stands in.</summary>
        public RadioFamily Family;

        /// <summary>How long nodes may delay their answers to ND.</summary>
        public int DiscoverTimeMs = 6000;
        public int Encryption = NotKnown;
        public int JoinTime = NotKnown;

        /// <summary>C8, which only an XBee 3 has.</summary>
        public int Compatibility;

        public RadioFamily FamilyOrS2 => Family ?? RadioFamily.S2;
    }
}
