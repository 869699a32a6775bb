using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Outbox;
using Ceibo.Ports;
using Ceibo.Requests;
using Ceibo.Supervision;
using Ceibo.Uplink;

namespace Ceibo.Delivery
{
    /// <summary>Ends a boot in good order: says goodbye to the broker, saves everything, and leaves a note for the next boot.</summary>
    internal sealed class Shutdown : IRestarter, IRequestHandler
    {
        /// <summary>How long a stop waits for the broker.</summary>
        public const int GoodbyeMs = 3000;

        /// <summary>A field, since every poll reads it. Only this class changes it.</summary>
        public RunState State;

        private readonly GatewayPorts _ports;
        private readonly IFileStore _files;
        private readonly BrokerSession _session;
        private readonly EventOutbox _events;
        private readonly FlashKeeper _flash;
        private readonly RecentRequests _requests;
        private string _reason;
        private Step _step;
        private long _deadlineMs;

        public Shutdown(
            GatewayPorts ports, IFileStore files, BrokerSession session, EventOutbox events, FlashKeeper flash, RecentRequests requests)
        {
            _ports = ports;
            _files = files;
            _session = session;
            _events = events;
            _flash = flash;
            _requests = requests;
        }

        private enum Step
        {
            Saving,

            /// <summary>The flash takes nothing, so the broker is the only place left for what memory holds.</summary>
            Rescuing,
            SayingGoodbye,
        }

        /// <summary>Also turns a restart that has begun into a stop.</summary>
        public void Stop()
        {
            Restart("stopped");
            State = State == RunState.Restarting ? RunState.Stopping : State;
        }

        public void Restart(string reason)
        {
            if (State == RunState.Running)
            {
                State = RunState.Restarting;
                _reason = reason;
            }
        }

        /// <summary>Answers <c>request/restart</c>.</summary>
        public string Handle(JsonSection request, long nowMs)
        {
            request.Allow();
            Restart("requested");
            return "{}";
        }

        /// <summary>Takes the place of the session's poll once a stop or a restart has begun. Returns true when it did work.</summary>
        public bool Poll(long nowMs)
        {
            if (State == RunState.Stopped)
            {
                return false;
            }

            switch (_step)
            {
                case Step.Saving:
                    _events.SaveReadings();
                    Begin(_events.IsFailingToSave ? Step.Rescuing : Step.SayingGoodbye);
                    return true;
                case Step.Rescuing when _session.Drain(nowMs, Traffic.Urgent | Traffic.Readings) || nowMs >= _deadlineMs:
                    _events.ReportUnsavedAsLost();
                    Begin(Step.SayingGoodbye);
                    return true;
                case Step.SayingGoodbye when _session.PollGoodbye(nowMs, LastTraffic()) || nowMs >= _deadlineMs:
                    Finish(nowMs);
                    return true;
                default:
                    return false;
            }
        }

        // An event without its time is better sent by the next boot, if it can get that far.
        private Traffic LastTraffic() => _events.Stamper.Clock.IsSet || _events.IsFailingToSave ? Traffic.Urgent : Traffic.None;

        // The step is timed from now, since saving may have taken a while.
        private void Begin(Step step)
        {
            _step = step;
            _deadlineMs = _ports.Clock.MonotonicMs + GoodbyeMs;
        }

        private void Finish(long nowMs)
        {
            _session.Close();
            _flash.Flush(nowMs);
            long lost = _events.UnrecordedEvents;
            if (lost > 0)
            {
                _ports.Log.Write("Events that could be neither saved nor sent, and are lost: " + lost.ToString() + ".");
            }

            new RestartNote { Reason = _reason, Request = _requests.Latest }.Leave(_files);
            bool restarts = State == RunState.Restarting;
            State = RunState.Stopped;
            if (restarts)
            {
                _ports.Log.Write("Restarting: " + _reason);
                _ports.Board.Restart();
            }
        }
    }
}
