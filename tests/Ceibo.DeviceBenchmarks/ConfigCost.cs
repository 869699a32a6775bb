using Ceibo.Firmware;

namespace Ceibo.DeviceBenchmarks
{
    /// <summary>
    /// How long a <c>request/config</c> takes with the processor to itself, and what the firmware's worker leaves a busy loop.
    /// </summary>
    internal static class ConfigCost
    {
        private const int Runs = 5;
        private const int YardsticksPerRun = 20;

        // Refused only at the very end of the check, so the gateway does not restart.
        private const string RefusedChange = "{\"set\":{\"gateway\":\"other\"}}";

        public static void Report(Forest small, Forest large)
        {
            Print("Reading the config remotely, 42 nodes", small, "{}", "\"config\":{");
            Print("Checking a change of it, 42 nodes", small, RefusedChange, "cannot be changed");
            Print("Checking a change of it, 420 nodes", large, RefusedChange, "cannot be changed");
            Figures.AtLeast("A busy loop's pace meanwhile", 100 * LoopShare(large), "%", 100 * LongestPolls.LoopShare);
        }

        private static void Print(string name, Forest forest, string request, string answer)
        {
            var timing = new Timing(Runs);
            var yardstick = new Yardstick();
            for (int i = 0; i < Runs; i++)
            {
                forest.Ask("config", request);
                long startTicks = Timing.Ticks;
                forest.Settle();
                timing.Add(Timing.Ticks - startTicks);
                forest.RequireAnswer("config", answer);
                for (int sample = 0; sample < YardsticksPerRun; sample++)
                {
                    yardstick.Sample();
                }
            }

            Figures.Print(name, timing.MedianUs / 1000, "ms");
            Figures.Print("  on an ESP32, an estimate", yardstick.OnEsp32Ms(timing.MedianUs) / 1000, "s");
        }

        // Polls that never rest, counted while the worker's thread checks a change, and then for as long without it.
        private static double LoopShare(Forest forest)
        {
            forest.Ports.Worker = new ThreadWorker();
            forest.Ask("config", RefusedChange);
            long startTicks = Timing.Ticks;
            int shared = CountPolls(forest, long.MaxValue);
            int alone = CountPolls(forest, (2 * Timing.Ticks) - startTicks);
            forest.RequireAnswer("config", "cannot be changed");
            return (double)shared / alone;
        }

        // Until the time is up or something is published.
        private static int CountPolls(Forest forest, long endTicks)
        {
            int polls = 0;
            for (int published = forest.Broker.Publications; Timing.Ticks < endTicks && forest.Broker.Publications == published; polls++)
            {
                forest.Poll();
            }

            return polls;
        }
    }
}
