namespace Ceibo.Outbox
{
    /// <summary>The outbox's queues, in the order in which a full flash gives them up. The numbers are stored.</summary>
    internal enum EventKind
    {
        Reading = 0,
        Result = 1,
        Alarm = 2,
    }
}
