namespace Ceibo.Ports
{
    /// <summary>One MQTT 3.1.1 client with a clean session, polled from the gateway's thread. No member blocks or throws.</summary>
    internal interface IBrokerConnection
    {
        ConnectionState State { get; }

        /// <summary>Why the connection closed or never opened. It holds no secret.</summary>
        string CloseReason { get; }

        /// <summary>How many messages have come while <see cref="ConnectOptions.MaxInboundMessages"/> were unread.</summary>
        int DroppedMessages { get; }

        /// <summary>
        /// Publishes at QoS 1 and returns a positive id, or 0 when the client took nothing.
        /// The client keeps the array, so the caller must not change it.
        /// </summary>
        int Publish(string topic, byte[] payload, bool retain);

        /// <summary>The id of one publication that the broker has acknowledged, or 0. They come in any order, twice or never.</summary>
        int TakeAcknowledgement();

        /// <summary>The oldest message received, or null.</summary>
        InboundMessage TakeMessage();

        /// <summary>One of the <see cref="ConnectOptions.Subscriptions"/> that the broker has refused, or null.</summary>
        string TakeRefusedFilter();

        /// <summary>
        /// Subscribes to one more filter at QoS 1, in place of the one given here last; null only ends that one. From then on, each
        /// message is first offered to <paramref name="inbox"/>. A refusal is no fault. Returns false when the client took nothing.
        /// </summary>
        bool ReadBack(string filter, RetainedInbox inbox);

        /// <summary>Releases the client in any state. The broker publishes the will unless <paramref name="graceful"/> is set.</summary>
        void Close(bool graceful);
    }
}
