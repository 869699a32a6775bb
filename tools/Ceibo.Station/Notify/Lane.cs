using Ceibo.Station.Notify.Channels;

namespace Ceibo.Station.Notify;

/// <summary>
/// Paces one urgency's messages on one channel: singly while they are few, as digests in a storm, and later after a failure.
/// </summary>
internal sealed class Lane(Urgency urgency, IChannel channel)
{
    private const int LargestDigest = 500;
    private const long FirstDigestGapMs = 15 * Period.SecondMs;
    private const long LongestGapMs = 5 * Period.MinuteMs;
    private const long LongestAskedWaitMs = Period.HourMs;

    private static readonly int[] RetryDelaysS = [2, 5, 10, 20, 40, 60];

    private readonly Queue<long> singlesMs = new();
    private long notBeforeMs;
    private long nextDigestMs;
    private long digestGapMs;

    public Urgency Urgency => urgency;

    /// <summary>The send that is under way, or the last one.</summary>
    public Task Sending { get; set; } = Task.CompletedTask;

    /// <summary>What to send now as one message: nothing, one delivery, or several as a digest.</summary>
    public List<Delivery> Choose(List<Delivery> pending, long nowMs)
    {
        // A clock that was set back must not silence the lane.
        notBeforeMs = notBeforeMs - nowMs > LongestAskedWaitMs ? nowMs : notBeforeMs;
        if (nowMs < notBeforeMs || pending.Find(delivery => delivery.DueMs <= nowMs) is not { } first)
        {
            return [];
        }

        while (singlesMs.TryPeek(out var sentMs) && Math.Abs(nowMs - sentMs) >= Period.MinuteMs)
        {
            singlesMs.Dequeue();
        }

        // An emergency waits for no pause between singles: if the channel wants one, several go together.
        var room = urgency == Urgency.Emergency && channel.Spacing > TimeSpan.Zero ? 1 : channel.SinglesPerMinute - singlesMs.Count;
        var isCollecting = nowMs < nextDigestMs && nextDigestMs - nowMs <= LongestGapMs;
        return isCollecting ? [] : pending.Count <= room ? [first] : [.. pending.Take(LargestDigest)];
    }

    /// <summary>Takes note of a send, and returns when to try again if it failed.</summary>
    public long Finish(List<Delivery> batch, Outcome outcome, long nowMs)
    {
        var askedMs = Math.Clamp((long)(outcome.RetryAfter ?? channel.Spacing).TotalMilliseconds, 0, LongestAskedWaitMs);
        notBeforeMs = nowMs + askedMs;
        if (outcome.Sent && batch.Count == 1 && singlesMs.Count < channel.SinglesPerMinute)
        {
            singlesMs.Enqueue(nowMs);
        }
        else if (outcome.Sent && urgency != Urgency.Emergency)
        {
            // Digests of warnings grow further apart for as long as their storm lasts.
            var stormGoesOn = urgency == Urgency.Ordinary && nowMs < nextDigestMs + digestGapMs;
            digestGapMs = stormGoesOn ? Math.Min(2 * digestGapMs, LongestGapMs) : FirstDigestGapMs;
            nextDigestMs = nowMs + digestGapMs;
        }

        var attempts = batch.Min(delivery => delivery.Attempts);
        return nowMs + Math.Max(askedMs, RetryDelaysS[Math.Min(attempts, RetryDelaysS.Length - 1)] * Period.SecondMs);
    }
}
