using Ceibo.Common;

namespace Ceibo.Station.Recording;

/// <summary>Takes a session's messages to the history in batches, and acknowledges each batch only after its commit.</summary>
/// <param name="stored">Is told of each batch that was committed.</param>
/// <param name="stuck">Is told, at each attempt that fails, what is waiting.</param>
internal sealed class Intake(Backlog backlog, Recorder recorder, Action<Tally> stored, Action<IReadOnlyList<Arrival>> stuck)
{
    private const int LargestBatch = 1000;

    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    private volatile string? problem;

    /// <summary>Why the last batch could not be stored, or null when it was.</summary>
    public string? Problem => problem;

    public async Task RunAsync(CancellationToken stop)
    {
        var batch = new List<Backlog.Entry>();
        while (batch.Count > 0 || await backlog.WaitAsync(stop))
        {
            // A batch that is stuck takes in all that waits behind it, since a fire may be among that.
            backlog.MoveTo(batch, problem is null ? LargestBatch : int.MaxValue);
            var arrivals = batch.ConvertAll(entry => entry.Arrival);
            var count = Math.Min(batch.Count, LargestBatch);
            try
            {
                stored(recorder.Record(arrivals.GetRange(0, count)));
                problem = null;
                await backlog.FinishAsync(batch.GetRange(0, count));
                batch.RemoveRange(0, count);
            }
            catch (FailureException error)
            {
                problem = error.Message;
                stuck(arrivals);
                await Task.Delay(RetryDelay, stop);
            }
        }
    }
}
