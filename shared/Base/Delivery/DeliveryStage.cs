using System;
using System.Collections;
using Ceibo.Alarms;
using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Outbox;
using Ceibo.Ports;
using Ceibo.Requests;
using Ceibo.Storage;
using Ceibo.Supervision;
using Ceibo.Uplink;

namespace Ceibo.Delivery
{
    /// <summary>The gateway's last stage: it takes events, alarms and state from the others, and sees them to the broker.</summary>
    internal sealed class DeliveryStage : IUplink, IRequestHandler, IHealthSource
    {
        /// <summary>How long a stop waits for the broker.</summary>
        public const int GoodbyeMs = 3000;

        public readonly EventOutbox Events;
        public readonly AlarmRegistry Alarms;
        public readonly int Boot;

        private const int TickMs = 1000;

        // One file that fails this many times running, a second apart, is taken for damaged.
        private const int MaxOpenAttempts = 10;

        private readonly GatewayPorts _ports;
        private readonly RetryingFiles _files;
        private readonly WallClock _clock;
        private readonly BrokerLink _link;
        private readonly BrokerSession _session;
        private readonly RequestRouter _router;
        private readonly HealthTopic _health;
        private long _nextTickMs;
        private int _openAttempts;
        private string _unreadFile;

        // Null while the gateway is to keep running.
        private string _stopReason;
        private bool _restarts;
        private long _stopByMs;

        public DeliveryStage(GatewayPorts ports, GatewayConfig config, IReadingFormat readingFormat)
        {
            long nowMs = ports.Clock.MonotonicMs;
            var random = new Random(ports.Board.RandomSeed);
            _ports = ports;
            _files = new RetryingFiles(ports.Files);
            Boot = BootCounter.Next(_files, random);
            _clock = new WallClock(ports.Clock, _files, Boot);
            Events = new EventOutbox(_files, new EventStamper(Boot, _clock), config.Limits.OutboxKb);
            Alarms = new AlarmRegistry(Events, _files, ports.Log);
            _router = new RequestRouter(ports);
            _link = new BrokerLink(ports, config, random);
            _session = new BrokerSession(_link, Events, _router, readingFormat, BrokerSettings.TopicPrefix(config));

            RestartNote note = RestartNote.Take(_files);
            if (note.Request != 0)
            {
                _router.Recent.Add(note.Request, null, nowMs);
            }

            _health = new HealthTopic(
                ports.Board, Events.Stamper, note.Reason ?? ports.Board.ResetCause ?? (Boot == 1 ? "first_start" : "cut_off"), nowMs);
            AddHealthSource(Events);
            AddHealthSource(_session);
            AddHealthSource(_router);
            AddHealthSource(this);
            AddStateSource(_health);
            AddStateSource(Alarms);
            AddRequestHandler("restart", this);
            OpenStorage(nowMs);
        }

        public IUplink Uplink => this;

        public IRetainedTopics Retained => _session;

        public bool IsConnected => _link.Connection != null;

        public bool HasReachedBroker => _session.Window.HasBeenAcknowledged;

        /// <summary>
        /// Whether a batch of readings is waiting or an alarm was just written, so that more frames should wait for a <see cref="Poll"/>.
        /// One poll always ends it.
        /// </summary>
        public bool IsBacklogged => Events.IsBatchDue || Events.HasJustWritten;

        /// <summary>Whether a stop or a restart has begun.</summary>
        public bool IsStopping => _stopReason != null;

        public bool IsStopped { get; private set; }

        public void AddStateSource(IStateSource source) => _session.Publisher.Add(source);

        public void AddHealthSource(IHealthSource source) => _health.Add(source);

        public void AddRequestHandler(string name, IRequestHandler handler) => _router.Add(name, handler);

        public void AddSlowRequestHandler(string name, ISlowRequestHandler handler, int maxBytes) =>
            _router.AddSlow(name, handler, maxBytes);

        /// <summary>Subscribes to one absolute topic, without wildcards. Call it before the first poll.</summary>
        public void Listen(string topic, IMessageListener listener) => _session.Listen(topic, listener);

        /// <summary>Returns true when it did work.</summary>
        public bool Poll(long nowMs)
        {
            if (IsStopped)
            {
                return false;
            }

            bool worked = _stopReason == null ? _session.Poll(nowMs) : PollStop(nowMs);
            if (Events.IsBatchDue)
            {
                Events.SaveReadings();
                worked = true;
            }

            if (nowMs >= _nextTickMs && !IsStopped)
            {
                Tick(nowMs);
            }

            Events.HasJustWritten = false;
            return worked;
        }

        /// <summary>Begins to say goodbye to the broker. Poll on until <see cref="IsStopped"/>.</summary>
        public void Stop(long nowMs)
        {
            BeginStop("stopped", nowMs);
            _restarts = false;
        }

        public void Restart(string reason, long nowMs)
        {
            _restarts |= _stopReason == null;
            BeginStop(reason, nowMs);
        }

        /// <summary>Puts all that is in memory on flash.</summary>
        public void Flush(long nowMs)
        {
            OpenStorage(nowMs);
            _clock.Refresh();
            Events.Flush();
            Alarms.Save();
            Events.DeleteSpentFiles();
        }

        public void RequestHealth() => _health.Invalidate();

        public void SendTransient(string topic, string payload)
        {
            if (IsConnected)
            {
                _session.Publisher.Enqueue(new Publication(topic, payload), true);
            }
        }

        public string FormatTime(long monotonicMs) => _clock.Format(monotonicMs);

        public long ToUnixMs(long monotonicMs) => _clock.IsSet ? monotonicMs + _clock.OffsetMs : 0;

        /// <summary>Answers <c>request/restart</c>.</summary>
        public string Handle(JsonSection request, long nowMs)
        {
            request.Allow();
            Restart("requested", nowMs);
            return "{}";
        }

        public void Describe(JsonFields health, JsonFields counters, long nowMs)
        {
            counters.Whole("flash_errors", _files.Errors).Whole("alarms_refused", Alarms.Refused);
        }

        // Opening with a file unread would overwrite the losses or alarms in it, so a passing fault is waited out.
        private void OpenStorage(long nowMs)
        {
            string[] names = Events.IsOpen ? null : _files.List();
            if (names == null)
            {
                return;
            }

            _files.Expect(names);
            Events.Load(names);
            ArrayList alarms = Alarms.Load();
            string unread = _files.EndExpecting();
            _openAttempts = unread == _unreadFile ? _openAttempts + 1 : 1;
            _unreadFile = unread;
            if (unread == null || _openAttempts >= MaxOpenAttempts)
            {
                Events.Open();
                Alarms.Restore(alarms, nowMs);
            }
            else
            {
                Events.Unload();
            }
        }

        private void Tick(long nowMs)
        {
            _nextTickMs = nowMs + TickMs;
            OpenStorage(nowMs);
            bool hadTime = _clock.IsSet;
            _clock.Refresh();
            if (!hadTime && _clock.IsSet)
            {
                Alarms.Invalidate();
                RequestHealth();
            }

            Events.Tick(nowMs);
            Alarms.Tick(nowMs);
            Events.DeleteSpentFiles();
            _session.Tick(nowMs);
            if (Events.Stamper.IsExhausted)
            {
                Restart("sequence_exhausted", nowMs);
            }

            if (_router.IsStalled(nowMs))
            {
                Restart("stalled", nowMs);
            }
        }

        private void BeginStop(string reason, long nowMs)
        {
            if (_stopReason == null)
            {
                _stopReason = reason;
                _stopByMs = nowMs + GoodbyeMs;
            }
        }

        private bool PollStop(long nowMs)
        {
            if (!_session.PollGoodbye(nowMs) && nowMs < _stopByMs)
            {
                return false;
            }

            _session.Close();
            Flush(nowMs);
            new RestartNote { Reason = _stopReason, Request = _router.Recent.Latest }.Leave(_files);
            IsStopped = true;
            if (_restarts)
            {
                _ports.Log.Write("Restarting: " + _stopReason);
                _ports.Board.Restart();
            }

            return true;
        }
    }
}
