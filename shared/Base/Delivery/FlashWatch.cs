using Ceibo.Contracts;
using Ceibo.Outbox;

namespace Ceibo.Delivery
{
    /// <summary>Raises an alarm, which is also a line in the log, while events cannot be saved.</summary>
    internal sealed class FlashWatch
    {
        private const int PatienceMs = 3000;
        private const int CheckIntervalMs = 30000;

        private readonly EventOutbox _events;
        private readonly IAlarmSink _alarms;
        private long _soundAtMs;
        private long _nextCheckMs;

        public FlashWatch(EventOutbox events, IAlarmSink alarms, long nowMs)
        {
            _events = events;
            _alarms = alarms;
            _soundAtMs = nowMs;
        }

        /// <summary>Called once a second, after the outbox has tried to save.</summary>
        public void Tick(long nowMs)
        {
            bool isFailing = _events.IsFailingToSave;
            _soundAtMs = isFailing ? _soundAtMs : nowMs;
            if (nowMs < _nextCheckMs || (isFailing && nowMs - _soundAtMs < PatienceMs))
            {
                return;
            }

            // A write made for the purpose tells a bad flash from a full outbox, and shows a recovery while nothing needs saving.
            bool isRaised = _alarms.IsRaised(AlarmKind.StorageFailing, AlarmKind.Gateway);
            _nextCheckMs = isFailing || isRaised ? nowMs + CheckIntervalMs : 0;
            if (isFailing && !_events.Room.CanWriteBlock())
            {
                const string Text = "Events cannot be saved, because the flash or the data folder takes no writes. They wait in memory, "
                    + "which holds few, and a restart would lose them. Check the board, or the folder's permissions and free space.";
                _alarms.Raise(AlarmKind.StorageFailing, AlarmKind.Gateway, Text, null, nowMs);
            }
            else if (isRaised && _events.Room.CanWriteBlock())
            {
                _alarms.Clear(AlarmKind.StorageFailing, AlarmKind.Gateway, "Events can be saved again.", nowMs);
            }
        }
    }
}
