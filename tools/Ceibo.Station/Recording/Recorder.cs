using Ceibo.Station.Alarms;
using Ceibo.Station.Storage;

namespace Ceibo.Station.Recording;

/// <summary>What became of a batch. State is not counted.</summary>
/// <param name="Stored">New events.</param>
/// <param name="Copies">Events that were in the history already.</param>
/// <param name="Unusable">Messages that are not what their topic calls for.</param>
internal sealed record Tally(int Stored, int Copies, int Unusable);

/// <summary>Puts messages into the history, each batch in one transaction and each event once.</summary>
internal sealed class Recorder(Store store)
{
    private readonly RowIds ids = new();
    private readonly HashSet<string> gateways = [];

    /// <summary>The gateways whose state has come over the present connection.</summary>
    public string[] Gateways
    {
        get
        {
            lock (gateways)
            {
                return [.. gateways];
            }
        }
    }

    /// <summary>Stores all of the batch, or throws and stores none of it.</summary>
    public Tally Record(IReadOnlyList<Arrival> batch)
    {
        var messages = batch.Select(Message.Parse).ToList();
        var unusable = batch.Where((arrival, index) => !arrival.IsConnection && messages[index] is null).Count();
        var events = messages.Count(message => message is { IsEvent: true });
        var committed = false;
        lock (ids)
        {
            try
            {
                var stored = store.Write(sql => Write(sql, batch, messages));
                committed = true;
                return new Tally(stored, events - stored, unusable);
            }
            finally
            {
                if (!committed)
                {
                    ids.Forget();
                }
            }
        }
    }

    /// <summary>Notes that the station is still listening, so that the time up to now counts towards availability.</summary>
    public void NoteListening(long nowMs)
    {
        if (Gateways is { Length: > 0 } heard)
        {
            store.Write(sql => sql.ExecuteMany(
                "UPDATE gateways SET listened_ms = $2 WHERE name = $1 AND listened_ms < $2",
                Array.ConvertAll(heard, gateway => new object?[] { gateway, nowMs })));
        }
    }

    private static bool WriteEvent(Sql sql, Message message)
    {
        var (kind, subject) = message.Kind switch
        {
            MessageKind.Alarm => (EventKind.Alarm, AlarmReport.Of(message.Body).Id),
            MessageKind.Loss => (EventKind.Loss, message.Body.Text("kind", RowIds.LongestName) ?? ""),
            _ => (EventKind.RangeTest, message.Body.Text("node", RowIds.LongestName) ?? ""),
        };
        var id = sql.Whole(
            """
            INSERT INTO events (gateway, kind, subject, time_ms, timed, boot, seq, payload) VALUES ($1, $2, $3, $4, $5, $6, $7, $8)
            ON CONFLICT DO NOTHING RETURNING id
            """,
            message.Gateway, kind, subject, message.TimeOrArrivalMs, message.TimeMs is null ? 0 : 1, message.Boot, message.Seq,
            message.Body.Json);
        if (id is not null && message.Kind == MessageKind.Alarm)
        {
            var alarm = AlarmWriter.Apply(sql, message.Gateway, message.Body, message.Arrival.ArrivedMs);
            sql.Execute("UPDATE events SET alarm_number = $2 WHERE id = $1", id, alarm);
        }

        return id is not null;
    }

    private int Write(Sql sql, IReadOnlyList<Arrival> batch, List<Message?> messages)
    {
        var (stored, readings, untimed) = (0, new List<Message>(), new UntimedCopies(sql));
        foreach (var (arrival, parsed) in batch.Zip(messages))
        {
            if (arrival.IsConnection)
            {
                StateWriter.MarkUnwatchedTime(sql, arrival.ArrivedMs);
                ChangeGateways(gateways.Clear);
            }

            var message = parsed is { IsEvent: true } ? untimed.Admit(parsed) : parsed;
            switch (message)
            {
                case null:
                    break;
                case { Kind: MessageKind.Reading }:
                    readings.Add(message);
                    break;
                case { IsEvent: true }:
                    stored += WriteEvent(sql, message) ? 1 : 0;
                    break;
                case { Kind: MessageKind.Link }:
                    LinkWriter.Write(sql, ids, message);
                    break;
                default:
                    StateWriter.Write(sql, ids, message);
                    ChangeGateways(() => gateways.Add(message.Gateway));
                    break;
            }
        }

        return stored + ReadingWriter.Write(sql, ids, readings);
    }

    private void ChangeGateways(Action change)
    {
        lock (gateways)
        {
            change();
        }
    }
}
