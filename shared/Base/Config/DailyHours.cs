namespace Ceibo.Config
{
    /// <summary>A part of each day, which may run past midnight. It includes its first minute and not its last.</summary>
    internal sealed class DailyHours
    {
        public const int DayMinutes = 24 * 60;

        public readonly int FromMinute;
        public readonly int ToMinute;

        private const int MinuteMs = 60000;

        public DailyHours(int fromMinute, int toMinute)
        {
            FromMinute = fromMinute;
            ToMinute = toMinute;
        }

        /// <summary>The minutes in text such as <c>6:00</c> or <c>18:30</c>, up to <c>24:00</c>; or −1.</summary>
        public static int ParseMinutes(string text)
        {
            string[] parts = text.Trim().Split(':');
            if (parts.Length != 2 || parts[0].Length is < 1 or > 2 || parts[1].Length != 2
                || string.Concat(parts).Trim("0123456789".ToCharArray()) != "")
            {
                return -1;
            }

            int minutes = (int.Parse(parts[0]) * 60) + int.Parse(parts[1]);
            return int.Parse(parts[1]) < 60 && minutes <= DayMinutes ? minutes : -1;
        }

        public bool Includes(long unixMs, int utcOffsetMinutes)
        {
            int minute = (int)(((unixMs / MinuteMs) + utcOffsetMinutes) % DayMinutes);
            return FromMinute < ToMinute ? minute >= FromMinute && minute < ToMinute : minute >= FromMinute || minute < ToMinute;
        }
    }
}
