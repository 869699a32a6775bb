namespace Ceibo.Diagnosis
{
    /// <summary>Counts the readings that speak against the state of an alarm, until they prove that it should change.</summary>
    internal static class Streak
    {
        /// <summary>What <see cref="Next"/> returns at the proof. The count then starts again.</summary>
        public const int Proven = -1;
        public const int Length = 6;

        /// <summary>A count that one more reading makes a proof.</summary>
        public const int AlmostProven = LengthInSlowFading - 1;

        private const int LengthInSlowFading = 18;

        // In slow fading an alarm needs three readings in four to agree, and its clearing more than half.
        private const int SetbackToRaise = 3;

        /// <summary>
        /// On a steady site the readings must come in a row. In slow fading short runs come by chance and long ones
        /// hardly ever, so a longer count goes up and down.
        /// </summary>
        public static int Next(int streak, bool against, bool raised, bool isFadingSlowly)
        {
            streak = streak == Proven ? 0 : streak;
            if (against)
            {
                return streak + 1 >= (isFadingSlowly ? LengthInSlowFading : Length) ? Proven : streak + 1;
            }

            streak -= !isFadingSlowly ? streak : raised ? 1 : SetbackToRaise;
            return streak < 0 ? 0 : streak;
        }
    }
}
