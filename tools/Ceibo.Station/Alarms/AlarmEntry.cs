using Ceibo.Station.Storage;

namespace Ceibo.Station.Alarms;

/// <summary>One alarm from its raising to its clearing, with what operators did about it.</summary>
/// <param name="Number">Counts the alarms in the order in which they arrived.</param>
/// <param name="Id">The same each time that this alarm is raised: <c>kind:subject</c>.</param>
/// <param name="Evidence">A JSON object.</param>
internal sealed record AlarmEntry(
    long Number, string Gateway, string Id, string Kind, string Severity, string Subject, string Message, string Evidence)
{
    /// <summary>The columns that <see cref="Read"/> takes, from <see cref="Tables"/>.</summary>
    internal const string Columns = """
        a.number, a.gateway, a.id, a.kind, a.severity, a.subject, a.message, a.evidence, a.name, a.lat, a.lon, a.raised_ms, a.timed,
        a.arrived_ms, a.cleared_ms, a.cleared_message, a.acknowledged_by, a.acknowledged_ms, a.note,
        s.shelved_by, s.shelved_ms, s.until_ms, s.note
        """;

    /// <summary>
    /// Each alarm with the last shelving of its id, if that reaches into the alarm's time or the alarm is the id's latest.
    /// </summary>
    internal const string Tables = """
        alarms a LEFT JOIN shelves s ON s.until_ms > a.arrived_ms AND s.number = (
          SELECT max(t.number) FROM shelves t
          WHERE t.gateway = a.gateway AND t.id = a.id AND NOT EXISTS (
            SELECT 1 FROM alarms later
            WHERE later.gateway = a.gateway AND later.id = a.id AND later.number > a.number AND later.arrived_ms <= t.shelved_ms))
        """;

    public string? Name { get; init; }

    public double? Lat { get; init; }

    public double? Lon { get; init; }

    /// <summary>By the gateway's clock, or the time of arrival when <see cref="Timed"/> is false.</summary>
    public long RaisedAt { get; init; }

    public bool Timed { get; init; }

    public long ArrivedAt { get; init; }

    public long? ClearedAt { get; init; }

    public string? ClearedMessage { get; init; }

    public string? AcknowledgedBy { get; init; }

    public long? AcknowledgedAt { get; init; }

    public string? Note { get; init; }

    public string? ShelvedBy { get; init; }

    public long? ShelvedAt { get; init; }

    public long? ShelvedUntil { get; init; }

    public string? ShelfNote { get; init; }

    /// <summary>An alarm that is not in the log.</summary>
    internal static AlarmEntry Of(string gateway, AlarmReport report, long arrivedMs) =>
        new(0, gateway, report.Id, report.Kind, report.Severity, report.Subject, report.Message, report.Evidence)
        {
            Name = report.Place.Name,
            Lat = report.Place.Lat,
            Lon = report.Place.Lon,
            RaisedAt = report.TimeMs ?? arrivedMs,
            Timed = report.TimeMs is not null,
            ArrivedAt = arrivedMs,
        };

    internal static AlarmEntry Read(Row row) =>
        new(row.Whole(), row.Text(), row.Text(), row.Text(), row.Text(), row.Text(), row.Text(), row.Text())
        {
            Name = row.TextOrNull(),
            Lat = row.NumberOrNull(),
            Lon = row.NumberOrNull(),
            RaisedAt = row.Whole(),
            Timed = row.Flag(),
            ArrivedAt = row.Whole(),
            ClearedAt = row.WholeOrNull(),
            ClearedMessage = row.TextOrNull(),
            AcknowledgedBy = row.TextOrNull(),
            AcknowledgedAt = row.WholeOrNull(),
            Note = row.TextOrNull(),
            ShelvedBy = row.TextOrNull(),
            ShelvedAt = row.WholeOrNull(),
            ShelvedUntil = row.WholeOrNull(),
            ShelfNote = row.TextOrNull(),
        };
}
