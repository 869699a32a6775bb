using Ceibo.Common;
using Ceibo.Station.Alarms;
using Ceibo.Station.Recording;
using Ceibo.Station.Storage;

namespace Ceibo.Station.Notify;

/// <summary>
/// Tells people of critical alarms while the history cannot be written, as on a full disk, and of that failure itself.
/// Nothing can be queued then, so this remembers only in memory, and the queue tells of the same alarms again afterwards.
/// </summary>
internal sealed class Bypass(Store store, NotifyFile file, Notifier notifier, TimeProvider clock)
{
    private const long RetryMs = 5 * Period.SecondMs;

    // A database that restarts is back within this.
    private const long LongestQuietFailureMs = 30 * Period.SecondMs;

    private readonly Dictionary<(string Gateway, string Id, long Seq), AlarmEntry> waiting = [];
    private readonly HashSet<(string Channel, AlarmEntry Alarm)> told = [];
    private readonly Dictionary<string, (Task Sending, long NotBeforeMs)> attempts = [];
    private long? failingSinceMs;

    private long NowMs => clock.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>Takes note of the critical alarms among messages that could not be stored.</summary>
    public void Hold(IReadOnlyList<Arrival> arrivals)
    {
        var raisings = arrivals.Where(arrival => arrival.Topic.EndsWith("/alarms", StringComparison.Ordinal)).Select(Message.Parse)
            .OfType<Message>()
            .Where(message => message.Body.Text("state") != "cleared" && message.Body.Text("severity") == Severities.Critical);
        lock (waiting)
        {
            foreach (var message in raisings)
            {
                var report = AlarmReport.Of(message.Body);
                waiting.TryAdd(
                    (message.Gateway, report.Id, message.Seq), AlarmEntry.Of(message.Gateway, report, message.Arrival.ArrivedMs));
            }
        }
    }

    /// <summary>Sends what is held, and returns the sends that it started. Without a problem, it forgets everything.</summary>
    public List<Task> Step(string? problem, CancellationToken stop)
    {
        lock (waiting)
        {
            failingSinceMs = problem is null ? null : failingSinceMs ?? NowMs;
            if (problem is null)
            {
                waiting.Clear();
                told.Clear();
            }
            else if (NowMs - failingSinceMs >= LongestQuietFailureMs)
            {
                var report = StationAlarms.About(
                    StationAlarms.HistoryFailing, $"{problem} Only critical alarms are passed on meanwhile.", NowMs);
                waiting.TryAdd(("", report.Id, 0), AlarmEntry.Of("", report, NowMs));
            }

            return [.. file.Recipients.Select(recipient => Start(recipient, stop)).OfType<Task>()];
        }
    }

    // An escalation is sent at once too, since nobody can acknowledge anything.
    private Task? Start(Recipient recipient, CancellationToken stop)
    {
        var untold = waiting.Values.Where(alarm => !told.Contains((recipient.Name, alarm))).ToList();
        if (untold.Count == 0
            || !file.WaitsFor(recipient.Name, Severities.Critical).Any()
            || (attempts.TryGetValue(recipient.Name, out var last) && (!last.Sending.IsCompleted || NowMs < last.NotBeforeMs)))
        {
            return null;
        }

        var sending = Task.Run(() => SendAsync(recipient, untold, stop), stop);
        attempts[recipient.Name] = (sending, NowMs + RetryMs);
        return sending;
    }

    private async Task SendAsync(Recipient recipient, List<AlarmEntry> alarms, CancellationToken stop)
    {
        var composer = new Composer(recipient.Locale, NowMs);
        var deliveries = alarms.ConvertAll(alarm => new Delivery(0, Placed(alarm), IsClearing: false, 0, 0, 0));
        var notice = deliveries is [var only]
            ? composer.Single(only, Surroundings.Of(only.Alarm, file.Station))
            : composer.Digest(deliveries);
        if ((await notifier.SendAsync(recipient, notice, stop)).Sent)
        {
            lock (waiting)
            {
                told.UnionWith(alarms.Select(alarm => (recipient.Name, alarm)));
            }
        }
    }

    // An older gateway's alarm does not say where it is. A full disk can still be read.
    private AlarmEntry Placed(AlarmEntry alarm)
    {
        try
        {
            var place = alarm.Name is null ? store.Read(sql => Place.Find(sql, alarm.Gateway, alarm.Subject)) : null;
            return place is null ? alarm : alarm with { Name = place.Name, Lat = place.Lat, Lon = place.Lon };
        }
        catch (FailureException)
        {
            return alarm;
        }
    }
}
