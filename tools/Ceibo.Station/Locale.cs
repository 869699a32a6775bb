using System.Globalization;
using Ceibo.Common;

namespace Ceibo.Station;

/// <summary>The language and the time zone in which a message or a report is written.</summary>
internal sealed record Locale(Language Language, TimeZoneInfo Zone)
{
    /// <summary>Reads "en", "es", their names, or a regional form such as "es-EC". Returns null for anything else.</summary>
    public static Language? ParseLanguage(string text) => Accents.Fold(text.Trim()).Split('-', '_')[0] switch
    {
        "en" or "english" or "ingles" => Language.English,
        "es" or "spanish" or "espanol" => Language.Spanish,
        _ => null,
    };

    /// <summary>Reads an offset from UTC, such as "-05:00". Returns null for anything else.</summary>
    public static TimeZoneInfo? ParseOffset(string text) =>
        DateTimeOffset.TryParseExact(text.Trim(), "zzz", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? TimeZoneInfo.CreateCustomTimeZone(text, time.Offset, text, text)
            : null;

    /// <summary>The form of the gateway's own times: ISO 8601 in UTC.</summary>
    public static string Iso(long timeMs) =>
        DateTimeOffset.FromUnixTimeMilliseconds(timeMs).UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ss.fffZ", CultureInfo.InvariantCulture);

    /// <summary>Both wordings stand side by side in the code, so that neither can be missing.</summary>
    public string Say(string english, string spanish) => Language == Language.Spanish ? spanish : english;

    public DateTimeOffset Local(long timeMs) => TimeZoneInfo.ConvertTime(DateTimeOffset.FromUnixTimeMilliseconds(timeMs), Zone);

    public string Time(long timeMs) => Local(timeMs).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    public string TimeWithZone(long timeMs) => $"{Time(timeMs)} (UTC{Local(timeMs):zzz})";

    public string Duration(long ms) => ms switch
    {
        < 2 * Period.MinuteMs => $"{Math.Max(0, ms) / Period.SecondMs} s",
        < 2 * Period.HourMs => $"{ms / Period.MinuteMs} min",
        < 2 * Period.DayMs => $"{ms / Period.HourMs} h {ms % Period.HourMs / Period.MinuteMs} min",
        _ => $"{ms / Period.DayMs} {Say("days", "días")}",
    };
}
