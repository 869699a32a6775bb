using Ceibo.Station.Storage;

namespace Ceibo.Station.Alarms;

/// <summary>
/// Compares the log with each gateway's <c>alarms/active</c>. That finds a fire that was raised before the station first started,
/// and an alarm whose event the broker dropped.
/// </summary>
internal static class ActiveLists
{
    // A list can overtake the events that it sums up, so they are given this long to arrive.
    private const long SettleMs = 3 * Period.SecondMs;

    private const string Settled =
        "SELECT name, active, active_ms, active_retained FROM gateways WHERE active IS NOT NULL AND active_ms <= $1";

    public static void Compare(Store store, long nowMs)
    {
        if (store.Read(sql => sql.List(Settled, Read, nowMs - SettleMs)).Count > 0)
        {
            store.Write(sql => sql.List(Settled, Read, nowMs - SettleMs).ForEach(list => Compare(sql, list, nowMs)));
        }
    }

    private static ActiveList Read(Row row) =>
        new(row.Text(), Payload.Of(row.Text()).Children("alarms")!.ConvertAll(AlarmReport.Of), row.Whole(), row.Flag());

    private static void Compare(Sql sql, ActiveList list, long nowMs)
    {
        foreach (var alarm in list.Alarms)
        {
            // The log may know better: this very raising, or a later one, has been cleared since the list was made.
            var known = sql.Whole(
                "SELECT count(*) FROM alarms WHERE gateway = $1 AND id = $2 AND (raised_ms >= $3 OR cleared_ms >= $3)",
                list.Gateway, alarm.Id, alarm.TimeMs ?? list.ArrivedMs);
            if (known == 0)
            {
                AlarmWriter.Raise(sql, list.Gateway, alarm, AlarmWriter.FromList, nowMs);
            }
        }

        // A retained list may be older than the last event, as when a fire took the gateway. Only a fresh one clears an alarm.
        if (!list.Retained)
        {
            var raised = sql.List(
                $"SELECT id FROM alarms WHERE cleared_ms IS NULL AND gateway = $1 AND arrived_ms < $2 AND source <> "
                    + $"'{AlarmWriter.FromStation}'",
                row => row.Text(),
                list.Gateway, list.ArrivedMs);
            foreach (var id in raised.Except(list.Alarms.Select(alarm => alarm.Id)))
            {
                AlarmWriter.Clear(sql, list.Gateway, id, "The gateway no longer lists this alarm.", list.ArrivedMs);
            }
        }

        sql.Execute("UPDATE gateways SET active = NULL WHERE name = $1", list.Gateway);
    }

    private sealed record ActiveList(string Gateway, List<AlarmReport> Alarms, long ArrivedMs, bool Retained);
}
