namespace Ceibo.Station.Alarms;

internal static class Severities
{
    public const string Info = "info";
    public const string Warning = "warning";
    public const string Critical = "critical";

    /// <summary>From the mildest to the worst.</summary>
    public static readonly string[] All = [Info, Warning, Critical];

    /// <summary>Higher is worse, and -1 is no severity.</summary>
    public static int Rank(string severity) => Array.IndexOf(All, severity);
}
