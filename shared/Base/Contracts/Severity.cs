namespace Ceibo.Contracts
{
    /// <summary>The values of an alarm's <c>severity</c>.</summary>
    internal static class Severity
    {
        public const string Info = "info";
        public const string Warning = "warning";
        public const string Critical = "critical";
    }
}
