using System.Text.Json.Nodes;
using Ceibo.Station.Storage;

namespace Ceibo.Station.Alarms;

/// <summary>Keeps the alarm log: one row from each raising to its clearing, and at most one of an id raised at a time.</summary>
internal static class AlarmWriter
{
    // Where the station learnt of an alarm.
    public const string FromEvent = "event";
    public const string FromList = "list";
    public const string FromStation = "station";

    private const string Raised = "cleared_ms IS NULL AND gateway = $1 AND id = $2";

    /// <summary>Applies a new event, and returns the number of the alarm that it belongs to, if that is known.</summary>
    public static long? Apply(Sql sql, string gateway, Payload body, long arrivedMs)
    {
        var report = AlarmReport.Of(body);
        if (body.Text("state") == "cleared")
        {
            return Close(sql, gateway, report.Id, report.TimeMs ?? arrivedMs, report.Message) ?? TakeOverClearing(sql, gateway, report.Id);
        }

        if (sql.Whole($"SELECT number FROM alarms WHERE {Raised} AND source = '{FromList}'", gateway, report.Id) is { } listed)
        {
            // The list was quicker than the event, and people may have been told. It is still one alarm.
            sql.Execute($"UPDATE alarms SET source = '{FromEvent}', evidence = $2 WHERE number = $1", listed, report.Evidence);
            DropStandIn(sql, listed, "raised");
            return listed;
        }

        // An alarm is raised twice when its severity changes, its clearing was lost, or its gateway was wiped.
        var earlier = Close(sql, gateway, report.Id, report.TimeMs ?? arrivedMs, "Raised again, with no clearing reported.");
        var number = Insert(sql, gateway, report, FromEvent, arrivedMs);
        if (earlier is not null)
        {
            // Those who were told of the first hear when the second clears. The negative wait keeps their rows apart from its own.
            sql.Execute(
                "UPDATE deliveries SET alarm_number = $2, after_s = -id WHERE alarm_number = $1 AND stage = 'clear'", earlier, number);
            sql.Execute("UPDATE deliveries SET stage = 'done' WHERE alarm_number = $1", earlier);
        }

        return number;
    }

    public static bool IsRaised(Sql sql, string gateway, string id) =>
        sql.Whole($"SELECT number FROM alarms WHERE {Raised}", gateway, id) is not null;

    /// <summary>Raises an alarm of which no event came, unless it is raised already.</summary>
    public static void Raise(Sql sql, string gateway, AlarmReport report, string source, long nowMs)
    {
        if (!IsRaised(sql, gateway, report.Id))
        {
            AddStandIn(sql, Insert(sql, gateway, report, source, nowMs), "raised", report.TimeMs ?? nowMs, report.Message);
        }
    }

    /// <summary>Clears an alarm without an event, if it is raised.</summary>
    public static void Clear(Sql sql, string gateway, string id, string message, long nowMs)
    {
        if (Close(sql, gateway, id, nowMs, message) is { } number)
        {
            AddStandIn(sql, number, "cleared", nowMs, message);
        }
    }

    private static long? Close(Sql sql, string gateway, string id, long timeMs, string message) =>
        sql.Whole($"UPDATE alarms SET cleared_ms = $3, cleared_message = $4 WHERE {Raised} RETURNING number", gateway, id, timeMs, message);

    private static long? TakeOverClearing(Sql sql, string gateway, string id) =>
        sql.Whole("SELECT max(number) FROM alarms WHERE gateway = $1 AND id = $2", gateway, id) is { } last
        && DropStandIn(sql, last, "cleared")
            ? last
            : null;

    private static long Insert(Sql sql, string gateway, AlarmReport report, string source, long arrivedMs)
    {
        var place = report.Place.Or(Place.Find(sql, gateway, report.Subject));
        return sql.Whole(
            """
            INSERT INTO alarms
              (gateway, id, kind, severity, subject, name, lat, lon, message, evidence, source, raised_ms, timed, arrived_ms)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14) RETURNING number
            """,
            gateway, report.Id, report.Kind, report.Severity, report.Subject, place.Name, place.Lat, place.Lon, report.Message,
            report.Evidence, source, report.TimeMs ?? arrivedMs, report.TimeMs is null ? 0 : 1, arrivedMs)!.Value;
    }

    // An event without boot and seq, so that an export has every raising and clearing. It gives way if the real one comes.
    private static void AddStandIn(Sql sql, long number, string state, long timeMs, string message) => sql.Execute(
        $"""
        INSERT INTO events (gateway, kind, subject, time_ms, timed, alarm_number, payload)
        SELECT gateway, '{EventKind.Alarm}', id, $2, 1, number, $3 FROM alarms WHERE number = $1
        """,
        number, timeMs, new JsonObject { ["state"] = state, ["message"] = message }.ToJsonString());

    private static bool DropStandIn(Sql sql, long number, string state) =>
        sql.Execute("DELETE FROM events WHERE alarm_number = $1 AND boot IS NULL AND payload LIKE $2", number, $"{{\"state\":\"{state}\"%")
        > 0;
}
