using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;

namespace Ceibo.Radio
{
    /// <summary>Raises an alarm when the coordinator stays out of service for longer than a restart takes.</summary>
    internal sealed class RadioAlarms
    {
        private readonly RadioKeeper _radio;
        private readonly RadioLine _line;
        private readonly IAlarmSink _alarms;
        private readonly int _limitMs;
        private long _lastReadyMs;
        private bool _cleared;

        public RadioAlarms(RadioKeeper radio, RadioLine line, IAlarmSink alarms, AlarmConfig config, long nowMs)
        {
            _radio = radio;
            _line = line;
            _alarms = alarms;
            _limitMs = config.RadioSilentS * 1000;
            _lastReadyMs = nowMs;
            line.LastFrameMs = nowMs;
        }

        public void Tick(long nowMs)
        {
            if (_radio.IsReady)
            {
                _lastReadyMs = nowMs;
                if (!_cleared)
                {
                    _cleared = true;
                    _alarms.Clear(AlarmKind.RadioSilent, AlarmKind.Gateway, "The radio answers again.", nowMs);
                    _alarms.Clear(AlarmKind.RadioFault, AlarmKind.Gateway, "The radio is working as a coordinator.", nowMs);
                }

                return;
            }

            // One alarm tells of one outage, even if its cause changes along the way.
            bool silent = nowMs - _line.LastFrameMs >= _limitMs;
            if (_radio.Problem != null && (silent || nowMs - _lastReadyMs >= _limitMs)
                && !_alarms.IsRaised(silent ? AlarmKind.RadioFault : AlarmKind.RadioSilent, AlarmKind.Gateway))
            {
                _cleared = false;
                JsonFields evidence = new JsonFields().Whole("silent_s", (nowMs - _line.LastFrameMs) / 1000);
                string message = silent ? "The coordinator is silent, so no node is heard. Check its power, wires and firmware. " : "";
                _alarms.Raise(
                    silent ? AlarmKind.RadioSilent : AlarmKind.RadioFault, AlarmKind.Gateway, message + _radio.Problem, evidence, nowMs);
            }
        }
    }
}
