using Ceibo.Common;
using Ceibo.Station.Alarms;
using Ceibo.Station.Notify;
using Ceibo.Station.Recording;
using Ceibo.Station.Storage;

namespace Ceibo.Station;

/// <summary>What the station does because time has passed, and not because a message came.</summary>
internal sealed class Chores(Store store, Recorder recorder, Notifier notifier, StationOptions options, TimeProvider clock) : IDisposable
{
    private const long ListeningIntervalMs = 10 * Period.SecondMs;

    private static readonly TimeSpan WatchInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan TidyInterval = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan TidyPause = TimeSpan.FromMilliseconds(20);

    private readonly SemaphoreSlim woken = new(0);
    private volatile string? problem;
    private long listenedMs;

    /// <summary>Why the last round could not use the history, or null when it could.</summary>
    public string? Problem => problem;

    private long NowMs => clock.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>Has the next round start now.</summary>
    public void Wake() => woken.Release();

    /// <summary>One round: raises the station's own alarms and starts the sends that are due, which it returns.</summary>
    public List<Task> Round(Session.Link broker, CancellationToken stop)
    {
        var nowMs = NowMs;
        if (broker.Problem is null)
        {
            // After a failure this write is also what shows whether the history works again.
            if (problem is not null || Math.Abs(nowMs - listenedMs) >= ListeningIntervalMs)
            {
                recorder.NoteListening(nowMs);
                listenedMs = nowMs;
            }

            StationAlarms.CheckGateways(store, recorder.Gateways, broker.SinceMs, options.Notify.GatewayOfflineS * Period.SecondMs, nowMs);
        }

        StationAlarms.CheckBroker(store, broker.Problem, broker.SinceMs, nowMs);
        ActiveLists.Compare(store, nowMs);
        return notifier.Step(stop);
    }

    /// <param name="report">Is called after each round, and returns each part's problem by its name, to be logged when it changes.</param>
    public async Task WatchAsync(Func<Session.Link> broker, Func<Dictionary<string, string?>> report, CancellationToken stop)
    {
        var logged = new Dictionary<string, string?>();
        while (true)
        {
            try
            {
                // A finished send may leave the next one due.
                Round(broker(), stop)
                    .ForEach(send => send.ContinueWith(_ => Wake(), stop, TaskContinuationOptions.None, TaskScheduler.Default));
                problem = null;
            }
            catch (FailureException error)
            {
                problem = error.Message;
            }

            foreach (var (part, now) in report().Where(part => part.Value != logged.GetValueOrDefault(part.Key)))
            {
                options.Log(now is null ? $"{part} works again." : $"{part} has a problem. {now}");
                logged[part] = now;
            }

            await woken.WaitAsync(WatchInterval, stop);
            while (await woken.WaitAsync(0, stop))
            {
                // One round serves every wake-up so far.
            }
        }
    }

    /// <summary>Deletes what is older than the retention, a little at a time.</summary>
    public async Task TidyAsync(CancellationToken stop)
    {
        while (true)
        {
            var isMore = false;
            try
            {
                isMore = options.Retention.DeleteSome(store, NowMs);
            }
            catch (FailureException)
            {
                // The rounds report a history that fails, and the next turn tries again.
            }

            await Task.Delay(isMore ? TidyPause : TidyInterval, stop);
        }
    }

    public void Dispose() => woken.Dispose();
}
