namespace Ceibo.Ports
{
    internal sealed class InboundMessage
    {
        public string Topic;
        public byte[] Payload;

        /// <summary>The broker had stored it, so it may be of any age.</summary>
        public bool Retained;

        /// <summary>The broker marked it as a redelivery.</summary>
        public bool Duplicate;
    }
}
