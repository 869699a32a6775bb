namespace Ceibo.Propagation
{
    /// <summary>The study's link classes. It gives no thresholds; these cuts agree with all ten of its pairs.</summary>
    internal static class LqiClass
    {
        public const int Unknown = -1;

        private const int VeryStrongFrom = 220;
        private const int StrongFrom = 160;
        private const int ModerateFrom = 120;

        /// <summary>The LQI of the worse direction among those that are known.</summary>
        public static int Worse(int lqi, int reverseLqi)
        {
            return lqi == Unknown || (reverseLqi != Unknown && reverseLqi < lqi) ? reverseLqi : lqi;
        }

        /// <summary>The class of a pair of nodes, or null when neither direction is known.</summary>
        public static string Name(int lqi, int reverseLqi)
        {
            int worse = Worse(lqi, reverseLqi);
            return worse == Unknown ? null
                : worse >= VeryStrongFrom ? "very_strong"
                : worse >= StrongFrom ? "strong"
                : worse >= ModerateFrom ? "moderate"
                : "weak";
        }
    }
}
