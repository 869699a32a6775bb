using Ceibo.Station.Alarms;
using Ceibo.Station.Storage;

namespace Ceibo.Station.Report;

/// <summary>
/// How long a node or a gateway was online. Only time in which that is known counts: a station was listening and,
/// for a node, its gateway was not offline.
/// </summary>
/// <param name="Subject">A node's address, or <c>gateway</c>.</param>
internal sealed record Uptime(string Gateway, string Subject, long OnlineMs, long OfflineMs, int Outages, long LongestOutageMs)
{
    public double? Percent => OnlineMs + OfflineMs == 0 ? null : 100.0 * OnlineMs / (OnlineMs + OfflineMs);

    public static List<Uptime> Measure(Sql sql, Period period, string? gateway)
    {
        var where = new Where().And("a.gateway = ?", gateway).And("a.time_ms < ?", period.To);
        var changes = sql.List(
            $"SELECT a.gateway, a.subject, a.time_ms, a.state, g.listened_ms FROM availability a JOIN gateways g ON g.name = a.gateway "
                + $"{where} ORDER BY a.id",
            row => new Change(row.Text(), row.Text(), row.Whole(), row.Text(), row.Whole()),
            where.Arguments);
        var spans = changes.GroupBy(change => (change.Gateway, change.Subject))
            .ToDictionary(group => group.Key, group => Spans([.. group], period));
        return [.. spans.Where(subject => subject.Value.Exists(span => span.State != "unknown")).Select(subject =>
        {
            var (name, address) = subject.Key;
            var blind = address == StationAlarms.GatewaySubject ? [] : spans.GetValueOrDefault((name, StationAlarms.GatewaySubject), []);
            blind = blind.FindAll(span => span.State == "offline");
            List<long> Lengths(string state) => [.. subject.Value.Where(span => span.State == state)
                .Select(span => span.Time.To - span.Time.From - blind.Sum(outage => outage.Time.OverlapMs(span.Time)))];
            var outages = Lengths("offline");
            return new Uptime(name, address, Lengths("online").Sum(), outages.Sum(), outages.Count, outages.DefaultIfEmpty().Max());
        })];
    }

    private static List<(string State, Period Time)> Spans(List<Change> changes, Period period) =>
    [
        .. changes
            .Select((change, index) =>
                (change.State, change.TimeMs, EndMs: index + 1 < changes.Count ? changes[index + 1].TimeMs : change.ListenedMs))
            .Where(span => span.EndMs > period.From || span.TimeMs >= period.From)
            .Select(span => (span.State, From: Math.Max(span.TimeMs, period.From), To: Math.Min(span.EndMs, period.To)))
            .Select(span => (span.State, new Period(span.From, Math.Max(span.From, span.To)))),
    ];

    private sealed record Change(string Gateway, string Subject, long TimeMs, string State, long ListenedMs);
}
