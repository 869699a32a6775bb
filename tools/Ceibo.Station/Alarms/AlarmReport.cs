namespace Ceibo.Station.Alarms;

/// <summary>An alarm as an event, the gateway's list of active alarms or the station itself states it.</summary>
internal sealed record AlarmReport(string Id, string Kind, string Severity, string Subject, string Message)
{
    private const int LongestKey = 200;

    public Place Place { get; init; } = new(null, null, null);

    public string Evidence { get; init; } = "{}";

    public long? TimeMs { get; init; }

    public static AlarmReport Of(Payload body)
    {
        var (kind, subject) = (body.Text("kind", LongestKey) ?? "alarm", body.Text("subject", LongestKey) ?? "site");

        // A severity from a later version is passed on rather than ignored.
        var severity = body.Text("severity") is { } named && Severities.Rank(named) >= 0 ? named : Severities.Warning;
        return new AlarmReport(body.Text("id", 2 * LongestKey) ?? $"{kind}:{subject}", kind, severity, subject, body.Text("message") ?? "")
        {
            Place = Place.Of(body),
            Evidence = body.Child("evidence")?.Json ?? "{}",
            TimeMs = body.Time(),
        };
    }
}
