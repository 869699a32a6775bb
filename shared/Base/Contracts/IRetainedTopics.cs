using Ceibo.Ports;

namespace Ceibo.Contracts
{
    /// <summary>Tells the owner of retained topics what the broker holds.</summary>
    internal interface IRetainedTopics
    {
        /// <summary>As <see cref="IBrokerConnection.ReadBack"/>, and false without a connection.</summary>
        bool ReadBack(string filter, RetainedInbox inbox);

        /// <summary>Whether a message to this absolute topic was sent on the present connection and is not yet acknowledged.</summary>
        bool IsInFlight(string topic);
    }
}
