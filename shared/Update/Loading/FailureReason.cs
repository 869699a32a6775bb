namespace Ceibo.Update.Loading
{
    /// <summary>
    /// Why a version was given up. A slot's failure file holds one of these, and after a space perhaps an exception's type.
    /// </summary>
    internal static class FailureReason
    {
        public const string Damaged = "damaged";
        public const string LoadFailed = "load_failed";
        public const string Crashed = "crashed";
        public const string Hung = "hung";
        public const string Restarted = "restarted";
        public const string NoConfig = "no_config";
        public const string NoRadio = "no_radio";
        public const string NoBroker = "no_broker";
        public const string Unknown = "unknown";
    }
}
