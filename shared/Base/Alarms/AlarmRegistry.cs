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
    internal sealed class AlarmRegistry : IAlarmSink, IRaisedAlarms, IHealthSource
    {
        public const int MaxRaised = 256;

        /// <summary>The last places are kept for critical alarms.</summary>
        public const int MaxLesser = MaxRaised - 32;

        /// <summary>An alarm from an earlier boot expires after this many periods in which no monitor has stated it.</summary>
        public const int ExpiryPeriods = 12;
        public const int PeriodMs = 1800000;

        public readonly ActiveAlarmsTopic Topic;

        private const int MaxMessageBytes = 600;
        private const int MaxEvidenceBytes = 2000;
        private const int ReviewsPerTick = 8;

        private readonly EventOutbox _outbox;
        private readonly ILog _log;
        private readonly AlarmList _raised = new AlarmList();
        private readonly AlarmListSaver _saver;

        // Alarms that gave their places to critical ones. Their monitors count them as raised, so they return when there is room.
        private readonly AlarmList _displaced = new AlarmList();
        private readonly ArrayList _reviewers = new ArrayList();
        private readonly Queue _toReview = new Queue();
        private long _nextPeriodMs;
        private int _refusals;
        private int _displacements;

        public AlarmRegistry(EventOutbox outbox, IFileStore files, ILog log, IAlarmSubjects subjects = null)
        {
            _outbox = outbox;
            _log = log;
            _saver = new AlarmListSaver(_raised, outbox, files);
            Topic = new ActiveAlarmsTopic(_raised, outbox.Stamper.Clock, subjects);
        }

        public string HighestSeverity => _raised.HighestSeverity;

        /// <summary>What earlier boots left, read between the outbox's loading and its opening.</summary>
        public AlarmHistory Load() => _saver.Load();

        /// <summary>Takes over what <see cref="Load"/> has read.</summary>
        public void Restore(AlarmHistory history, long nowMs)
        {
            // If the flash was out of reach at the start, monitors have spoken already, and their word is the latest.
            for (int i = 0; i < _raised.Count; i++)
            {
                history.Alarms.Add(_raised[i]);
            }

            foreach (Alarm alarm in history.Alarms)
            {
                Apply(alarm);
            }

            for (int i = 0; i < _raised.Count; i++)
            {
                _toReview.Enqueue(_raised[i]);
            }

            _saver.Continue(history);
            _nextPeriodMs = nowMs + PeriodMs;
        }

        public bool IsRaised(AlarmKind kind, string subject) =>
            (_raised.Find(kind.Name, subject) ?? _displaced.Find(kind.Name, subject)) != null;

        public bool Raise(AlarmKind kind, string subject, string message, JsonFields evidence, long nowMs, string severity = null)
        {
            severity ??= kind.UsualSeverity;
            Alarm known = _raised.Find(kind.Name, subject);
            Alarm displaced = _displaced.Find(kind.Name, subject);
            if ((known ?? displaced)?.Severity == severity)
            {
                Confirm(known ?? displaced);
                return true;
            }

            if (known == null && !MakeRoom(severity, nowMs))
            {
                _refusals++;
                return false;
            }

            bool hasEvidence = evidence != null && Encoding.UTF8.GetBytes(evidence.Members).Length <= MaxEvidenceBytes;
            var alarm = new Alarm { IsRaised = true, IsConfirmed = true, Kind = kind.Name, Subject = subject, Severity = severity };
            alarm.Evidence = hasEvidence ? evidence.Members : "";
            _displaced.Remove(displaced);
            Announce(alarm, Quote(message), nowMs);
            _log.Write("Alarm " + alarm.Id + ": " + message);
            return true;
        }

        public void Clear(AlarmKind kind, string subject, string message, long nowMs)
        {
            _displaced.Remove(_displaced.Find(kind.Name, subject));
            Clear(_raised.Find(kind.Name, subject), message, nowMs);
        }

        public void AddReviewer(IAlarmReviewer reviewer) => _reviewers.Add(reviewer);

        public void ClearAbout(string addressHex, string message, long nowMs)
        {
            for (int i = _displaced.Count - 1; i >= 0; i--)
            {
                _displaced.Remove(_displaced[i].Subject.IndexOf(addressHex) >= 0 ? _displaced[i] : null);
            }

            for (int i = _raised.Count - 1; i >= 0; i--)
            {
                Clear(_raised[i].Subject.IndexOf(addressHex) >= 0 ? _raised[i] : null, message, nowMs);
            }
        }

        public void Refresh() => Topic.Invalidate();

        /// <summary>Called once a second.</summary>
        public void Tick(long nowMs)
        {
            if (_outbox.IsOpen && nowMs >= _nextPeriodMs)
            {
                _nextPeriodMs = nowMs + PeriodMs;
                Expire(nowMs);
            }

            ReviewSome(nowMs);
            if (_displaced.Count > 0 && _raised.Count < MaxLesser)
            {
                Alarm returning = _displaced[0];
                _displaced.Remove(returning);
                Announce(returning, returning.MessageJson, nowMs);
            }

            _saver.Tick(nowMs);
        }

        public void Save() => _saver.SaveNow();

        public void Describe(JsonFields health, JsonFields counters, long nowMs) =>
            counters.Whole("alarms_refused", _refusals).Whole("alarms_displaced", _displacements);

        private static string Quote(string message)
        {
            byte[] text = Encoding.UTF8.GetBytes(message ?? "");
            return text.Length <= MaxMessageBytes ? JsonText.Quote(message ?? "") : JsonText.Quote(text, 0, MaxMessageBytes);
        }

        private bool MakeRoom(string severity, long nowMs)
        {
            if (severity != Severity.Critical)
            {
                return _raised.Count + _displaced.Count < MaxLesser;
            }

            Alarm lesser = _raised.Count < MaxRaised ? null : _raised.FindLeastSevere();
            if (lesser != null)
            {
                _displacements++;
                Clear(lesser, "Set aside to make room for a critical alarm. It returns if its cause lasts.", nowMs);
                if (lesser.IsConfirmed)
                {
                    _displaced.Apply(lesser);
                }
            }

            return _raised.Count < MaxRaised;
        }

        private void Confirm(Alarm alarm)
        {
            if (alarm.UnconfirmedPeriods > 0)
            {
                _saver.MarkChanged();
            }

            alarm.IsConfirmed = true;
            alarm.UnconfirmedPeriods = 0;
        }

        private void Clear(Alarm known, string message, long nowMs)
        {
            if (known != null)
            {
                Announce(new Alarm { Kind = known.Kind, Subject = known.Subject, Severity = known.Severity }, Quote(message), nowMs);
                _log.Write("Cleared " + known.Id + ": " + message);
            }
        }

        private void Announce(Alarm alarm, string messageJson, long nowMs)
        {
            alarm.MessageJson = messageJson;
            StoredEvent added = _outbox.AddDurably(_outbox.Alarms, alarm.ToBody(), nowMs);
            alarm.Stamp = new StoredEvent { Id = added.Id, TimeMs = added.TimeMs };
            Apply(alarm);
            _saver.Follow(alarm);
        }

        // The evidence belongs to the event alone, so the list does not spend memory on it.
        private void Apply(Alarm alarm)
        {
            alarm.Evidence = "";
            alarm.ActiveJson = null;
            _raised.Apply(alarm);
            Topic.MarkChanged();
        }

        // A clearing writes to flash, so a tick makes one at most.
        private void ReviewSome(long nowMs)
        {
            string whyOver = null;
            for (int reviews = 0; whyOver == null && reviews < ReviewsPerTick && _toReview.Count > 0; reviews++)
            {
                var alarm = (Alarm)_toReview.Dequeue();
                bool isOpenQuestion = !alarm.IsConfirmed && _raised.Find(alarm.Kind, alarm.Subject) == alarm;
                for (int i = 0; isOpenQuestion && whyOver == null && i < _reviewers.Count; i++)
                {
                    whyOver = ((IAlarmReviewer)_reviewers[i]).WhyOver(alarm.Kind, alarm.Subject);
                }

                Clear(whyOver == null ? null : alarm, whyOver, nowMs);
            }
        }

        private void Expire(long nowMs)
        {
            for (int i = _raised.Count - 1; i >= 0; i--)
            {
                Alarm alarm = _raised[i];
                if (!alarm.IsConfirmed)
                {
                    _saver.MarkChanged();
                    if (++alarm.UnconfirmedPeriods >= ExpiryPeriods)
                    {
                        Clear(alarm, "Expired: nothing has confirmed this alarm since the gateway restarted.", nowMs);
                    }
                }
            }
        }
    }
}
