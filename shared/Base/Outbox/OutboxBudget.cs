namespace Ceibo.Outbox
{
    /// <summary>How much flash the outbox may fill when the config does not say.</summary>
    internal static class OutboxBudget
    {
        /// <summary>The budget on the smallest volume, and on one whose size is not known.</summary>
        public const int SmallestKb = 128;

        /// <summary>Left for the config and its remote slots, certificates, baselines and the file system's own blocks.</summary>
        public const int ReservedKb = 512;

        public static int DefaultKb(int volumeKb) => volumeKb - ReservedKb > SmallestKb ? volumeKb - ReservedKb : SmallestKb;
    }
}
