using Ceibo.Station.Alarms;

namespace Ceibo.Station.Notify;

/// <summary>Each channel sends each of these apart from the others, so that a storm or a slow send in one never holds up another.</summary>
internal enum Urgency
{
    /// <summary>A critical rule on a sensor, such as fire.</summary>
    Emergency,

    /// <summary>A critical fault of the network.</summary>
    Critical,

    Ordinary,
}

/// <summary>The raising or the clearing of an alarm, waiting to be told on one channel.</summary>
/// <param name="AfterS">The wait of the route that sends it, or 0.</param>
internal sealed record Delivery(long Id, AlarmEntry Alarm, bool IsClearing, long AfterS, long DueMs, long Attempts)
{
    public Urgency Urgency =>
        Alarm.Severity != Severities.Critical ? Urgency.Ordinary : AlarmWords.IsRule(Alarm.Kind) ? Urgency.Emergency : Urgency.Critical;

    /// <summary>When the thing to be told happened.</summary>
    public long TimeMs => IsClearing ? Alarm.ClearedAt!.Value : Alarm.RaisedAt;
}
