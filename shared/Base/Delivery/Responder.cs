using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Requests;
using Ceibo.Uplink;

namespace Ceibo.Delivery
{
    /// <summary>The <c>response</c> topic of one request whose answers come late.</summary>
    internal sealed class Responder : IResponder
    {
        private readonly string _topic;
        private readonly Publisher _publisher;
        private readonly RecentRequests _recent;

        public Responder(string name, Publisher publisher, RecentRequests recent)
        {
            _topic = "response/" + name;
            _publisher = publisher;
            _recent = recent;
        }

        public void Answer(Requester requester, string data) => Send(requester, new JsonFields().Plain("status", "ok").Raw("data", data));

        public void AnswerOnce(Requester requester, string data, long nowMs)
        {
            _recent.Add(requester.Fingerprint, data, nowMs);
            Answer(requester, data);
        }

        public void Refuse(Requester requester, string error) =>
            Send(requester, new JsonFields().Plain("status", "error").Text("error", error));

        private void Send(Requester requester, JsonFields response) =>
            _publisher.Enqueue(new Publication(_topic, response.Raw("transaction", requester.Transaction).ToString()), false);
    }
}
