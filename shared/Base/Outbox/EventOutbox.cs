using System.Collections;
using System.Text;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Ports;

namespace Ceibo.Outbox
{
    /// <summary>
    /// Takes events, and decides when they go to flash. Alarms and results are written
    /// at once. Readings wait a few seconds for the broker's acknowledgement, which spares the flash while online.
    /// </summary>
    internal sealed class EventOutbox : IEventSink, IHealthSource
    {
        /// <summary>With the second between two calls of <see cref="Tick"/>, this stays under the ten seconds promised.</summary>
        public const int SaveAfterMs = 8000;

        /// <summary>This many readings in memory are saved without waiting for their age.</summary>
        public const int SaveBatch = 48;

        /// <summary>The events of one kind that memory holds while the flash takes none.</summary>
        public const int MaxUnsaved = 128;
        public const int MaxBodyBytes = Segment.MaxBytes - StoredEvent.Overhead;

        public readonly EventStamper Stamper;
        public readonly LossLedger Ledger;
        public readonly EventQueue Readings;
        public readonly EventQueue Results;
        public readonly EventQueue Alarms;
        public readonly OverloadGuard Overload;
        public readonly OutboxRoom Room;

        /// <summary>Hears of each event once it is in the outbox's care. The fault simulation keeps its own books with it.</summary>
        public AcceptedHandler Accepted;

        /// <summary>False until the flash could be read. Until then nothing is written, lest it replace an older file.</summary>
        public bool IsOpen;

        /// <summary>
        /// Rises with each event that has gone straight to flash, and with each full batch of readings. Either is as much as
        /// one poll should cause. A field, since it is read for every frame. Only this class changes it.
        /// </summary>
        public int FlashWork;

        private readonly EventQueue[] _queues;

        // When each reading in memory came, by the count of readings modulo the length.
        private readonly long[] _addedMs = new long[MaxUnsaved];
        private int _nextAdded;

        // Null while readings take less than half of the budget.
        private FairShare _shares;
        private int _thinned;
        private bool _isBatchDue;
        private bool _isSaveFailing;
        private long _nextLedgerSaveMs;

        public EventOutbox(IFileStore files, EventStamper stamper, int budgetKb, int overloadPerSecond = 0)
        {
            Stamper = stamper;
            Ledger = new LossLedger(files, stamper);
            Readings = new EventQueue(EventKind.Reading, files, Ledger, stamper);
            Results = new EventQueue(EventKind.Result, files, Ledger, stamper);
            Alarms = new EventQueue(EventKind.Alarm, files, Ledger, stamper);
            _queues = new EventQueue[] { Readings, Results, Alarms };
            Room = new OutboxRoom(files, _queues, Ledger, budgetKb);
            Overload = new OverloadGuard(Readings, overloadPerSecond);
        }

        public long Depth => Readings.Depth + Results.Depth + Alarms.Depth;

        /// <summary>Whether events that should be on flash by now are still in memory.</summary>
        public bool IsFailingToSave => _isSaveFailing || Alarms.Unsaved.Count > 0 || Results.Unsaved.Count > 0;

        /// <summary>The events that the next start would neither find nor count as lost.</summary>
        public long UnrecordedEvents => Ledger.IsDirty || !IsOpen ? Depth - FlashDepth + Ledger.RefusedEvents : 0;

        private long FlashDepth => Readings.Log.Depth + Results.Log.Depth + Alarms.Log.Depth;

        /// <summary>Reads what earlier boots left, and writes nothing. <see cref="Open"/> or <see cref="Unload"/> must follow.</summary>
        public void Load(string[] names)
        {
            Stamper.Clock.Load();
            Ledger.Load();
            foreach (EventQueue queue in _queues)
            {
                queue.Log.Open(names, Ledger.RemovedIds[queue.Kind.Number]);
            }
        }

        public void Unload()
        {
            foreach (EventQueue queue in _queues)
            {
                queue.Log.Forget();
            }
        }

        public void Open()
        {
            Room.DeleteProbe();
            Stamper.Clock.Open();
            Ledger.Open();
            foreach (EventQueue queue in _queues)
            {
                queue.Open();
            }

            IsOpen = true;
        }

        public void AddReading(byte[] record, long nowMs)
        {
            if (Readings.Unsaved.Count >= MaxUnsaved && !_isSaveFailing)
            {
                SaveReadings();
            }

            StoredEvent added = Stamper.Stamp(record, nowMs);
            if (_shares != null && !_shares.Admit(record, nowMs))
            {
                _thinned++;
                Ledger.Add(EventKind.Reading, LossReason.Refused, 1, added, added);
            }
            else if (Admit(Readings, added))
            {
                _addedMs[_nextAdded] = nowMs;
                _nextAdded = (_nextAdded + 1) % MaxUnsaved;
                if (Readings.Unsaved.Count >= SaveBatch && !_isSaveFailing)
                {
                    _isBatchDue = true;
                    FlashWork++;
                }
            }

            Accepted?.Invoke(EventKind.Reading, added);
        }

        public void AddRangeTestResult(JsonFields fields, long nowMs) => AddDurably(Results, fields.Members, nowMs);

        public StoredEvent AddDurably(EventQueue queue, string body, long nowMs)
        {
            StoredEvent added = Stamper.Stamp(Encoding.UTF8.GetBytes(body), nowMs);
            FlashWork++;
            if (Admit(queue, added))
            {
                Save(queue);
            }
            else
            {
                Ledger.Save();
            }

            Accepted?.Invoke(queue.Kind, added);
            return added;
        }

        /// <summary>Called once a second.</summary>
        public void Tick(long nowMs)
        {
            Save(Alarms);
            Save(Results);
            int waiting = Readings.Unsaved.Count;
            if (_isSaveFailing || (waiting > 0 && nowMs - _addedMs[(_nextAdded + MaxUnsaved - waiting) % MaxUnsaved] >= SaveAfterMs))
            {
                SaveReadings();
            }

            _shares = Readings.Log.FileCount * 2 < Room.MaxFiles ? null : _shares ?? new FairShare();
            if (Ledger.IsDirty && nowMs >= _nextLedgerSaveMs && Ledger.Save())
            {
                _nextLedgerSaveMs = nowMs + SaveAfterMs;
            }
        }

        public void SaveReadings()
        {
            _isSaveFailing = !Save(Readings);
            _isBatchDue = false;
        }

        /// <summary>Saves the readings if a full batch of them has built up, and returns whether it has.</summary>
        public bool SaveBatchIfDue()
        {
            if (!_isBatchDue)
            {
                return false;
            }

            SaveReadings();
            return true;
        }

        /// <summary>Puts everything on flash, and how far each queue has got, so that the next start repeats nothing.</summary>
        public void Flush()
        {
            Save(Alarms);
            Save(Results);
            SaveReadings();
            if (Room.FileCount > 0 || Ledger.IsDirty)
            {
                Ledger.Save();
            }
        }

        /// <summary>Reports the readings that only memory holds as lost, while the broker can still be told.</summary>
        public void ReportUnsavedAsLost()
        {
            ArrayList unsaved = Readings.Unsaved;
            if (unsaved.Count > 0)
            {
                Ledger.Add(
                    EventKind.Reading, LossReason.Refused, unsaved.Count, (StoredEvent)unsaved[0], (StoredEvent)unsaved[unsaved.Count - 1]);
            }

            Ledger.Hurry();
        }

        public void Describe(JsonFields health, JsonFields counters, long nowMs)
        {
            health.Nested("outbox", new JsonFields().Whole("depth", Depth).Whole("bytes", (long)Room.FileCount * Segment.MaxBytes));
            counters.Whole("events_evicted", Ledger.Totals[(int)LossReason.Evicted])
                .Whole("events_damaged", Ledger.Totals[(int)LossReason.Damaged])
                .Whole("events_refused", Ledger.Totals[(int)LossReason.Refused])
                .Whole("readings_thinned", _thinned);
        }

        private bool Admit(EventQueue queue, StoredEvent added)
        {
            if (queue.Unsaved.Count >= MaxUnsaved || added.Body.Length > MaxBodyBytes)
            {
                Ledger.Add(queue.Kind, LossReason.Refused, 1, added, added);
                return false;
            }

            queue.Add(added);
            return true;
        }

        private bool Save(EventQueue queue)
        {
            bool saved = queue.Unsaved.Count == 0 || (IsOpen && Room.Write(queue));
            if (Ledger.NoteUnsaved(queue.Kind, queue.Unsaved) || (Ledger.IsDirty && !saved && queue != Readings))
            {
                Ledger.Save();
            }

            return saved;
        }
    }
}
