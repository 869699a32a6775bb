using Ceibo.Station.Storage;

namespace Ceibo.Station.Alarms;

/// <summary>The alarms that no gateway can raise. All are critical, because each means that a fire would go untold.</summary>
internal static class StationAlarms
{
    public const string GatewayOffline = "gateway_offline";
    public const string BrokerUnreachable = "broker_unreachable";
    public const string HistoryFailing = "history_failing";
    public const string GatewaySubject = "gateway";
    public const string StationSubject = "station";

    // A gateway reports every minute. A broker that crashed can keep saying "online" of one that died meanwhile.
    private const long LongestSilenceMs = 5 * Period.MinuteMs;
    private const long LongestOutageMs = Period.MinuteMs;

    private const string OfflineId = $"{GatewayOffline}:{GatewaySubject}";

    /// <summary>Raises the alarm for each of these gateways that has been offline for the grace, or silent for too long.</summary>
    public static void CheckGateways(Store store, string[] gateways, long connectedMs, long graceMs, long nowMs)
    {
        List<(string Name, bool IsSilent, long SinceMs)> Lost(Sql sql) => sql.List(
            $"""
            SELECT name, CASE WHEN state = 'online' THEN 1 ELSE 0 END, CASE WHEN state = 'online' THEN health_ms ELSE state_ms END
            FROM gateways
            WHERE ((state = 'offline' AND state_ms <= $1) OR (state = 'online' AND health_ms <= $2))
              AND name NOT IN (SELECT gateway FROM alarms WHERE cleared_ms IS NULL AND id = '{OfflineId}')
            """,
            row => (Name: row.Text(), row.Flag(), row.Whole()),
            nowMs - graceMs, nowMs - connectedMs > LongestSilenceMs ? nowMs - LongestSilenceMs : 0)
                .FindAll(lost => gateways.Contains(lost.Name));

        if (store.Read(Lost).Count > 0)
        {
            store.Write(sql => Lost(sql).ForEach(lost => RaiseGateway(sql, lost.Name, lost.IsSilent, lost.SinceMs, nowMs)));
        }
    }

    public static void ClearGateway(Sql sql, string gateway, bool isOnline, long nowMs) =>
        AlarmWriter.Clear(sql, gateway, OfflineId, $"The gateway {gateway} {(isOnline ? "is online again" : "has been removed")}.", nowMs);

    /// <summary>Raises or clears this station's alarm about its broker.</summary>
    public static void CheckBroker(Store store, string? problem, long sinceMs, long nowMs)
    {
        var id = $"{BrokerUnreachable}:{store.StationId}";
        var isRaised = store.Read(sql => AlarmWriter.IsRaised(sql, "", id));
        if (problem is null && isRaised)
        {
            store.Write(sql => AlarmWriter.Clear(sql, "", id, "The station has reached the broker again.", nowMs));
        }
        else if (problem is not null && !isRaised && nowMs - sinceMs >= LongestOutageMs)
        {
            var report = About(BrokerUnreachable, $"The station cannot reach the broker, and hears no alarms. {problem}", nowMs) with
            {
                Id = id,
            };
            store.Write(sql => AlarmWriter.Raise(sql, "", report, AlarmWriter.FromStation, nowMs));
        }
    }

    /// <summary>An alarm about the station itself.</summary>
    public static AlarmReport About(string kind, string message, long nowMs) =>
        new($"{kind}:{StationSubject}", kind, Severities.Critical, StationSubject, Payload.Storable(message))
        {
            TimeMs = nowMs,
            Place = new Place(Environment.MachineName, null, null),
        };

    private static void RaiseGateway(Sql sql, string gateway, bool isSilent, long sinceMs, long nowMs)
    {
        var what = isSilent ? "has stopped reporting" : "is offline";
        var message = $"The gateway {gateway} {what}, so no alarm can come from its nodes. Check its power and its network.";
        var report = new AlarmReport(OfflineId, GatewayOffline, Severities.Critical, GatewaySubject, message)
        {
            TimeMs = nowMs,
            Evidence = $"{{\"silent_s\":{(nowMs - sinceMs) / Period.SecondMs}}}",
        };
        AlarmWriter.Raise(sql, gateway, report, AlarmWriter.FromStation, nowMs);
        if (isSilent)
        {
            sql.Execute(
                $"INSERT INTO availability (gateway, subject, time_ms, state) VALUES ($1, '{GatewaySubject}', $2, 'offline')",
                gateway,
                nowMs);
        }
    }
}
