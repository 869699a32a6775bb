namespace Ceibo.Contracts
{
    /// <summary>The values of an alarm's <c>severity</c>.</summary>
    internal static class Severity
    {
        public const string Info = "info";
        public const string Warning = "warning";
        public const string Critical = "critical";

        /// <summary>A number that rises with the severity, from 0 for none.</summary>
        public static int Rank(string severity) => severity == null ? 0 : severity == Critical ? 3 : severity == Warning ? 2 : 1;
    }
}
