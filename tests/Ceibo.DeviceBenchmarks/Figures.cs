using System;

namespace Ceibo.DeviceBenchmarks
{
    /// <summary>Prints one line for each figure.</summary>
    internal static class Figures
    {
        private const int NameWidth = 58;
        private const int ValueWidth = 10;

        public static void Print(string name, double value, string unit) =>
            Console.WriteLine(name.PadRight(NameWidth) + value.ToString("F2").PadLeft(ValueWidth) + " " + unit);

        public static void AtLeast(string name, double value, string unit, double limit) =>
            Print(name, value, unit + Verdict(value >= limit, "at least ", limit));

        public static void AtMost(string name, double value, string unit, double limit) =>
            Print(name, value, unit + Verdict(value <= limit, "at most ", limit));

        /// <summary>Ends the run when the gateway has not done the work that a figure would claim.</summary>
        public static void Require(bool condition, string otherwise)
        {
            if (!condition)
            {
                throw new InvalidOperationException(otherwise);
            }
        }

        private static string Verdict(bool isMet, string bound, double limit) =>
            (isMet ? "  (met: " : "  (MISSED: ") + bound + limit.ToString("F1") + ")";
    }
}
