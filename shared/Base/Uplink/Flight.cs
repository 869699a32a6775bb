using Ceibo.Outbox;

namespace Ceibo.Uplink
{
    /// <summary>One message on its way to the broker.</summary>
    internal sealed class Flight
    {
        public string Topic;
        public byte[] Payload;
        public bool Retain;

        /// <summary>Not worth sending twice: progress, or state that a newer value has overtaken.</summary>
        public bool IsExpendable;

        /// <summary>Both null unless it is an event.</summary>
        public IEventSource Source;
        public StoredEvent Event;

        public long SinceMs;

        /// <summary>The client's id for it; 0 while the client has not taken it.</summary>
        public int Id;

        /// <summary>The id of its second sending, or 0.</summary>
        public int SecondId;
        public bool IsAcknowledged;
    }
}
