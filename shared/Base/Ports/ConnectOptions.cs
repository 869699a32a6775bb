namespace Ceibo.Ports
{
    /// <summary>Everything an adapter needs for one connection attempt.</summary>
    internal sealed class ConnectOptions
    {
        /// <summary>An adapter holds at most this many unread messages, and drops the rest.</summary>
        public const int MaxInboundMessages = 16;

        public string Host;
        public int Port;
        public bool Tls;

        /// <summary>The only authority to trust on the desktop, and one more on the board; null for the host's own store.</summary>
        public string CaPem;

        /// <summary>The client's certificate and key; both null when there is none.</summary>
        public string CertificatePem;
        public string KeyPem;

        public string ClientId;
        public string Username;
        public string Password;
        public int KeepAliveSeconds;

        /// <summary>The will, sent retained at QoS 1.</summary>
        public string WillTopic;
        public string WillPayload;

        /// <summary>Topic filters to subscribe to at QoS 1.</summary>
        public string[] Subscriptions;
    }
}
