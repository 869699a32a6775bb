namespace Ceibo.NodeSettings
{
    /// <summary>What a node's settings mean together, and the values of otherwise harmless ones that would put it out of reach.</summary>
    internal static class SettingRules
    {
        // The routers' profile keeps a silent child for three times this long.
        private const int LongestSleepS = 3600;

        // The time to hear its sample and get the first command back to it over many hops.
        private const int ShortestWakeMs = 1000;
        private const int SleepUnitMs = 10;
        private const int StaysAwakeOption = 0x02;
        private const int ExtendedSleepOption = 0x04;
        private const int FirstCyclicSleepMode = 4;
        private const int FirstSampledMode = 2;
        private const int LastSampledMode = 5;
        private const int MissedPollsAllowed = 3;

        /// <summary>The time between a node's samples, rounded up; 0 when it sends none on a timer.</summary>
        public static int IntervalS(SettingValues held)
        {
            int mode = held[SettingTable.SleepMode];
            long intervalMs = mode == 0 ? held[SettingTable.SampleRate]
                : mode >= FirstCyclicSleepMode && held[SettingTable.SampleRate] > 0 ? CycleMs(held)
                : 0;
            return (int)((intervalMs + 999) / 1000);
        }

        /// <summary>
        /// Why a sleeping node must not take a change, or null. It can be reached only just after it has sent a sample.
        /// <paramref name="held"/> may be empty, and then only what is wrong whatever the node holds is found.
        /// </summary>
        public static string ProblemForSleeper(SettingValues wanted, SettingValues held)
        {
            SettingValues after = new SettingValues().Add(held).Add(wanted);
            bool changesSleep = wanted.Has(SettingTable.SleepPeriod) || wanted.Has(SettingTable.SleepPeriods);
            if (wanted.Has(SettingTable.SampleRate) && wanted[SettingTable.SampleRate] == 0)
            {
                return "IR=0 is refused for a sleeping node, which can be reached only when it has sent a sample.";
            }

            if (wanted.Has(SettingTable.WakeTime) && wanted[SettingTable.WakeTime] < ShortestWakeMs)
            {
                return "ST under 1000 is refused for a sleeping node, which would be asleep again before a command reached it.";
            }

            if ((wanted[SettingTable.SleepOptions] & (StaysAwakeOption | ExtendedSleepOption)) == ExtendedSleepOption)
            {
                return "SO=4 is refused, because the node would not stay awake for commands after a long sleep. Use 6.";
            }

            if (changesSleep && SleepMs(after) > LongestSleepS * 1000L)
            {
                return "SP × SN is refused above an hour, because the node's parent would forget it. SP counts tens of milliseconds.";
            }

            return (wanted.Mask & SettingTable.Pins) != 0 && held.Mask != 0 && SamplesAPin(held) && !SamplesAPin(after)
                ? FirstName(wanted.Mask & SettingTable.Pins) + " is refused: a sleeping node needs one sampled pin, or it is never heard."
                : null;
        }

        /// <summary>Why a router must not take a change, or null.</summary>
        public static string ProblemForRouter(SettingValues wanted, SettingValues held)
        {
            for (int index = SettingTable.SleepPeriod; index <= SettingTable.SleepPeriods; index++)
            {
                if (wanted.Has(index) && wanted[index] < held[index])
                {
                    return "A lower " + SettingTable.NameOf(index) + " is refused for a router, which would drop its sleeping children.";
                }
            }

            return null;
        }

        /// <summary>An XBee 3 tells its parent to keep it for 2 to the power of ET minutes, so a longer sleep raises that too.</summary>
        public static void CoverSleep(SettingValues wanted, SettingValues held)
        {
            SettingValues after = new SettingValues().Add(held).Add(wanted);
            int power = after[SettingTable.ChildTimeout];
            while (held.Has(SettingTable.ChildTimeout) && (wanted.Mask & SettingTable.Timing) != 0
                && power < SettingTable.Most(SettingTable.ChildTimeout)
                && (power == 0 || (60000L << power) < MissedPollsAllowed * CycleMs(after)))
            {
                wanted[SettingTable.ChildTimeout] = ++power;
            }
        }

        private static long SleepMs(SettingValues values) =>
            (long)values[SettingTable.SleepPeriod] * SleepUnitMs * values[SettingTable.SleepPeriods];

        private static long CycleMs(SettingValues values) =>
            SleepMs(values) + ((values[SettingTable.SleepOptions] & StaysAwakeOption) != 0 ? values[SettingTable.WakeTime] : 0);

        private static bool SamplesAPin(SettingValues values)
        {
            for (int index = SettingTable.FirstPin; index < SettingTable.FirstPin + SettingTable.PinCount; index++)
            {
                if (values[index] >= FirstSampledMode && values[index] <= LastSampledMode)
                {
                    return true;
                }
            }

            return false;
        }

        private static string FirstName(int mask)
        {
            int index = 0;
            while ((mask & (1 << index)) == 0)
            {
                index++;
            }

            return SettingTable.NameOf(index);
        }
    }
}
