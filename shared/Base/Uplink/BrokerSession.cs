using System.Collections;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Outbox;
using Ceibo.Ports;
using Ceibo.Requests;

namespace Ceibo.Uplink
{
    /// <summary>
    /// The traffic of a connection, from <c>online</c> to <c>offline</c>: acknowledgements and requests in, publications out.
    /// </summary>
    internal sealed class BrokerSession : IHealthSource, IRetainedTopics
    {
        /// <summary>The network that brought the broker usually brings the time, so events wait this long for it, once.</summary>
        public const int ClockWaitMs = 15000;

        public readonly SendWindow Window = new SendWindow();
        public readonly Publisher Publisher;

        private const long Never = -1;

        private readonly BrokerLink _link;
        private readonly EventOutbox _outbox;
        private readonly RequestRouter _router;
        private readonly WallClock _clock;
        private readonly string _requestPrefix;
        private readonly Hashtable _listeners = new Hashtable();
        private long _clockWaitEndMs = Never;
        private bool _hasSaidOffline;
        private int _ackTimeouts;

        public BrokerSession(
            BrokerLink link, EventOutbox outbox, RequestRouter router, IReadingFormat format, IAlarmSubjects subjects, string prefix)
        {
            _link = link;
            _outbox = outbox;
            _router = router;
            _clock = outbox.Stamper.Clock;
            _requestPrefix = prefix + "request/";
            Publisher = new Publisher(Window, outbox, format, subjects, prefix);
            link.Subscribe(RequestFilter);
        }

        public string RequestFilter => _requestPrefix + "+";

        /// <summary>Adds the owner of some retained topics.</summary>
        public void Add(IStateSource source) => Publisher.Add(source);

        /// <summary>Subscribes to one absolute topic, without wildcards. Call it before the first poll.</summary>
        public void Listen(string topic, IMessageListener listener)
        {
            _listeners.Add(topic, listener);
            _link.Subscribe(topic);
        }

        /// <summary>As <see cref="Listen"/>, but only on some connections that follow a short one.</summary>
        public void ListenAfterDrop(string topic, IMessageListener listener)
        {
            _listeners.Add(topic, listener);
            _link.SubscribeAfterDrop(topic);
        }

        public bool ReadBack(string filter, RetainedInbox inbox) => _link.Connection != null && _link.Connection.ReadBack(filter, inbox);

        public bool IsInFlight(string topic) => Window.Holds(topic);

        /// <summary>Sends no more than is <paramref name="allowed"/>. Returns true when it did work.</summary>
        public bool Poll(long nowMs, Traffic allowed)
        {
            // Also without a connection: a request that waited for the next one might run hours late.
            bool hasRequest = _router.State != RequestState.Idle;
            if (hasRequest && _router.CanAdvance)
            {
                Respond(_router.Advance(nowMs));
                return true;
            }

            IBrokerConnection connection = _link.Connection;
            if (connection == null)
            {
                return Connect(nowMs);
            }

            // Acknowledgements that came just before the end still count.
            bool worked = Window.Poll();
            if (connection.State != ConnectionState.Connected)
            {
                Drop(connection.CloseReason, nowMs);
                return true;
            }

            InboundMessage message = hasRequest ? null : connection.TakeMessage();
            if (message != null)
            {
                Deliver(message, nowMs);
                worked = true;
            }

            return Publisher.Poll(nowMs, _clock.OffsetMs != 0 || nowMs >= _clockWaitEndMs ? allowed : allowed & Traffic.AllState) || worked;
        }

        /// <summary>Called once a second, after a poll, so that a frozen interpreter is not taken for a silent broker.</summary>
        public void Tick(long nowMs)
        {
            if (_link.Connection != null && !Window.CheckDeadlines(nowMs))
            {
                _ackTimeouts++;
                Drop("it has stopped acknowledging", nowMs);
            }
        }

        /// <summary>
        /// Takes the place of <see cref="Poll"/> while stopping. Returns true once all that is allowed has been acknowledged.
        /// </summary>
        public bool Drain(long nowMs, Traffic allowed)
        {
            if (_link.Connection == null)
            {
                return true;
            }

            Window.Poll();
            return (!Publisher.Poll(nowMs, allowed) && Window.Used == 0) || _link.Connection.State != ConnectionState.Connected;
        }

        /// <summary>As <see cref="Drain"/>, and says <c>offline</c> after the rest.</summary>
        public bool PollGoodbye(long nowMs, Traffic allowed)
        {
            if (_link.Connection == null)
            {
                return true;
            }

            Window.Poll();
            if (!_hasSaidOffline && !Publisher.Poll(nowMs, allowed) && Window.Used < SendWindow.Capacity)
            {
                _hasSaidOffline = true;
                Publisher.SendAvailability(BrokerSettings.Offline, nowMs);
            }

            return (_hasSaidOffline && Window.Used == 0) || _link.Connection.State != ConnectionState.Connected;
        }

        /// <summary>If the broker has not confirmed the goodbye, the will has to say it.</summary>
        public void Close() => _link.Close(_hasSaidOffline && Window.Used == 0);

        public void Describe(JsonFields health, JsonFields counters, long nowMs)
        {
            counters.Whole("connect_failures", _link.Failures)
                .Whole("disconnects", _link.Disconnects)
                .Whole("ack_timeouts", _ackTimeouts)
                .Whole("resends", Window.Resends)
                .Whole("messages_dropped", Publisher.Dropped)
                .Whole("requests_dropped", _link.DroppedMessages);
        }

        private bool Connect(long nowMs)
        {
            if (_link.IsAttemptDue(nowMs))
            {
                // An attempt can freeze the interpreter for longer than readings may stay unsaved.
                _outbox.SaveReadings();
                _link.Attempt(nowMs);
            }

            if (!_link.PollAttempt(nowMs))
            {
                return false;
            }

            _clockWaitEndMs = _clockWaitEndMs == Never ? nowMs + ClockWaitMs : _clockWaitEndMs;
            Window.Reset(_link.Connection);
            Publisher.Begin(nowMs);
            return true;
        }

        private void Drop(string reason, long nowMs)
        {
            Window.Reset(null);
            _link.Drop(reason, nowMs);
        }

        private void Deliver(InboundMessage message, long nowMs)
        {
            message.Payload ??= new byte[0];
            if (!message.Topic.StartsWith(_requestPrefix))
            {
                ((IMessageListener)_listeners[message.Topic])?.OnMessage(message, nowMs);
                return;
            }

            _router.Take(message.Topic.Substring(_requestPrefix.Length), message, nowMs);
        }

        private void Respond(Publication response)
        {
            if (response != null)
            {
                Publisher.Enqueue(response, false);
            }
        }
    }
}
