using System.Collections;
using System.Text;
using Ceibo.Ports;

namespace Ceibo.Portable.Tests.Bench
{
    /// <summary>A broker and its one client. It acknowledges at once, and keeps the last payload of each topic.</summary>
    internal sealed class BenchBroker : IBroker, IBrokerConnection
    {
        public bool IsUp = true;

        /// <summary>Off for a measurement, so that the heap holds only what is the gateway's.</summary>
        public bool KeepsPayloads = true;

        public int Publications;

        private readonly Hashtable _last = new Hashtable();
        private readonly Queue _inbound = new Queue();
        private int _acknowledged;
        private bool _isConnected;

        public ConnectionState State => IsUp && _isConnected ? ConnectionState.Connected : ConnectionState.Closed;

        public string CloseReason => "the bench's broker is down";

        public int DroppedMessages => 0;

        /// <summary>The topic's last payload, or null.</summary>
        public string Last(string topic)
        {
            byte[] payload = _last.Contains(topic) ? (byte[])_last[topic] : null;
            return payload == null ? null : Encoding.UTF8.GetString(payload, 0, payload.Length);
        }

        public void Forget() => _last.Clear();

        public void Send(string topic, string payload) =>
            _inbound.Enqueue(new InboundMessage { Topic = topic, Payload = Encoding.UTF8.GetBytes(payload) });

        public IBrokerConnection Connect(ConnectOptions options)
        {
            _isConnected = IsUp;
            _acknowledged = Publications;
            return this;
        }

        public int Publish(string topic, byte[] payload, bool retain)
        {
            if (State != ConnectionState.Connected)
            {
                return 0;
            }

            if (KeepsPayloads)
            {
                _last[topic] = payload;
            }

            return ++Publications;
        }

        public int TakeAcknowledgement() => _acknowledged < Publications ? ++_acknowledged : 0;

        public InboundMessage TakeMessage() => _inbound.Count == 0 ? null : (InboundMessage)_inbound.Dequeue();

        /// <summary>It retains nothing, so there is nothing to read back.</summary>
        public bool ReadBack(string filter, RetainedInbox inbox) => true;

        public string TakeRefusedFilter() => null;

        public void Close(bool graceful) => _isConnected = false;
    }
}
