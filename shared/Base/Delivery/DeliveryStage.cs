using System;
using Ceibo.Alarms;
using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Outbox;
using Ceibo.Ports;
using Ceibo.Requests;
using Ceibo.Storage;
using Ceibo.Supervision;
using Ceibo.Uplink;

namespace Ceibo.Delivery
{
    /// <summary>
    /// Builds the parts that take events, alarms and state to the broker, and gives each its turn. Only the gateway holds it:
    /// another stage is handed the one part that it uses, through an interface from <c>Contracts</c>.
    /// </summary>
    internal sealed class DeliveryStage
    {
        public readonly int Boot;

        /// <summary>Why the boot before this one ended.</summary>
        public readonly string RestartReason;
        public readonly EventOutbox Events;
        public readonly AlarmRegistry Alarms;
        public readonly RequestRouter Requests;
        public readonly BrokerSession Session;
        public readonly HealthTopic Health;
        public readonly IUplink Uplink;
        public readonly FlashKeeper Flash;
        public readonly Shutdown Shutdown;

        private const int TickMs = 1000;

        private readonly WallClock _clock;
        private readonly FlashWatch _flashWatch;
        private readonly NameWatch _nameWatch;
        private readonly SubscriptionWatch _subscriptionWatch;
        private long _nextTickMs;

        public DeliveryStage(GatewayPorts ports, GatewayConfig config, IReadingFormat readings, IAlarmSubjects subjects)
        {
            long nowMs = ports.Clock.MonotonicMs;
            var random = new Random(ports.Board.RandomSeed);
            var files = new RetryingFiles(ports.Files);
            var counter = new BootCounter(files, random);
            Boot = counter.Boot;
            RestartNote note = RestartNote.Take(files);
            RestartReason = note.Reason ?? ports.Board.ResetCause ?? (counter.IsFirstStart ? "first_start" : "cut_off");

            _clock = new WallClock(ports.Clock, files, Boot);
            int budgetKb = config.Limits.IsOutboxKbGiven ? config.Limits.OutboxKb : OutboxBudget.DefaultKb(ports.VolumeKb);
            Events = new EventOutbox(files, new EventStamper(Boot, _clock), budgetKb, ports.OverloadPerSecond);
            Alarms = new AlarmRegistry(Events, files, ports.Log, subjects);
            Flash = new FlashKeeper(files, Events, Alarms, nowMs);
            _flashWatch = new FlashWatch(Events, Alarms, nowMs);

            // A flash that fails now, and holds no note, may have kept the boot before from saving anything, its losses included.
            if (!counter.IsSaved && !counter.IsFirstStart && note.Reason == null)
            {
                Events.Ledger.AddUncounted();
            }

            Requests = new RequestRouter(ports);
            if (note.Request != 0)
            {
                Requests.Recent.Add(note.Request, null, nowMs);
            }

            var link = new BrokerLink(ports, config, random);
            string prefix = BrokerSettings.TopicPrefix(config);
            Session = new BrokerSession(link, Events, Requests, readings, subjects, prefix);
            Health = new HealthTopic(ports.Board, Events.Stamper, RestartReason, random.Next(int.MaxValue), nowMs);
            Uplink = new UplinkView(link, Session, Health, _clock);
            Shutdown = new Shutdown(ports, files, Session, Events, Flash, Requests.Recent);
            _subscriptionWatch = new SubscriptionWatch(link, Alarms, ports.Log, Session.RequestFilter);
            _nameWatch = new NameWatch(link, Alarms, ports.Log, config.Name, Health.OwnMark);
            Session.ListenAfterDrop(prefix + "health", _nameWatch);

            Health.Add(Events);
            Health.Add(Events.Overload);
            Health.Add(Session);
            Health.Add(Requests);
            Health.Add(Flash);
            Health.Add(Alarms);
            Session.Publisher.AddOwn(Health);
            Session.Publisher.AddOwn(Alarms.Topic);
            Requests.Add("restart", Shutdown);
        }

        /// <summary>Returns true when it did work.</summary>
        public bool Poll(long nowMs, Traffic allowed = Traffic.All)
        {
            bool worked = Shutdown.State == RunState.Running ? Session.Poll(nowMs, allowed) : Shutdown.Poll(nowMs);
            if (Shutdown.State == RunState.Stopped)
            {
                return worked;
            }

            worked |= Events.SaveBatchIfDue();
            if (nowMs >= _nextTickMs)
            {
                Tick(nowMs);
            }

            return worked;
        }

        private void Tick(long nowMs)
        {
            _nextTickMs = nowMs + TickMs;
            bool hadTime = _clock.IsSet;
            _clock.Refresh();
            if (!hadTime && _clock.IsSet)
            {
                Alarms.Refresh();
                Health.Invalidate();
            }

            Flash.Tick(nowMs);
            _flashWatch.Tick(nowMs);
            Session.Tick(nowMs);
            _nameWatch.Tick(nowMs);
            _subscriptionWatch.Tick(nowMs);
            if (Events.Stamper.IsExhausted)
            {
                Shutdown.Restart("sequence_exhausted");
            }

            if (Requests.IsStalled(nowMs))
            {
                Shutdown.Restart("stalled");
            }
        }
    }
}
