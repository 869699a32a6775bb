using Ceibo.Station.Alarms;
using Ceibo.Station.Notify.Channels;
using Ceibo.Station.Storage;

namespace Ceibo.Station.Notify;

/// <summary>How a channel is doing.</summary>
/// <param name="Failures">Attempts that have failed since the last success.</param>
/// <param name="Problem">The last failure's cause, or what needs attention although the last message was sent.</param>
/// <param name="Waiting">Alarms that it should have told by now.</param>
internal sealed record ChannelHealth(
    string Name, string Kind, int Failures, long? FailingSince, string? Problem, long? LastSentAt, int Waiting)
{
    private const int FailuresThatCount = 3;

    public bool Failing => Failures >= FailuresThatCount;
}

/// <summary>
/// The deliveries, kept in the history so that they outlive a restart. They are made from the alarm log, so it does not matter
/// which of several stations stored an alarm, and a station claims one before it sends it, so that only one does.
/// </summary>
internal sealed class DeliveryQueue(Store store, NotifyFile file)
{
    // Longer than any channel's timeout. Another station takes over a claim after this.
    private const long ClaimMs = Period.MinuteMs;

    private const string IsLive = "d.channel = $1 AND d.stage <> 'done' AND (d.stage = 'raise' OR a.cleared_ms IS NOT NULL)";
    private const string IsShelved = "(d.stage = 'raise' AND coalesce(s.until_ms, 0) > $2)";

    // An escalation that was overtaken, an alarm that came and went while shelved, or news that later news has replaced.
    private const string IsNeedless = """
        (d.stage = 'raise' AND d.after_s > 0 AND (a.acknowledged_ms IS NOT NULL OR a.cleared_ms IS NOT NULL))
        OR (d.stage = 'raise' AND a.cleared_ms IS NOT NULL AND coalesce(s.until_ms, 0) > a.arrived_ms)
        OR EXISTS (SELECT 1 FROM alarms newer JOIN deliveries told ON told.alarm_number = newer.number
          WHERE newer.gateway = a.gateway AND newer.id = a.id AND newer.number > a.number
            AND told.channel = d.channel AND told.told_ms IS NOT NULL)
        """;

    /// <summary>
    /// A new channel starts with the alarms that are still raised. Sends that this station's last run left open are due at once.
    /// </summary>
    public void Open(long nowMs) => store.Write(sql =>
    {
        foreach (var name in file.Recipients.Select(recipient => recipient.Name))
        {
            if (sql.Execute("INSERT INTO channels (name, queued_to) VALUES ($1, 0) ON CONFLICT DO NOTHING", name) > 0)
            {
                Enqueue(sql, name, clearedSinceMs: long.MaxValue);
            }
        }

        sql.Execute(
            "UPDATE deliveries SET due_ms = $2, claimed_by = NULL WHERE stage <> 'done' AND claimed_by = $1", store.StationId, nowMs);
    });

    /// <summary>What this channel has to tell now or is waiting to try again, oldest first. It writes only when there is news.</summary>
    public List<Delivery> Pending(string channel, long nowMs)
    {
        const string IsBehind = "SELECT count(*) FROM channels WHERE name = $1 AND queued_to < (SELECT max(number) FROM alarms)";
        var rows = store.Read(sql => sql.Whole(IsBehind, channel) > 0 ? null : Live(sql, channel, nowMs)) ?? store.Write(sql =>
        {
            // A station that ran for weeks without this channel does not now tell it of all that came and went.
            Enqueue(sql, channel, clearedSinceMs: nowMs - Period.DayMs);
            return Live(sql, channel, nowMs);
        });
        if (rows.FindAll(row => row.IsNeedless) is { Count: > 0 } needless)
        {
            store.Write(sql => sql.ExecuteMany(
                "UPDATE deliveries SET stage = 'done' WHERE id = $1", needless.ConvertAll(row => new object?[] { row.Delivery.Id })));
        }

        // A channel that was told twice of an alarm is told once that it has cleared.
        return [.. rows.Where(row => !row.IsNeedless).Select(row => row.Delivery)
            .DistinctBy(delivery => (delivery.Alarm.Number, delivery.IsClearing ? -1 : delivery.Id))];
    }

    /// <summary>Returns those that no other station has taken or finished since they were read.</summary>
    public List<Delivery> Claim(List<Delivery> deliveries, long nowMs)
    {
        var claimed = store.Write(sql => sql.ExecuteMany(
            "UPDATE deliveries SET claimed_by = $4, due_ms = $5 WHERE id = $1 AND stage = $2 AND due_ms = $3",
            deliveries.ConvertAll(delivery =>
                new object?[] { delivery.Id, StageOf(delivery), delivery.DueMs, store.StationId, nowMs + ClaimMs })));
        return [.. deliveries.Where((_, index) => claimed[index] > 0)];
    }

    /// <summary>Notes how a send went, for its deliveries and for the channel's health.</summary>
    public void Finish(string channel, List<Delivery> deliveries, Outcome outcome, long retryMs, long nowMs) => store.Write(sql =>
    {
        deliveries.ForEach(delivery => Finish(sql, channel, delivery, outcome.Sent ? null : retryMs, nowMs));
        sql.Execute(
            outcome.Sent
                ? "UPDATE channels SET failures = 0, failing_ms = NULL, sent_ms = $2, problem = $3 WHERE name = $1"
                : "UPDATE channels SET failures = failures + 1, failing_ms = coalesce(failing_ms, $2), problem = $3 WHERE name = $1",
            channel, nowMs, outcome.Problem is null ? null : Payload.Storable(outcome.Problem));
    });

    public ChannelHealth HealthOf(Recipient recipient, int waiting) => store.Read(sql => sql.List(
        "SELECT failures, failing_ms, problem, sent_ms FROM channels WHERE name = $1",
        row => new ChannelHealth(
            recipient.Name, recipient.Channel.Kind, (int)row.Whole(), row.WholeOrNull(), row.TextOrNull(), row.WholeOrNull(), waiting),
        recipient.Name).Single());

    private static string StageOf(Delivery delivery) => delivery.IsClearing ? "clear" : "raise";

    private static void Finish(Sql sql, string channel, Delivery delivery, long? retryMs, long nowMs)
    {
        if (retryMs is not null)
        {
            sql.Execute(
                "UPDATE deliveries SET attempts = attempts + 1, due_ms = $2, claimed_by = NULL WHERE id = $1", delivery.Id, retryMs);
        }
        else if (delivery.IsClearing)
        {
            sql.Execute(
                "UPDATE deliveries SET stage = 'done' WHERE alarm_number = $1 AND channel = $2 AND stage = 'clear'",
                delivery.Alarm.Number,
                channel);
        }
        else
        {
            sql.Execute(
                "UPDATE deliveries SET stage = 'clear', told_ms = $2, due_ms = 0, attempts = 0, claimed_by = NULL WHERE id = $1 AND stage "
                    + "= 'raise'",
                delivery.Id, nowMs);
        }
    }

    private static List<(Delivery Delivery, bool IsNeedless)> Live(Sql sql, string channel, long nowMs) => sql.List(
        $"""
        SELECT {AlarmEntry.Columns}, d.id, d.stage, d.after_s, d.due_ms, d.attempts, CASE WHEN {IsNeedless} THEN 1 ELSE 0 END
        FROM {AlarmEntry.Tables} JOIN deliveries d ON d.alarm_number = a.number
        WHERE {IsLive} AND NOT {IsShelved}
          AND (d.due_ms <= $2 OR d.attempts > 0)
          AND NOT EXISTS (SELECT 1 FROM deliveries busy
            WHERE busy.alarm_number = a.number AND busy.channel = $1
              AND busy.claimed_by IS NOT NULL AND busy.due_ms > $2 AND busy.stage <> 'done')
        ORDER BY a.number, d.id
        """,
        row =>
        {
            var (alarm, id, isClearing) = (AlarmEntry.Read(row), row.Whole(), row.Text() == "clear");
            return (new Delivery(id, alarm, isClearing, Math.Max(0, row.Whole()), row.Whole(), row.Whole()), row.Flag());
        },
        channel, nowMs);

    private void Enqueue(Sql sql, string channel, long clearedSinceMs)
    {
        var alarms = sql.List(
            """
            SELECT number, severity, arrived_ms FROM alarms
            WHERE number > (SELECT queued_to FROM channels WHERE name = $1) AND (cleared_ms IS NULL OR arrived_ms >= $2)
            """,
            row => (Number: row.Whole(), Severity: row.Text(), ArrivedMs: row.Whole()),
            channel, clearedSinceMs);

        // A wait runs from the arrival, since nobody could acknowledge the alarm before that.
        sql.ExecuteMany(
            "INSERT INTO deliveries (alarm_number, channel, after_s, stage, due_ms) VALUES ($1, $2, $3, 'raise', $4) ON CONFLICT DO "
                + "NOTHING",
            [.. alarms.SelectMany(alarm => file.WaitsFor(channel, alarm.Severity).Select(afterS =>
                new object?[] { alarm.Number, channel, afterS, afterS == 0 ? 0 : alarm.ArrivedMs + (afterS * Period.SecondMs) }))]);
        sql.Execute("UPDATE channels SET queued_to = coalesce((SELECT max(number) FROM alarms), 0) WHERE name = $1", channel);
    }
}
