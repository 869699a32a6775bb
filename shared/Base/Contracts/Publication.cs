namespace Ceibo.Contracts
{
    internal sealed class Publication
    {
        /// <summary>Below <c>ceibo/gateway/</c>, unless <see cref="Absolute"/> is set.</summary>
        public readonly string Topic;

        /// <summary>JSON; or empty, which removes a retained topic.</summary>
        public readonly string Payload;
        public readonly bool Absolute;

        public Publication(string topic, string payload, bool absolute = false)
        {
            Topic = topic;
            Payload = payload;
            Absolute = absolute;
        }
    }
}
