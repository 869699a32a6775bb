using Ceibo.Json;
using Ceibo.Ports;

namespace Ceibo.Requests
{
    /// <summary>Checks and parses a request's payload. Even a small one can take a board seconds.</summary>
    internal sealed class RequestParsing : Job
    {
        public readonly InboundMessage Message;

        /// <summary>Without its <c>transaction</c>.</summary>
        public JsonSection Request;

        /// <summary>As JSON, or null.</summary>
        public string Transaction;
        public int Fingerprint;

        private readonly int _maxBytes;
        private readonly IJsonParser _parser;

        public RequestParsing(InboundMessage message, int maxBytes, IJsonParser parser)
        {
            Message = message;
            _maxBytes = maxBytes;
            _parser = parser;
        }

        protected override void Work()
        {
            Request = JsonSection.Parse(
                Message.Payload.Length == 0 ? new byte[] { (byte)'{', (byte)'}' } : Message.Payload, _maxBytes, _parser);
            Transaction = Request.Take("transaction");
            Fingerprint = RecentRequests.Fingerprint(Message);
        }
    }
}
