namespace Ceibo.Outbox
{
    internal delegate void AcceptedHandler(EventKind kind, StoredEvent accepted);
}
