using Ceibo.Ports;

namespace Ceibo.Contracts
{
    /// <summary>Hears one topic outside the gateway's own, retained messages included.</summary>
    internal interface IMessageListener
    {
        void OnMessage(InboundMessage message, long nowMs);
    }
}
