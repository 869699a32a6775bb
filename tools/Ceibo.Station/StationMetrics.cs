using Ceibo.Common;
using Ceibo.Station.Alarms;
using Ceibo.Station.Notify.Channels;
using Ceibo.Station.Recording;
using Ceibo.Station.Storage;
using Prometheus;

namespace Ceibo.Station;

/// <summary>
/// The station's figures for Prometheus. They tell whether it is doing its job; the readings themselves are in the history.
/// </summary>
internal sealed class StationMetrics : IDisposable
{
    private readonly CollectorRegistry registry = Metrics.NewCustomRegistry();
    private readonly SemaphoreSlim scraping = new(1);
    private readonly MetricFactory factory;
    private readonly Counter stored;
    private readonly Counter copies;
    private readonly Counter unusable;
    private readonly Counter attempts;

    public StationMetrics()
    {
        factory = Metrics.WithCustomRegistry(registry);
        stored = factory.CreateCounter("ceibo_events_stored_total", "Events put into the history.");
        copies = factory.CreateCounter("ceibo_events_duplicate_total", "Events that were in the history already.");
        unusable = factory.CreateCounter("ceibo_messages_unusable_total", "Messages that were not what their topic calls for.");
        attempts = factory.CreateCounter("ceibo_notifications_total", "Attempts to send a message.", "channel", "result");
    }

    public void Count(Tally tally)
    {
        stored.Inc(tally.Stored);
        copies.Inc(tally.Copies);
        unusable.Inc(tally.Unusable);
    }

    public void Count(string channel, Outcome outcome) => attempts.WithLabels(channel, outcome.Sent ? "sent" : "failed").Inc();

    public async Task WriteAsync(Stream output, Store store, StationStatus status, CancellationToken cancellation)
    {
        await scraping.WaitAsync(cancellation);
        try
        {
            var readable = TryMeasure(store);
            Set("ceibo_history_up", "Whether the history can be read and written.", [],
            [
                ([], readable && status.StoreProblem is null ? 1 : 0),
            ]);
            Set("ceibo_broker_up", "Whether the station is connected to the broker.", [], [([], status.BrokerProblem is null ? 1 : 0)]);
            Set("ceibo_channel_failures", "Attempts that have failed in a row.", ["channel"],
            [
                .. status.Channels.Select(one => (new[] { one.Name }, (double)one.Failures)),
            ]);
            Set("ceibo_channel_waiting", "Alarms that are due to be told.", ["channel"],
            [
                .. status.Channels.Select(one => (new[] { one.Name }, (double)one.Waiting)),
            ]);
            await registry.CollectAndExportAsTextAsync(output, cancellation);
        }
        finally
        {
            scraping.Release();
        }
    }

    public void Dispose() => scraping.Dispose();

    private bool TryMeasure(Store store)
    {
        List<(string[], double)> Query(int labels, string text) =>
            store.Read(sql => sql.List(text, row => (Enumerable.Range(0, labels).Select(_ => row.Text()).ToArray(), row.Number())));

        try
        {
            Set("ceibo_history_bytes", "The size of the history.", [], [([], store.SizeBytes())]);
            Set("ceibo_gateway_up", "Whether a gateway is online.", ["gateway"], Query(
                1, "SELECT name, CASE WHEN state = 'online' THEN 1 ELSE 0 END FROM gateways WHERE state IN ('online', 'offline')"));
            Set("ceibo_nodes", "Nodes by their availability.", ["gateway", "state"], Query(2, $"""
                SELECT gateway, state, count(*) FROM availability
                WHERE subject <> '{StationAlarms.GatewaySubject}' AND state <> 'unknown'
                  AND id IN (SELECT max(id) FROM availability GROUP BY gateway, subject)
                GROUP BY gateway, state
                """));
            Set("ceibo_alarms_raised", "Alarms that are raised now.", ["gateway", "severity", "acknowledged"], Query(3, """
                SELECT gateway, severity, CASE WHEN acknowledged_ms IS NULL THEN 'false' ELSE 'true' END, count(*)
                FROM alarms WHERE cleared_ms IS NULL GROUP BY 1, 2, 3
                """));
            return true;
        }
        catch (FailureException)
        {
            return false;
        }
    }

    private void Set(string name, string help, string[] labels, List<(string[] Labels, double Value)> values)
    {
        var gauge = factory.CreateGauge(name, help, labels);
        gauge.GetAllLabelValues().ToList().ForEach(gone => gauge.RemoveLabelled(gone));
        values.ForEach(value => (labels.Length == 0 ? (IGauge)gauge : gauge.WithLabels(value.Labels)).Set(value.Value));
    }
}
