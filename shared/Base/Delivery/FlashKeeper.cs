using Ceibo.Alarms;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Outbox;
using Ceibo.Storage;

namespace Ceibo.Delivery
{
    /// <summary>Opens what earlier boots stored, and keeps the outbox and the raised alarms on flash from then on.</summary>
    internal sealed class FlashKeeper : IHealthSource
    {
        // One file that fails this many times running, a second apart, is taken for damaged.
        private const int MaxOpenAttempts = 10;

        /// <summary>Called at the end of a flush, for another stage to save what it holds.</summary>
        public FlushHandler Flushing;

        private readonly RetryingFiles _files;
        private readonly EventOutbox _events;
        private readonly AlarmRegistry _alarms;
        private int _openAttempts;
        private string _unreadFile;

        public FlashKeeper(RetryingFiles files, EventOutbox events, AlarmRegistry alarms, long nowMs)
        {
            _files = files;
            _events = events;
            _alarms = alarms;
            Open(nowMs);
        }

        /// <summary>Called once a second.</summary>
        public void Tick(long nowMs)
        {
            Open(nowMs);
            _events.Tick(nowMs);
            _alarms.Tick(nowMs);
            _events.Room.DeleteFinishedFiles();
        }

        /// <summary>Puts all that is in memory on flash.</summary>
        public void Flush(long nowMs)
        {
            Open(nowMs);
            _events.Stamper.Clock.Refresh();
            _events.Flush();
            _alarms.Save();
            _events.Room.DeleteFinishedFiles();
            Flushing?.Invoke(nowMs);
        }

        public void Describe(JsonFields health, JsonFields counters, long nowMs) => counters.Whole("flash_errors", _files.Errors);

        // Opening with a file unread would lose the losses or alarms in it, so a passing fault is waited out.
        private void Open(long nowMs)
        {
            string[] names = _events.IsOpen ? null : _files.List();
            if (names == null)
            {
                return;
            }

            _files.Expect(names);
            _events.Load(names);
            AlarmHistory history = _alarms.Load();
            string unread = _files.EndExpecting();
            _openAttempts = unread == _unreadFile ? _openAttempts + 1 : 1;
            _unreadFile = unread;
            if (unread != null && _openAttempts < MaxOpenAttempts)
            {
                _events.Unload();
                return;
            }

            // A slot that stays unreadable would keep its value from ever being saved again.
            if (unread != null && SlotFile.IsSlot(unread))
            {
                _files.Delete(unread);
                if (_files.Length(unread) < 0)
                {
                    _events.Unload();
                    _openAttempts = 0;
                    Open(nowMs);
                    return;
                }
            }

            _events.Open();
            _alarms.Restore(history, nowMs);
        }
    }
}
