using Ceibo.Contracts;
using Ceibo.Outbox;
using Ceibo.Uplink;

namespace Ceibo.Delivery
{
    /// <summary>Shows the other stages the little of the uplink that they need.</summary>
    internal sealed class UplinkView : IUplink
    {
        private readonly BrokerLink _link;
        private readonly BrokerSession _session;
        private readonly HealthTopic _health;
        private readonly WallClock _clock;

        public UplinkView(BrokerLink link, BrokerSession session, HealthTopic health, WallClock clock)
        {
            _link = link;
            _session = session;
            _health = health;
            _clock = clock;
        }

        public bool IsConnected => _link.Connection != null;

        public bool HasReachedBroker => _session.Window.HasBeenAcknowledged;

        public string LastFailure => _link.LastFailure;

        public void SendTransient(string topic, string payload)
        {
            if (IsConnected)
            {
                _session.Publisher.Enqueue(new Publication(topic, payload), true);
            }
        }

        public void RequestHealth() => _health.Invalidate();

        public string FormatTime(long monotonicMs) => _clock.Format(monotonicMs);

        public long ToUnixMs(long monotonicMs) => _clock.IsSet ? monotonicMs + _clock.OffsetMs : 0;
    }
}
