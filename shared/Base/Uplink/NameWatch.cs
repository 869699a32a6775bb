using System.Text;
using Ceibo.Contracts;
using Ceibo.Ports;

namespace Ceibo.Uplink
{
    /// <summary>
    /// Notices another gateway of the same name. The two share a client id, so the broker drops each whenever the other connects.
    /// After such a drop the gateway reads its own retained <c>health</c>, and sees whether someone else has written it.
    /// </summary>
    internal sealed class NameWatch : IMessageListener
    {
        /// <summary>Far longer than the other gateway would wait between two attempts.</summary>
        public const int AloneAfterMs = 5 * BrokerLink.MaxBackOffMs;

        private const int DropsBeforeHint = 5;

        private readonly BrokerLink _link;
        private readonly IAlarmSink _alarms;
        private readonly ILog _log;
        private readonly string _name;
        private readonly string _ownMark;
        private string _foreignHealth;
        private bool _hasHinted;

        /// <summary><paramref name="ownMark"/> is text that only this start's <c>health</c> holds.</summary>
        public NameWatch(BrokerLink link, IAlarmSink alarms, ILog log, string name, string ownMark)
        {
            _link = link;
            _alarms = alarms;
            _log = log;
            _name = name;
            _ownMark = ownMark;
        }

        public void OnMessage(InboundMessage message, long nowMs)
        {
            string health = message.Retained ? Encoding.UTF8.GetString(message.Payload, 0, message.Payload.Length) : "";
            if (health == "" || health.IndexOf(_ownMark) >= 0)
            {
                return;
            }

            // One such message may be an earlier boot's. Only a gateway that is running writes a second.
            if (_foreignHealth != null && _foreignHealth != health)
            {
                string text = "Another gateway is using the name " + _name + ". The broker serves only one of them at a time, "
                    + "and their topics are mixed. Give one of them another name.";
                _alarms.Raise(AlarmKind.NameConflict, AlarmKind.Gateway, text, null, nowMs);
            }

            _foreignHealth = health;
        }

        /// <summary>Called once a second.</summary>
        public void Tick(long nowMs)
        {
            if (_link.ConnectedForMs(nowMs) >= AloneAfterMs)
            {
                _foreignHealth = null;
                _hasHinted = false;
                _alarms.Clear(AlarmKind.NameConflict, AlarmKind.Gateway, "No other gateway is using this name now.", nowMs);
            }
            else if (!_hasHinted && _link.ShortConnections >= DropsBeforeHint)
            {
                // This much can be said even where the broker does not let the gateway read its health.
                _hasHinted = true;
                _log.Write("The connection keeps ending within a minute. Check that no other gateway is named " + _name + ".");
            }
        }
    }
}
