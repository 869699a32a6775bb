using Ceibo.Contracts;
using Ceibo.Json;

namespace Ceibo.Update
{
    /// <summary>Where updating stands, as <c>health</c> and the alarm tell it.</summary>
    internal sealed class UpdateStatus : IHealthSource
    {
        private const int NoPercent = -1;

        // Rendering health costs a board far more than storing a piece does.
        private const int PercentStep = 10;

        private readonly IUplink _uplink;
        private readonly IAlarmSink _alarms;
        private string _target;
        private int _percent = NoPercent;
        private Rollback _rollback;
        private bool _isAlarmStated;

        public UpdateStatus(IUplink uplink, IAlarmSink alarms)
        {
            _uplink = uplink;
            _alarms = alarms;
        }

        /// <summary>One of <see cref="UpdateState"/>, or null until the slots have been read.</summary>
        public string State { get; private set; }

        public void Show(string state, string target, int percent = NoPercent)
        {
            if (state != State || percent / PercentStep != _percent / PercentStep)
            {
                _isAlarmStated &= state == State;
                _uplink.RequestHealth();
            }

            State = state;
            _target = target;
            _percent = percent;
            _rollback = null;
        }

        public void Show(Rollback rollback)
        {
            Show(UpdateState.RolledBack, rollback.Version);
            _rollback = rollback;
        }

        /// <summary>Raises the alarm or clears it after a change of state, and tries again while the list of alarms is full.</summary>
        public void Tick(long nowMs)
        {
            if (_isAlarmStated || State == null)
            {
                return;
            }

            if (_rollback == null)
            {
                _alarms.Clear(AlarmKind.UpdateRolledBack, AlarmKind.Gateway, "The version that failed has been set aside.", nowMs);
            }

            _isAlarmStated = _rollback == null
                || _alarms.Raise(AlarmKind.UpdateRolledBack, AlarmKind.Gateway, _rollback.Message, _rollback.Evidence, nowMs);
        }

        public JsonFields ToFields() => new JsonFields()
            .Text("state", State ?? UpdateState.Idle)
            .Text("target", _target)
            .Raw("percent", _percent == NoPercent ? null : _percent.ToString())
            .Text("reason", _rollback?.Reason)
            .Text("message", _rollback?.Message);

        public void Describe(JsonFields health, JsonFields counters, long nowMs) => health.Nested("update", ToFields());
    }
}
