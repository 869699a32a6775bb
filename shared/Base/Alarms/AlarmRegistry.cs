using System.Collections;
using System.Text;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Outbox;
using Ceibo.Ports;

namespace Ceibo.Alarms
{
    /// <summary>
    /// The alarms now raised. The one write that counts is the event's, in the outbox. The list is saved a moment
    /// later, and a start replays the events that came after it, so a power cut cannot set the two apart.
    /// </summary>
    internal sealed class AlarmRegistry : IAlarmSink, IStateSource
    {
        public const int MaxRaised = 256;

        /// <summary>The last places are kept for critical alarms.</summary>
        public const int MaxLesser = MaxRaised - 32;

        /// <summary>An alarm from an earlier boot expires after this many periods in which no monitor has stated it.</summary>
        public const int ExpiryPeriods = 12;
        public const int PeriodMs = 1800000;

        /// <summary>Raisings turned down because the list was full.</summary>
        public int Refused;

        /// <summary>The most severe alarm now raised, or null when there is none.</summary>
        public string HighestSeverity;

        private const int MaxMessageBytes = 600;
        private const int MaxEvidenceBytes = 2000;

        // A long list is saved and published less often, since each time costs its whole length.
        private const int SaveGapPerAlarmMs = 200;
        private const int PublishGapPerAlarmMs = 20;
        private const int SaveRetryMs = 10000;

        // A full list would keep a board busy for many seconds, so a poll encodes or renders only this many.
        private const int AlarmsPerStep = 6;

        private readonly EventOutbox _outbox;
        private readonly AlarmFile _file;
        private readonly ILog _log;
        private readonly ArrayList _raised = new ArrayList();
        private readonly Hashtable _byId = new Hashtable();
        private long _latestId;
        private bool _hasSaveFailed;
        private bool _isOwed;
        private long _nextPublishMs;
        private long _nextSaveMs;
        private long _nextPeriodMs;

        public AlarmRegistry(EventOutbox outbox, IFileStore files, ILog log)
        {
            _outbox = outbox;
            _file = new AlarmFile(files);
            _log = log;
        }

        /// <summary>What earlier boots left, read between the outbox's loading and its opening.</summary>
        public ArrayList Load() => _file.Read(_outbox.Alarms.Log);

        /// <summary>Takes over what <see cref="Load"/> has read.</summary>
        public void Restore(ArrayList history, long nowMs)
        {
            // If the flash was out of reach at the start, monitors have spoken already, and their word is the latest.
            object[] stated = _raised.ToArray();
            foreach (Alarm alarm in history)
            {
                Apply(alarm);
            }

            foreach (Alarm alarm in stated)
            {
                Apply(alarm);
            }

            _outbox.IsAlarmListSaved &= !_file.IsBehind;
            _latestId = _latestId == 0 ? _file.LatestId : _latestId;
            _nextPeriodMs = nowMs + PeriodMs;
        }

        public bool IsRaised(string kind, string subject) => Find(kind, subject) != null;

        public string[] RaisedSubjects(string kind)
        {
            var found = new ArrayList();
            foreach (Alarm alarm in _raised)
            {
                if (alarm.Kind == kind)
                {
                    found.Add(alarm.Subject);
                }
            }

            string[] subjects = new string[found.Count];
            found.CopyTo(subjects);
            return subjects;
        }

        public void Raise(string kind, string subject, string severity, string message, JsonFields evidence, long nowMs)
        {
            Alarm known = Find(kind, subject);
            if (known != null)
            {
                _outbox.IsAlarmListSaved &= known.UnconfirmedPeriods == 0;
                known.IsConfirmed = true;
                known.UnconfirmedPeriods = 0;
            }
            else if (_raised.Count >= (severity == Severity.Critical ? MaxRaised : MaxLesser))
            {
                Refused++;
            }
            else
            {
                bool hasEvidence = evidence != null && Encoding.UTF8.GetBytes(evidence.Members).Length <= MaxEvidenceBytes;
                var alarm = new Alarm { IsRaised = true, IsConfirmed = true, Kind = kind, Subject = subject, Severity = severity };
                alarm.Evidence = hasEvidence ? evidence.Members : "";
                Announce(alarm, message, nowMs);
            }
        }

        public void Clear(string kind, string subject, string message, long nowMs)
        {
            Alarm known = Find(kind, subject);
            if (known != null)
            {
                Announce(new Alarm { Kind = kind, Subject = subject, Severity = known.Severity }, message, nowMs);
            }
        }

        /// <summary>Called once a second.</summary>
        public void Tick(long nowMs)
        {
            if (_outbox.IsOpen && nowMs >= _nextPeriodMs)
            {
                _nextPeriodMs = nowMs + PeriodMs;
                Expire(nowMs);
            }

            if (nowMs >= _nextSaveMs && SaveSome(AlarmsPerStep))
            {
                _nextSaveMs = nowMs + (_outbox.IsAlarmListSaved ? _raised.Count * SaveGapPerAlarmMs : SaveRetryMs);
            }
        }

        public void Save() => SaveSome(int.MaxValue);

        public void Invalidate()
        {
            _isOwed = true;

            // The clock may have been set since.
            foreach (Alarm alarm in _raised)
            {
                alarm.ActiveJson = null;
            }
        }

        public Publication TakeNext(long nowMs)
        {
            if (!_isOwed || nowMs < _nextPublishMs)
            {
                return null;
            }

            string[] parts = new string[2 * _raised.Count];
            for (int i = 0, rendered = 0; i < _raised.Count; i++)
            {
                var alarm = (Alarm)_raised[i];
                if (alarm.ActiveJson == null && ++rendered > AlarmsPerStep)
                {
                    return null;
                }

                parts[2 * i] = i == 0 ? "" : ",";
                parts[(2 * i) + 1] = alarm.ActiveJson ??= alarm.Describe()
                    .Text("time", _outbox.Stamper.Clock.TimeOf(alarm.Stamp))
                    .ToString();
            }

            _isOwed = false;
            _nextPublishMs = nowMs + (_raised.Count * PublishGapPerAlarmMs);
            return new Publication("alarms/active", "{\"alarms\":[" + string.Concat(parts) + "]}");
        }

        private static int Rank(string severity) =>
            severity == null ? 0 : severity == Severity.Critical ? 3 : severity == Severity.Warning ? 2 : 1;

        /// <summary>Returns true when it has tried to write the list.</summary>
        private bool SaveSome(int maxAlarms)
        {
            // The list must never be ahead of the events, or a power cut would leave an alarm raised but never announced.
            if (_outbox.IsAlarmListSaved || !_outbox.IsOpen || _outbox.Alarms.Unsaved.Count > 0)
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
            _hasSaveFailed = !_file.Commit() && !(_hasSaveFailed && _outbox.RelieveFullFlash(EventKind.Reading) && _file.Commit());
            _outbox.IsAlarmListSaved = !_hasSaveFailed;
            _file.DropDraft();
            return true;
        }

        private Alarm Find(string kind, string subject) => _raised.Count == 0 ? null : (Alarm)_byId[kind + ":" + subject];

        private void Announce(Alarm alarm, string message, long nowMs)
        {
            byte[] text = Encoding.UTF8.GetBytes(message ?? "");
            alarm.MessageJson = JsonText.Quote(text, 0, text.Length < MaxMessageBytes ? text.Length : MaxMessageBytes);
            StoredEvent added = _outbox.AddDurably(_outbox.Alarms, alarm.ToBody(), nowMs);
            alarm.Stamp = new StoredEvent { Id = added.Id, TimeMs = added.TimeMs };
            Apply(alarm);
            _file.Amend(alarm, _outbox.Alarms.Unsaved.Count == 0);
            _latestId = added.Id;
            _outbox.IsAlarmListSaved = false;
            _log.Write((alarm.IsRaised ? "Alarm " : "Cleared ") + alarm.Id + ": " + message);
        }

        private void Apply(Alarm alarm)
        {
            string id = alarm.Id;
            object known = _byId[id];
            if (known != null)
            {
                _byId.Remove(id);
                Remove(known);
            }

            alarm.Evidence = "";
            if (alarm.IsRaised)
            {
                _byId.Add(id, alarm);
                _raised.Add(alarm);
                HighestSeverity = Rank(alarm.Severity) > Rank(HighestSeverity) ? alarm.Severity : HighestSeverity;
            }

            _isOwed = true;
        }

        private void Remove(object known)
        {
            HighestSeverity = null;
            for (int i = _raised.Count - 1; i >= 0; i--)
            {
                var other = (Alarm)_raised[i];
                if (other == known)
                {
                    _raised.RemoveAt(i);
                }
                else if (other.Severity != HighestSeverity && Rank(other.Severity) > Rank(HighestSeverity))
                {
                    HighestSeverity = other.Severity;
                }
            }
        }

        private void Expire(long nowMs)
        {
            for (int i = _raised.Count - 1; i >= 0; i--)
            {
                var alarm = (Alarm)_raised[i];
                _outbox.IsAlarmListSaved &= alarm.IsConfirmed;
                if (!alarm.IsConfirmed && ++alarm.UnconfirmedPeriods >= ExpiryPeriods)
                {
                    Clear(alarm.Kind, alarm.Subject, "Expired: nothing has confirmed this alarm since the gateway restarted.", nowMs);
                }
            }
        }
    }
}
