using Ceibo.Contracts;
using Ceibo.Json;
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
        private readonly FlashKeeper _flash;
        private readonly RecentRequests _requests;
        private string _reason;
        private long _deadlineMs;

        public Shutdown(GatewayPorts ports, IFileStore files, BrokerSession session, FlashKeeper flash, RecentRequests requests)
        {
            _ports = ports;
            _files = files;
            _session = session;
            _flash = flash;
            _requests = requests;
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
                _deadlineMs = _ports.Clock.MonotonicMs + GoodbyeMs;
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
            if (State == RunState.Stopped || (!_session.PollGoodbye(nowMs) && nowMs < _deadlineMs))
            {
                return false;
            }

            _session.Close();
            _flash.Flush(nowMs);
            new RestartNote { Reason = _reason, Request = _requests.Latest }.Leave(_files);
            bool restarts = State == RunState.Restarting;
            State = RunState.Stopped;
            if (restarts)
            {
                _ports.Log.Write("Restarting: " + _reason);
                _ports.Board.Restart();
            }

            return true;
        }
    }
}
