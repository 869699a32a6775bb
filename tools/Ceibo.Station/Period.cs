using System.Globalization;
using Ceibo.Common;

namespace Ceibo.Station;

/// <summary>The time from <paramref name="From"/> up to but not including <paramref name="To"/>, in Unix milliseconds.</summary>
internal sealed record Period(long From, long To)
{
    public const long SecondMs = 1000;
    public const long MinuteMs = 60 * SecondMs;
    public const long HourMs = 60 * MinuteMs;
    public const long DayMs = 24 * HourMs;

    /// <summary>Every time that the store takes as real: the years 2000 to 2199.</summary>
    public static readonly Period All = new(946_684_800_000, 7_258_118_400_000);

    private const string DateForm = "yyyy-M-d";

    private static readonly string[] TimeForms = ["yyyy-M-d H:mmK", "yyyy-M-d H:mm:ss.FFFFFFFK"];

    /// <summary>Reads a period's ends as ISO dates or times, of which either may be left open. A last day is included whole.</summary>
    /// <param name="zone">The zone of an end that gives no offset.</param>
    public static Period Parse(string? from, string? to, TimeZoneInfo zone)
    {
        var period = new Period(from is null ? All.From : ParseEnd(from, zone, days: 0), to is null ? All.To : ParseEnd(to, zone, days: 1));
        return period.From < period.To ? period : throw new InputException("A period must end after it begins.");
    }

    public bool Contains(long timeMs) => timeMs >= From && timeMs < To;

    public long OverlapMs(Period other) => Math.Max(0, Math.Min(To, other.To) - Math.Max(From, other.From));

    /// <summary>The first and last of the hours or days since 1970 that the period touches.</summary>
    public (long First, long Last) Units(long unitMs) => (From / unitMs, (To - 1) / unitMs);

    // 01/02/2026 is one day in Ecuador and another in the United States, so only the year-first form is taken.
    private static long ParseEnd(string text, TimeZoneInfo zone, int days)
    {
        var (plain, culture) = (text.Trim().Replace('T', ' '), CultureInfo.InvariantCulture);
        var isDate = DateTime.TryParseExact(plain, DateForm, culture, DateTimeStyles.None, out var time);
        if ((!isDate && !DateTime.TryParseExact(plain, TimeForms, culture, DateTimeStyles.AdjustToUniversal, out time))
            || time.Year is < 2000 or > 2199)
        {
            throw new InputException($"'{text}' is not a date such as 2026-03-31, or a time such as 2026-03-31T18:00.");
        }

        time = time.AddDays(isDate ? days : 0);
        return new DateTimeOffset(time, time.Kind == DateTimeKind.Utc ? TimeSpan.Zero : zone.GetUtcOffset(time)).ToUnixTimeMilliseconds();
    }
}
