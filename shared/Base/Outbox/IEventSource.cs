namespace Ceibo.Outbox
{
    /// <summary>Events that stay where they are until the broker has acknowledged them.</summary>
    internal interface IEventSource
    {
        /// <summary>The next event that this connection has not been given, or null.</summary>
        StoredEvent TakeNext(long nowMs);

        /// <summary>Lets go of an acknowledged event. Returns false while an earlier one still waits.</summary>
        bool Release(StoredEvent acknowledged);

        /// <summary>The connection is new, so all that was not released is to be sent again.</summary>
        void Rewind();
    }
}
