using System;

namespace Ceibo.DeviceBenchmarks
{
    /// <summary>
    /// Measures the whole gateway between ports in memory, on a board or on the virtual device. The gateway's
    /// time is virtual, so both do the same work and only the stopwatch differs.
    /// </summary>
    internal static class Program
    {
        public static void Main()
        {
            try
            {
                StaticTables.Fill();
                Run();
            }
            catch (Exception error)
            {
                // A release runtime would end in silence.
                Console.WriteLine("The run is void: " + error.Message + "\n" + error.StackTrace);
            }
        }

        private static void Run()
        {
            var small = new Forest(Layout.Study, Features.All);
            var large = new Forest(Layout.Large, Features.All);
            small.Learn();
            large.Learn();

            SampleCost.Report(small, large);
            IdleCost.Report(small, large);
            ConfigCost.Report(small, large);
            HeapUse.Report(small, large);
            LongestPolls.Report();
            Console.WriteLine("Finished.");
        }
    }
}
