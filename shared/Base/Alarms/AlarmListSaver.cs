using Ceibo.Outbox;
using Ceibo.Ports;

namespace Ceibo.Alarms
{
    /// <summary>
    /// Decides when the list of raised alarms goes to flash. Until it is there, the outbox keeps the files of alarm events
    /// even after the broker has acknowledged them, because a start rebuilds the list from them.
    /// </summary>
    internal sealed class AlarmListSaver
    {
        // A long list is saved less often, since each time costs its whole length.
        private const int GapPerAlarmMs = 200;
        private const int RetryMs = 10000;

        // A full list would keep a board busy for many seconds, so a poll encodes only this many alarms.
        private const int AlarmsPerStep = 6;

        private readonly AlarmList _raised;
        private readonly EventOutbox _outbox;
        private readonly AlarmFile _file;
        private long _latestId;
        private bool _isSaved = true;
        private bool _hasSaveFailed;
        private long _nextSaveMs;

        public AlarmListSaver(AlarmList raised, EventOutbox outbox, IFileStore files)
        {
            _raised = raised;
            _outbox = outbox;
            _file = new AlarmFile(files);
        }

        /// <summary>What earlier boots left, read between the outbox's loading and its opening.</summary>
        public AlarmHistory Load() => _file.Read(_outbox.Alarms.Log);

        /// <summary>Goes on from what <see cref="Load"/> has read.</summary>
        public void Continue(AlarmHistory history)
        {
            _latestId = _latestId == 0 ? history.LatestId : _latestId;
            if (history.IsAheadOfList)
            {
                MarkChanged();
            }
        }

        public void MarkChanged()
        {
            _isSaved = false;
            _outbox.Alarms.KeepFinishedFiles(true);
        }

        /// <summary>Takes note of a raising or clearing that the outbox has just been given.</summary>
        public void Follow(Alarm announced)
        {
            _file.Amend(announced, _outbox.Alarms.Unsaved.Count == 0);
            _latestId = announced.Stamp.Id;
            MarkChanged();
        }

        public void Tick(long nowMs)
        {
            if (nowMs >= _nextSaveMs && SaveSome(AlarmsPerStep))
            {
                _nextSaveMs = nowMs + (_isSaved ? _raised.Count * GapPerAlarmMs : RetryMs);
            }
        }

        public void SaveNow() => SaveSome(int.MaxValue);

        /// <summary>Returns true when it has tried to write the list.</summary>
        private bool SaveSome(int maxAlarms)
        {
            // The list must never be ahead of the events, or a power cut would leave an alarm raised but never announced.
            if (_isSaved || !_outbox.IsOpen || _outbox.Alarms.Unsaved.Count > 0)
            {
                _file.DropDraft();
                return false;
            }

            if (!_file.HasDraft)
            {
                _file.BeginDraft(_raised, _latestId);
            }

            if (!_file.Encode(maxAlarms))
            {
                return false;
            }

            // One failure may be a passing fault, which is not worth any readings.
            _isSaved = _file.Commit() || (_hasSaveFailed && _outbox.Room.RelieveFullFlash(EventKind.Reading) && _file.Commit());
            _hasSaveFailed = !_isSaved;
            _outbox.Alarms.KeepFinishedFiles(!_isSaved);
            _file.DropDraft();
            return true;
        }
    }
}
