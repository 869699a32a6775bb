using Ceibo.Json;

namespace Ceibo.Contracts
{
    /// <summary>
    /// Where monitors state their verdicts. An alarm's id is <c>kind:subject</c>. Raised alarms outlive a
    /// reboot and monitors do not, so stating a verdict again is harmless and announces nothing. An alarm
    /// from before a reboot that no monitor raises again or clears is cleared as expired.
    /// </summary>
    internal interface IAlarmSink
    {
        bool IsRaised(string kind, string subject);

        /// <summary><paramref name="message"/> says what to go and check. <paramref name="evidence"/> may be null.</summary>
        void Raise(string kind, string subject, string severity, string message, JsonFields evidence, long nowMs);

        void Clear(string kind, string subject, string message, long nowMs);
    }
}
