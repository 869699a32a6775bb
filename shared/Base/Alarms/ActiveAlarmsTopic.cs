using Ceibo.Contracts;
using Ceibo.Outbox;

namespace Ceibo.Alarms
{
    /// <summary>Renders <c>alarms/active</c>.</summary>
    internal sealed class ActiveAlarmsTopic : IStateSource
    {
        // A long list is published less often, since each time costs its whole length.
        private const int GapPerAlarmMs = 20;

        // A full list would keep a board busy for many seconds, so a poll renders only this many alarms.
        private const int AlarmsPerStep = 3;

        private readonly AlarmList _raised;
        private readonly WallClock _clock;
        private readonly IAlarmSubjects _subjects;
        private bool _hasChanged;
        private long _earliestMs;

        public ActiveAlarmsTopic(AlarmList raised, WallClock clock, IAlarmSubjects subjects)
        {
            _raised = raised;
            _clock = clock;
            _subjects = subjects;
        }

        public void MarkChanged() => _hasChanged = true;

        /// <summary>Also forgets what has been rendered, since the clock may have been set or a node renamed.</summary>
        public void Invalidate()
        {
            _hasChanged = true;
            for (int i = 0; i < _raised.Count; i++)
            {
                _raised[i].ActiveJson = null;
            }
        }

        public Publication TakeNext(long nowMs)
        {
            if (!_hasChanged || nowMs < _earliestMs)
            {
                return null;
            }

            string[] parts = new string[2 * _raised.Count];
            for (int i = 0, rendered = 0; i < _raised.Count; i++)
            {
                Alarm alarm = _raised[i];
                if (alarm.ActiveJson == null && ++rendered > AlarmsPerStep)
                {
                    return null;
                }

                parts[2 * i] = i == 0 ? "" : ",";
                parts[(2 * i) + 1] = alarm.ActiveJson ??= alarm.Describe(_subjects).Plain("time", _clock.TimeOf(alarm.Stamp)).ToString();
            }

            _hasChanged = false;
            _earliestMs = nowMs + (_raised.Count * GapPerAlarmMs);
            return new Publication("alarms/active", "{\"alarms\":[" + string.Concat(parts) + "]}");
        }
    }
}
