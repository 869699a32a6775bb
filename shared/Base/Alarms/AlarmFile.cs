using System.Collections;
using System.Text;
using Ceibo.Outbox;
using Ceibo.Ports;
using Ceibo.Storage;

namespace Ceibo.Alarms
{
    /// <summary>The raised alarms on flash, as they stood after one event of the outbox.</summary>
    internal sealed class AlarmFile
    {
        private const byte Version = 1;
        private const int IdBytes = 8;

        private readonly SlotFile _file;
        private SlotDraft _draft;
        private ArrayList _toEncode;
        private int _encoded;

        public AlarmFile(IFileStore files)
        {
            _file = new SlotFile(files, "raised", Version);
        }

        public bool HasDraft => _draft != null;

        public AlarmHistory Read(SegmentLog log)
        {
            var history = new AlarmHistory();
            byte[] bytes = _file.Read();
            history.LatestId = bytes == null || bytes.Length < IdBytes ? 0 : LittleEndian.Read(bytes, 0, IdBytes);
            int size = 1;
            for (int at = IdBytes; bytes != null && at < bytes.Length && size > 0; at += size)
            {
                size = StoredEvent.Check(bytes, at);
                Alarm alarm = size == 0 ? null : Alarm.Read(StoredEvent.Read(bytes, at));
                if (alarm != null)
                {
                    alarm.UnconfirmedPeriods = bytes[at + StoredEvent.IndexAt];
                    history.Alarms.Add(alarm);
                }
            }

            ArrayList later = log.ReadBackTo(history.LatestId);
            history.IsAheadOfList = later.Count > 0;
            for (int i = later.Count - 1; i >= 0; i--)
            {
                Alarm alarm = Alarm.Read((StoredEvent)later[i]);
                if (alarm != null)
                {
                    history.Alarms.Add(alarm);
                    history.LatestId = alarm.Stamp.Id;
                }
            }

            return history;
        }

        /// <summary>Starts a new list, in place of any that is unfinished.</summary>
        public void BeginDraft(AlarmList alarms, long latestId)
        {
            byte[] id = new byte[IdBytes];
            LittleEndian.Write(id, 0, IdBytes, latestId);
            _draft = _file.BeginDraft().Add(id);
            _toEncode = new ArrayList();
            _encoded = 0;
            for (int i = 0; i < alarms.Count; i++)
            {
                _toEncode.Add(alarms[i]);
            }
        }

        /// <summary>
        /// Keeps a draft up to date with a raising or clearing. The id at its head stays behind,
        /// so a start may replay this event too, which changes nothing.
        /// </summary>
        public void Amend(Alarm alarm, bool isInLog)
        {
            if (!isInLog)
            {
                // A replay would end on an earlier event.
                DropDraft();
            }
            else if (_toEncode != null)
            {
                _toEncode.Add(alarm);
            }
        }

        /// <summary>Works on the draft. Returns true once it is ready for <see cref="Commit"/>.</summary>
        public bool Encode(int maxAlarms)
        {
            for (; maxAlarms > 0 && _encoded < _toEncode.Count; maxAlarms--)
            {
                var alarm = (Alarm)_toEncode[_encoded++];
                var stored = new StoredEvent
                {
                    Id = alarm.Stamp.Id,
                    TimeMs = alarm.Stamp.TimeMs,
                    Body = Encoding.UTF8.GetBytes(alarm.ToBody()),
                };
                byte[] record = new byte[StoredEvent.Overhead + stored.Body.Length];
                stored.Write(record, 0, alarm.UnconfirmedPeriods);
                _draft.Add(record);
            }

            return _encoded == _toEncode.Count;
        }

        public bool Commit() => _file.Commit(_draft);

        public void DropDraft()
        {
            _draft = null;
            _toEncode = null;
        }
    }
}
