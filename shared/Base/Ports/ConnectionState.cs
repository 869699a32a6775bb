namespace Ceibo.Ports
{
    internal enum ConnectionState
    {
        Connecting,

        /// <summary>Accepted by the broker, with the subscriptions sent.</summary>
        Connected,
        Closed,
    }
}
