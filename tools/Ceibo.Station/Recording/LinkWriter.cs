using Ceibo.Station.Storage;

namespace Ceibo.Station.Recording;

/// <summary>
/// Turns a link's topic, which holds its latest state and is sent again on every connect, into samples.
/// An RSSI is known by its own time. An LQI has none, so it is stored beside a new RSSI, or when it changes or is an hour old.
/// </summary>
internal static class LinkWriter
{
    private const int HighestLqi = 255;

    private const string AddToHour = """
        INSERT INTO link_hours AS h VALUES ($1, $2, $3, $4, $5, $6, $7, $7, $8, $9, $10, $11)
        ON CONFLICT (day, link_id, hour) DO UPDATE SET
          samples = h.samples + excluded.samples,
          total = h.total + excluded.total,
          squares = h.squares + excluded.squares,
          lowest = CASE WHEN h.lowest IS NULL OR excluded.lowest < h.lowest THEN excluded.lowest ELSE h.lowest END,
          highest = CASE WHEN h.highest IS NULL OR excluded.highest > h.highest THEN excluded.highest ELSE h.highest END,
          lqi_samples = h.lqi_samples + excluded.lqi_samples,
          lqi_total = h.lqi_total + excluded.lqi_total,
          distance_m = coalesce(excluded.distance_m, h.distance_m),
          expected_dbm = coalesce(excluded.expected_dbm, h.expected_dbm)
        """;

    public static void Write(Sql sql, RowIds ids, Message message)
    {
        var body = message.Body;
        var rssi = body.Number("rssi_dbm");
        long? lqi = body.Whole("lqi") is >= 0 and <= HighestLqi and var valid ? valid : null;
        if (rssi is null && lqi is null)
        {
            return;
        }

        var link = ids.Link(sql, ids.Node(sql, message.Gateway, message.Node), ids.Node(sql, message.Gateway, message.Peer));
        var arrivedMs = message.Arrival.ArrivedMs;
        var timeMs = message.TimeMs ?? (message.Arrival.Retained ? null : arrivedMs);
        var hasNewRssi = rssi is not null && timeMs is not null && Add(sql, link, new Sample(timeMs.Value, rssi, lqi), body);
        if (hasNewRssi || (IsNews(sql, link, lqi, message.Arrival) && Add(sql, link, new Sample(arrivedMs, null, lqi), body)))
        {
            sql.Execute(
                """
                UPDATE links SET last_lqi = $2, last_lqi_ms = $3, rssi_method = coalesce($4, rssi_method),
                  sensitivity_dbm = coalesce($5, sensitivity_dbm)
                WHERE id = $1
                """,
                link, lqi, arrivedMs, body.Text("rssi_method", RowIds.LongestName), rssi - body.Number("margin_db"));
        }
    }

    private static bool IsNews(Sql sql, long link, long? lqi, Arrival arrival) => lqi is not null && sql.Whole(
        "SELECT id FROM links WHERE id = $1 AND last_lqi = $2 AND last_lqi_ms > $3",
        link, lqi, arrival.Retained ? 0 : arrival.ArrivedMs - Period.HourMs) is null;

    private static bool Add(Sql sql, long link, Sample sample, Payload body)
    {
        var (timeMs, rssi, lqi) = sample;
        var (hour, distance, expected) = (timeMs / Period.HourMs, body.Number("distance_m"), body.Number("expected_dbm"));
        const string Insert = "INSERT INTO link_samples VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT DO NOTHING";
        return sql.Execute(Insert, hour, link, timeMs, rssi, lqi, distance, expected) > 0 && sql.Execute(
            AddToHour,
            hour / 24, link, hour, rssi is null ? 0L : 1L, rssi ?? 0, rssi * rssi ?? 0, rssi,
            lqi is null ? 0L : 1L, lqi ?? 0, distance, expected) > 0;
    }

    private sealed record Sample(long TimeMs, double? RssiDbm, long? Lqi);
}
