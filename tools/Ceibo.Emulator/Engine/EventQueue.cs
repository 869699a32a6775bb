namespace Ceibo.Emulator;

/// <summary>Virtual time. Work happens only at events, so an idle hour costs nothing.</summary>
internal sealed class EventQueue
{
    private readonly PriorityQueue<Action, Turn> _events = new();
    private long _scheduled;

    public long NowMs { get; private set; }

    public void After(long delayMs, Action action) => At(NowMs + delayMs, action);

    public void At(long timeMs, Action action) => _events.Enqueue(action, new Turn(Math.Max(timeMs, NowMs), _scheduled++));

    /// <summary>Runs the next event, unless it is due after the limit.</summary>
    public bool RunNext(long limitMs)
    {
        if (!_events.TryPeek(out var action, out var turn) || turn.TimeMs > limitMs)
        {
            return false;
        }

        _events.Dequeue();
        NowMs = turn.TimeMs;
        action();
        return true;
    }

    public void AdvanceTo(long timeMs)
    {
        while (RunNext(timeMs))
        {
        }

        NowMs = Math.Max(NowMs, timeMs);
    }

    // Events of the same millisecond run in the order in which they were scheduled.
    private readonly record struct Turn(long TimeMs, long Order) : IComparable<Turn>
    {
        public int CompareTo(Turn other) => TimeMs != other.TimeMs ? TimeMs.CompareTo(other.TimeMs) : Order.CompareTo(other.Order);
    }
}
