namespace Ceibo.Contracts
{
    /// <summary>
    /// The owner of some retained topics. It remembers which have changed and renders each only when the
    /// uplink has room, so that state takes no queue and only the latest value is sent.
    /// </summary>
    internal interface IStateSource
    {
        /// <summary>The connection is new, so every topic is to be sent again.</summary>
        void Invalidate();

        /// <summary>The next topic that has changed, or null. Called on every poll while connected, so null must come cheaply.</summary>
        Publication TakeNext(long nowMs);
    }
}
