using Ceibo.Station.Alarms;
using Ceibo.Station.Storage;

namespace Ceibo.Station.Recording;

/// <summary>Keeps what the retained topics say: who the nodes are, and when they and their gateways came and went.</summary>
internal static class StateWriter
{
    private const string Online = "online";
    private const string Offline = "offline";
    private const string Unknown = "unknown";

    // A station's restart is shorter than this, and does not count as a break in its watch.
    private const long ShortestBreakMs = 2 * Period.MinuteMs;

    public static void Write(Sql sql, RowIds ids, Message message)
    {
        sql.Execute(
            """
            INSERT INTO gateways AS g (name, listened_ms) VALUES ($1, $2)
            ON CONFLICT (name) DO UPDATE SET listened_ms = $2 WHERE g.listened_ms < $2
            """,
            message.Gateway, message.Arrival.ArrivedMs);
        switch (message.Kind)
        {
            case MessageKind.NodeInfo:
                WriteNode(sql, ids, message);
                break;
            case MessageKind.Availability:
                WriteAvailability(sql, message.Gateway, message.Node, StateOf(message), message.Arrival.ArrivedMs);
                break;
            case MessageKind.GatewayState:
                WriteGateway(sql, message);
                break;
            case MessageKind.Health:
                WriteHealth(sql, message);
                break;
            case MessageKind.ActiveAlarms when message.Body.Children("alarms") is not null:
                sql.Execute(
                    "UPDATE gateways SET active = $2, active_ms = $3, active_retained = $4 WHERE name = $1",
                    message.Gateway, message.Body.Json, message.Arrival.ArrivedMs, message.Arrival.Retained ? 1 : 0);
                break;
        }
    }

    /// <summary>Availability carries no time of its own, so nothing is known of the time in which no station was listening.</summary>
    public static void MarkUnwatchedTime(Sql sql, long nowMs) => sql.Execute(
        $"""
        INSERT INTO availability (gateway, subject, time_ms, state)
        SELECT a.gateway, a.subject, g.listened_ms, '{Unknown}' FROM availability a JOIN gateways g ON g.name = a.gateway
        WHERE g.listened_ms < $1 AND a.state <> '{Unknown}' AND a.id IN (SELECT max(id) FROM availability GROUP BY gateway, subject)
        """,
        nowMs - ShortestBreakMs);

    private static string StateOf(Message message) => message.Body.Text("state") is (Online or Offline) and var state ? state : Unknown;

    // A removed node's empty topic changes nothing here, so that its history keeps its name.
    private static void WriteNode(Sql sql, RowIds ids, Message message)
    {
        var body = message.Body;
        if (!body.Keys.Any())
        {
            return;
        }

        var node = ids.Node(sql, message.Gateway, message.Node);
        var place = Place.Of(body);
        sql.Execute(
            "UPDATE nodes SET name = coalesce($2, name), role = coalesce($3, role), lat = $4, lon = $5 WHERE id = $1",
            node, place.Name, body.Text("role", RowIds.LongestName), place.Lat, place.Lon);
        sql.Execute(
            """
            UPDATE alarms SET name = coalesce(name, $3), lat = coalesce(lat, $4), lon = coalesce(lon, $5)
            WHERE cleared_ms IS NULL AND gateway = $1 AND subject = $2 AND (name IS NULL OR lat IS NULL)
            """,
            message.Gateway, message.Node, place.Name, place.Lat, place.Lon);
        if (body.Child("units") is { } units)
        {
            sql.ExecuteMany(
                "UPDATE sensors SET unit = $2 WHERE id = $1",
                [.. units.Keys.Select(name => new object?[] { ids.Sensor(sql, node, name), units.Text(name, RowIds.LongestName) })]);
        }
    }

    private static void WriteAvailability(Sql sql, string gateway, string subject, string state, long nowMs)
    {
        var last = sql.Text(
            "SELECT state FROM availability WHERE gateway = $1 AND subject = $2 ORDER BY id DESC LIMIT 1", gateway, subject);
        if (state != (last ?? Unknown))
        {
            sql.Execute(
                "INSERT INTO availability (gateway, subject, time_ms, state) VALUES ($1, $2, $3, $4)", gateway, subject, nowMs, state);
        }
    }

    private static void WriteGateway(Sql sql, Message message)
    {
        var (state, nowMs) = (StateOf(message), message.Arrival.ArrivedMs);
        WriteAvailability(sql, message.Gateway, StationAlarms.GatewaySubject, state, nowMs);
        var changed = sql.Execute(
            "UPDATE gateways SET state = $2, state_ms = $3 WHERE name = $1 AND (state IS NULL OR state <> $2)",
            message.Gateway,
            state,
            nowMs);
        if (state != Offline && (changed > 0 || !message.Arrival.Retained))
        {
            sql.Execute("UPDATE gateways SET health_ms = $2 WHERE name = $1 AND health_ms IS NOT NULL", message.Gateway, nowMs);
            StationAlarms.ClearGateway(sql, message.Gateway, state == Online, nowMs);
        }
    }

    private static void WriteHealth(Sql sql, Message message)
    {
        var nowMs = message.Arrival.ArrivedMs;
        if (message.Arrival.Retained)
        {
            sql.Execute("UPDATE gateways SET health_ms = $2 WHERE name = $1 AND health_ms IS NULL", message.Gateway, nowMs);
            return;
        }

        sql.Execute("UPDATE gateways SET health_ms = $2 WHERE name = $1", message.Gateway, nowMs);
        if (sql.Text("SELECT state FROM gateways WHERE name = $1", message.Gateway) == Online)
        {
            WriteAvailability(sql, message.Gateway, StationAlarms.GatewaySubject, Online, nowMs);
            StationAlarms.ClearGateway(sql, message.Gateway, isOnline: true, nowMs);
        }

        if (message.Body.Text("restart_reason") == "first_start"
            && message.Body.Whole("uptime_s") is >= 0 and < int.MaxValue and { } uptimeS)
        {
            // Each report of that boot gives about the same start. A later one can only be a further wipe.
            sql.Execute(
                "UPDATE gateways SET wiped_ms = $2 WHERE name = $1 AND wiped_ms < $2",
                message.Gateway,
                nowMs - ((uptimeS + 1) * Period.SecondMs));
        }
    }
}
