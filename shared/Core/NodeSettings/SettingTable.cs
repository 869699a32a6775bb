namespace Ceibo.NodeSettings
{
    /// <summary>The settings that can be read over the air. A setting is known by its index here, and a set of them by a mask.</summary>
    internal static class SettingTable
    {
        public const int PowerLevel = 0;
        public const int Boost = 1;
        public const int Name = 2;
        public const int SampleRate = 3;
        public const int SleepPeriod = 4;
        public const int SleepPeriods = 5;
        public const int WakeTime = 6;
        public const int SleepOptions = 7;
        public const int ChildTimeout = 8;
        public const int SleepMode = 9;
        public const int FirstPin = 10;
        public const int PinCount = 11;
        public const int Count = 25;

        public const int All = (1 << Count) - 1;
        public const int Pins = ((1 << PinCount) - 1) << FirstPin;

        /// <summary>Those that make a node's report interval, and those that limit it.</summary>
        public const int Timing = ((1 << (SleepMode + 1)) - 1) & ~((1 << SampleRate) - 1);

        /// <summary>
        /// Two letters for each, in the order of the indexes. The power comes first, so that it is the first to be put back.
        /// </summary>
        private const string Letters = "PLPMNIIRSPSNSTSOETSMD0D1D2D3D4D5D6D7P0P1P2PRICV+AV";

        public static string NameOf(int index) => Letters.Substring(2 * index, 2);

        public static int CommandOf(int index) => (Letters[2 * index] << 8) | Letters[(2 * index) + 1];

        /// <summary>The index of a command, or −1.</summary>
        public static int IndexOf(int command)
        {
            for (int index = 0; index < Count; index++)
            {
                if (CommandOf(index) == command)
                {
                    return index;
                }
            }

            return -1;
        }

        public static int Least(int index) => index == SleepPeriod ? 0x20 : index == SleepPeriods || index == WakeTime ? 1 : 0;

        /// <summary>The most that any family takes. A radio refuses the rest of what it cannot do.</summary>
        public static int Most(int index)
        {
            return NameOf(index) switch
            {
                "PL" => 4,
                "PM" => 1,
                "AV" => 2,
                "SO" => 6,
                "ET" => 14,
                "D7" => 7,
                "SP" => 0xAF0,
                "ST" => 0xFFFE,
                "PR" or "IR" or "SN" or "IC" or "V+" => 0xFFFF,
                _ => 5,
            };
        }
    }
}
