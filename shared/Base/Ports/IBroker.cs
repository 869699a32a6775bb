namespace Ceibo.Ports
{
    /// <summary>Makes MQTT connections. Every attempt gets a fresh client, so nothing of a failed one lingers.</summary>
    internal interface IBroker
    {
        /// <summary>Starts joining the network, if need be, and connecting. It returns at once.</summary>
        IBrokerConnection Connect(ConnectOptions options);
    }
}
