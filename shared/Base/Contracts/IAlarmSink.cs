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
        bool IsRaised(AlarmKind kind, string subject);

        /// <summary>
        /// Returns false when the list is full, and the monitor must then try again. An alarm that is raised already is announced
        /// again only if its severity has changed. <paramref name="message"/> says what to go and check.
        /// <paramref name="evidence"/> may be null, and a null <paramref name="severity"/> is the kind's usual one.
        /// </summary>
        bool Raise(AlarmKind kind, string subject, string message, JsonFields evidence, long nowMs, string severity = null);

        void Clear(AlarmKind kind, string subject, string message, long nowMs);
    }
}
