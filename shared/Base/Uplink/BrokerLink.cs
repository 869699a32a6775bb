using System;
using System.Collections;
using Ceibo.Config;
using Ceibo.Json;
using Ceibo.Ports;

namespace Ceibo.Uplink
{
    /// <summary>
    /// Keeps trying for a connection: a fresh client each time, a deadline on each attempt, and back-off with jitter between them.
    /// </summary>
    internal sealed class BrokerLink
    {
        public const int FirstBackOffMs = 1000;
        public const int MaxBackOffMs = 60000;

        /// <summary>Room for joining the Wi-Fi, setting the clock, and a slow handshake.</summary>
        public const int ConnectDeadlineMs = 180000;

        /// <summary>A connection that ends sooner counts as a failed attempt, as when two gateways share one name.</summary>
        public const int StableMs = 60000;

        /// <summary>The connection while it is up, else null.</summary>
        public IBrokerConnection Connection;

        public int Failures;
        public int Disconnects;

        /// <summary>How many connections in a row have ended before they were stable.</summary>
        public int ShortConnections;

        private readonly GatewayPorts _ports;
        private readonly GatewayConfig _config;
        private readonly Random _random;
        private readonly ArrayList _subscriptions = new ArrayList();
        private IBrokerConnection _attempt;
        private string _filterAfterDrop;
        private int _droppedBefore;
        private long _sinceMs;
        private long _nextAttemptMs;
        private int _backOffMs = FirstBackOffMs;

        public BrokerLink(GatewayPorts ports, GatewayConfig config, Random random)
        {
            _ports = ports;
            _config = config;
            _random = random;
            _nextAttemptMs = config.Broker.Host == null ? long.MaxValue : 0;
        }

        /// <summary>Why the last attempt failed or the last connection ended; null while connected.</summary>
        public string LastFailure { get; private set; }

        /// <summary>Incoming messages that found no room, over all connections.</summary>
        public int DroppedMessages => _droppedBefore + (_attempt == null ? 0 : _attempt.DroppedMessages);

        /// <summary>0 without a connection.</summary>
        public long ConnectedForMs(long nowMs) => Connection == null ? 0 : nowMs - _sinceMs;

        /// <summary>
        /// Adds a filter to every second connection that follows a short one. Some brokers drop a client for a subscription that
        /// they forbid, and the connections in between keep working there.
        /// </summary>
        public void SubscribeAfterDrop(string filter) => _filterAfterDrop = filter;

        /// <summary>It takes effect with the next connection.</summary>
        public void Subscribe(string filter) => _subscriptions.Add(filter);

        public bool IsAttemptDue(long nowMs) => _attempt == null && nowMs >= _nextAttemptMs;

        public void Attempt(long nowMs)
        {
            _sinceMs = nowMs;
            string[] subscriptions = new string[_subscriptions.Count + (_filterAfterDrop == null ? 0 : ShortConnections % 2)];
            subscriptions[subscriptions.Length - 1] = _filterAfterDrop;
            _subscriptions.CopyTo(subscriptions);
            try
            {
                _attempt = _ports.Broker.Connect(BrokerSettings.Build(_config, _ports.Files, subscriptions));
            }
            catch (BadInputException error)
            {
                Drop(error.Message, nowMs);
            }
        }

        /// <summary>Follows an attempt. Returns true at the moment when it has succeeded.</summary>
        public bool PollAttempt(long nowMs)
        {
            if (_attempt == null)
            {
                return false;
            }

            ConnectionState state = _attempt.State;
            if (state == ConnectionState.Connected)
            {
                Connection = _attempt;
                _sinceMs = nowMs;
                LastFailure = null;
                _ports.Log.Write("Connected to the broker at " + _config.Broker.Host + ":" + _config.Broker.Port.ToString() + ".");
                return true;
            }

            if (state == ConnectionState.Closed || nowMs - _sinceMs >= ConnectDeadlineMs)
            {
                Drop(state == ConnectionState.Closed ? _attempt.CloseReason : "the attempt timed out", nowMs);
            }

            return false;
        }

        /// <summary>Ends the connection or the attempt, and sets the time for the next.</summary>
        public void Drop(string reason, long nowMs)
        {
            bool wasUp = Connection != null;
            Disconnects += wasUp ? 1 : 0;
            Failures += wasUp ? 0 : 1;
            ShortConnections += wasUp ? 1 : 0;
            if (wasUp && nowMs - _sinceMs >= StableMs)
            {
                _backOffMs = FirstBackOffMs;
                ShortConnections = 0;
            }

            // An outage of days gets one line, not one for each attempt.
            reason ??= "the connection closed";
            if (reason != LastFailure)
            {
                LastFailure = reason;
                _ports.Log.Write(
                    (wasUp ? "Lost the broker: " : "Cannot reach the broker: ") + reason.TrimEnd('.')
                        + ". Events are kept, and it will be tried again.");
            }

            Close(false);
            _nextAttemptMs = nowMs + (_backOffMs / 2) + _random.Next(_backOffMs / 2);
            _backOffMs = _backOffMs < MaxBackOffMs / 2 ? _backOffMs * 2 : MaxBackOffMs;
        }

        /// <summary>Ends the connection or the attempt, and makes no other.</summary>
        public void Close(bool graceful)
        {
            _droppedBefore = DroppedMessages;
            _attempt?.Close(graceful);
            _attempt = null;
            Connection = null;
            _nextAttemptMs = long.MaxValue;
        }
    }
}
