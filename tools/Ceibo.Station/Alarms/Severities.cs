using Ceibo.Contracts;

namespace Ceibo.Station.Alarms;

internal static class Severities
{
    public const string Info = Severity.Info;
    public const string Warning = Severity.Warning;
    public const string Critical = Severity.Critical;

    /// <summary>From the mildest to the worst.</summary>
    public static readonly string[] All = [Info, Warning, Critical];

    /// <summary>Higher is worse, and -1 is no severity.</summary>
    public static int Rank(string severity) => Array.IndexOf(All, severity);
}
