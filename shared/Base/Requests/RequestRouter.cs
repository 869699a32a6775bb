using System;
using System.Collections;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Ports;

namespace Ceibo.Requests
{
    /// <summary>
    /// Stands between the broker and the request handlers, and lets through only what is fresh, small and not too frequent.
    /// It sees one request through at a time, and leaves the long steps to the worker.
    /// </summary>
    internal sealed class RequestRouter : IHealthSource
    {
        public const int DefaultMaxBytes = 2048;

        /// <summary>This many requests may come at once, and after that one in each <see cref="IntervalMs"/>.</summary>
        public const int Burst = 20;
        public const int IntervalMs = 500;

        /// <summary>The largest config is estimated to take a board a few minutes.</summary>
        public const int StalledMs = 30 * 60000;

        public readonly RecentRequests Recent = new RecentRequests();

        /// <summary>A field, since every poll reads it. Only this class changes it.</summary>
        public RequestState State;

        private const int MaxNameLength = 64;
        private const int MaxBytesBeforeAttachment = 256;

        private readonly ArrayList _routes = new ArrayList();
        private readonly GatewayPorts _ports;

        // Each request moves this on by one interval, and it may run a burst ahead of the clock.
        private long _paidUntilMs;
        private int _refused;
        private int _retained;
        private int _repeated;

        // The request in hand.
        private string _name;
        private Route _route;
        private string _refusal;
        private RequestParsing _parsing;
        private byte[] _attachment;
        private Job _job;
        private long _takenMs;

        public RequestRouter(GatewayPorts ports)
        {
            _ports = ports;
        }

        /// <summary>Whether the worker has finished with the request in hand.</summary>
        public bool CanAdvance => State != RequestState.Idle && _job.IsDone;

        public void Add(string name, IRequestHandler handler) =>
            _routes.Add(new Route { Name = name, Handler = handler, MaxBytes = DefaultMaxBytes });

        public void AddSlow(string name, ISlowRequestHandler handler, int maxBytes) =>
            _routes.Add(new Route { Name = name, SlowHandler = handler, MaxBytes = maxBytes });

        public void AddDeferred(string name, IDeferredRequestHandler handler) =>
            _routes.Add(new Route { Name = name, DeferredHandler = handler, MaxBytes = DefaultMaxBytes });

        public void AddWithAttachment(string name, IAttachmentHandler handler) =>
            _routes.Add(new Route { Name = name, AttachmentHandler = handler, MaxBytes = MaxBytesBeforeAttachment });

        /// <summary>Has every request of a name refused with this reason, until the reason is set to null.</summary>
        public void Suspend(string name, string reason) => Find(name).Suspension = reason;

        /// <summary>Starts on a request, unless it is to be ignored. Call it only while <see cref="RequestState.Idle"/>.</summary>
        public void Take(string name, InboundMessage message, long nowMs)
        {
            Route route = Find(name);
            if (IsLeftOver(route, message))
            {
                _retained++;
                return;
            }

            _name = name;
            _route = route;
            _takenMs = nowMs;
            _refusal = !TakeTurn(nowMs)
                ? "Too many requests. Send at most two a second."
                : route == null ? UnknownName(name) : route.Suspension;
            _attachment = route?.AttachmentHandler == null ? null : Detach(message);
            State = _refusal == null ? RequestState.Parsing : RequestState.Refusing;
            _job = _parsing = new RequestParsing(message, route == null ? DefaultMaxBytes : route.MaxBytes, _ports.Json);
            if (State == RequestState.Refusing && message.Payload.Length > DefaultMaxBytes)
            {
                // Its transaction is not worth parsing so much for.
                _job.Fail(new BadInputException(_refusal));
            }
            else
            {
                _ports.Worker.Start(_job);
            }
        }

        /// <summary>
        /// Call it when <see cref="CanAdvance"/>. Returns the response, or null when there is none to give yet or nowhere to answer.
        /// </summary>
        public Publication Advance(long nowMs)
        {
            var response = new JsonFields();
            try
            {
                string data = Step(nowMs);
                if (data == null)
                {
                    return null;
                }

                response.Text("status", "ok").Raw("data", data);
            }
            catch (Exception error)
            {
                // Whoever may send requests must not be able to keep the gateway rebooting with one.
                _refused++;
                string text = error is BadInputException
                    ? error.Message
                    : "The gateway failed on this request (" + error.GetType().Name + ").";
                if (!(error is BadInputException))
                {
                    _ports.Log.Write(text);
                }

                response = new JsonFields().Text("status", "error").Text("error", text);
            }

            response.Raw("transaction", _parsing.Transaction);
            State = RequestState.Idle;
            _job = _parsing = null;
            _attachment = null;
            return _name == "" || _name.Length > MaxNameLength ? null : new Publication("response/" + _name, response.ToString());
        }

        /// <summary>Whether a job that never ends is keeping out every request, <c>restart</c> included.</summary>
        public bool IsStalled(long nowMs) => State != RequestState.Idle && !_job.IsDone && nowMs - _takenMs >= StalledMs;

        public void Describe(JsonFields health, JsonFields counters, long nowMs)
        {
            counters.Whole("requests_refused", _refused).Whole("requests_retained", _retained).Whole("requests_repeated", _repeated);
        }

        // A retained request is removed by an empty message on its topic, and that is no request either.
        private static bool IsLeftOver(Route route, InboundMessage message)
        {
            bool isRemoval = route != null && route.HasRetained && message.Payload.Length == 0;
            if (route != null && (message.Retained || isRemoval))
            {
                route.HasRetained = message.Retained;
            }

            return message.Retained || isRemoval;
        }

        // Leaves the message with only its JSON.
        private static byte[] Detach(InboundMessage message)
        {
            byte[] payload = message.Payload;
            for (int at = 0; at < payload.Length && at <= MaxBytesBeforeAttachment; at++)
            {
                if (payload[at] == 0)
                {
                    message.Payload = TextEncoding.Slice(payload, 0, at);
                    return TextEncoding.Slice(payload, at + 1, payload.Length - at - 1);
                }
            }

            return new byte[0];
        }

        // Returns the data, or null when a slow or a deferred handler has begun.
        private string Step(long nowMs)
        {
            if (_job.Error != null)
            {
                throw _job.Error;
            }

            switch (State)
            {
                case RequestState.Refusing:
                    throw new BadInputException(_refusal);
                case RequestState.Working:
                    return Remember(_route.SlowHandler.Finish(_job), nowMs);
                default:
                    return RunOnce(nowMs);
            }
        }

        private string RunOnce(long nowMs)
        {
            // The broker marks its own redeliveries. A sender's retry looks new, and shows only by its transaction.
            string data = _parsing.Message.Duplicate || _parsing.Transaction != null ? Recent.Find(_parsing.Fingerprint, nowMs) : null;
            if (data != null)
            {
                _repeated++;
                return data;
            }

            if (_route.AttachmentHandler != null)
            {
                // Not remembered, since a long transfer would push every other request out of that memory.
                return _route.AttachmentHandler.Handle(_parsing.Request, _attachment, nowMs);
            }

            if (_route.DeferredHandler != null)
            {
                var requester = new Requester { Transaction = _parsing.Transaction, Fingerprint = _parsing.Fingerprint };
                _route.DeferredHandler.Begin(_parsing.Request, requester, nowMs);
                State = RequestState.Idle;
                _job = _parsing = null;
                return null;
            }

            if (_route.Handler != null)
            {
                return Remember(_route.Handler.Handle(_parsing.Request, nowMs) ?? "{}", nowMs);
            }

            _job = _route.SlowHandler.Prepare(_parsing.Request);
            State = RequestState.Working;
            _ports.Worker.Start(_job);
            return null;
        }

        private string Remember(string data, long nowMs)
        {
            Recent.Add(_parsing.Fingerprint, data, nowMs);
            return data;
        }

        private bool TakeTurn(long nowMs)
        {
            long paidUntilMs = (_paidUntilMs > nowMs ? _paidUntilMs : nowMs) + IntervalMs;
            if (paidUntilMs > nowMs + (Burst * IntervalMs))
            {
                return false;
            }

            _paidUntilMs = paidUntilMs;
            return true;
        }

        private Route Find(string name)
        {
            foreach (Route route in _routes)
            {
                if (route.Name == name)
                {
                    return route;
                }
            }

            return null;
        }

        private string UnknownName(string name)
        {
            string[] names = new string[_routes.Count];
            for (int i = 0; i < names.Length; i++)
            {
                names[i] = ((Route)_routes[i]).Name;
            }

            return "Unknown request. " + Spelling.Suggest(name.Length > MaxNameLength ? "" : name, names);
        }

        private sealed class Route
        {
            public string Name;
            public IRequestHandler Handler;
            public ISlowRequestHandler SlowHandler;
            public IDeferredRequestHandler DeferredHandler;
            public IAttachmentHandler AttachmentHandler;
            public string Suspension;
            public int MaxBytes;
            public bool HasRetained;
        }
    }
}
