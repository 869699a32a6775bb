using System.Threading.Channels;

namespace Ceibo.Station.Recording;

/// <summary>
/// The messages of one session that are not stored yet. Once it is full it takes no more from that connection, and they stay
/// unacknowledged. When it has drained, a new connection brings them again, in order.
/// </summary>
internal sealed class Backlog(long maxBytes = Backlog.DefaultMaxBytes)
{
    private const long DefaultMaxBytes = 64 << 20;

    // Roughly what the objects around a payload cost.
    private const int OverheadBytes = 1024;

    private readonly Channel<Entry> entries = Channel.CreateUnbounded<Entry>(new UnboundedChannelOptions { SingleReader = true });
    private long bytes;
    private volatile bool overflowed;

    public bool NeedsNewConnection => overflowed && Interlocked.Read(ref bytes) == 0;

    /// <summary>Starts on a new connection's messages, with a marker ahead of them if one is given.</summary>
    public bool Begin(Arrival? marker)
    {
        overflowed = false;
        return marker is null || Add(marker, () => Task.CompletedTask);
    }

    public bool Add(Arrival arrival, Func<Task> acknowledge)
    {
        overflowed |= Interlocked.Read(ref bytes) >= maxBytes;
        if (overflowed)
        {
            return false;
        }

        Interlocked.Add(ref bytes, CostOf(arrival));
        return entries.Writer.TryWrite(new Entry(arrival, acknowledge));
    }

    public ValueTask<bool> WaitAsync(CancellationToken stop) => entries.Reader.WaitToReadAsync(stop);

    /// <summary>Moves what is waiting to the end of a list, until that has so many.</summary>
    public void MoveTo(List<Entry> batch, int most)
    {
        while (batch.Count < most && entries.Reader.TryRead(out var entry))
        {
            batch.Add(entry);
        }
    }

    /// <summary>Acknowledges messages that are now stored, in the order in which they came, as MQTT requires.</summary>
    public async Task FinishAsync(List<Entry> batch)
    {
        foreach (var entry in batch)
        {
            await entry.Acknowledge();
            Interlocked.Add(ref bytes, -CostOf(entry.Arrival));
        }
    }

    private static long CostOf(Arrival arrival) => arrival.Payload.Length + OverheadBytes;

    internal sealed record Entry(Arrival Arrival, Func<Task> Acknowledge);
}
