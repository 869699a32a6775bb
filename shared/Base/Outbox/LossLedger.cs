using System.Collections;
using Ceibo.Ports;
using Ceibo.Storage;

namespace Ceibo.Outbox
{
    /// <summary>
    /// Remembers what has left the outbox: how far each queue has got, and the losses that the broker has not
    /// heard of yet. Its file is small enough for littlefs to keep without a block, so it can be rewritten on a full flash.
    /// </summary>
    internal sealed class LossLedger : IEventSource
    {
        public const int Kinds = 3;

        /// <summary>By kind: the id of the last event that left the queue, or 0.</summary>
        public readonly long[] RemovedIds = new long[Kinds];

        /// <summary>By reason: the events lost since the start.</summary>
        public readonly long[] Totals = new long[Reasons];

        /// <summary>The losses not reported yet, oldest first. Only this class changes the list.</summary>
        public readonly ArrayList Losses = new ArrayList();

        /// <summary>Whether the losses differ from those on flash.</summary>
        public bool IsDirty;

        private const byte Version = 1;
        private const int Reasons = 3;
        private const int ReportIntervalMs = 2000;

        // One for each kind and reason, and the one being reported, which takes no more.
        private const int MaxLosses = (Kinds * Reasons) + 1;
        private const int IdBytes = 8;
        private const int ReportAt = Kinds * IdBytes;
        private const int LossesAt = ReportAt + StoredEvent.StampBytes;
        private const int UnsavedAt = LossesAt + (MaxLosses * Loss.Bytes);
        private const int FileBytes = UnsavedAt + (Kinds * Loss.Bytes);

        private readonly SlotFile _file;
        private readonly EventStamper _stamper;

        // By kind: the events that only memory holds, for want of room. If this boot ends now, the next reports them as lost.
        private readonly Loss[] _unsaved = new Loss[Kinds];
        private byte[] _loaded;
        private bool _isOpen;

        // The id and time under which the first loss is being reported, or null.
        private StoredEvent _report;
        private bool _isSent;
        private long _nextReportMs;

        public LossLedger(IFileStore files, EventStamper stamper)
        {
            _file = new SlotFile(files, "outbox", Version);
            _stamper = stamper;
        }

        /// <summary>The events that were refused and have not been reported.</summary>
        public long RefusedEvents
        {
            get
            {
                long count = 0;
                foreach (Loss loss in Losses)
                {
                    count += loss.Reason == LossReason.Refused ? loss.Count : 0;
                }

                return count;
            }
        }

        /// <summary>Reads the file, and changes nothing but <see cref="RemovedIds"/>, so it can be tried again.</summary>
        public void Load()
        {
            byte[] bytes = _file.Read();
            _loaded = bytes != null && bytes.Length == FileBytes ? bytes : null;
            for (int kind = 0; kind < Kinds; kind++)
            {
                RemovedIds[kind] = _loaded == null ? 0 : LittleEndian.Read(bytes, kind * IdBytes, IdBytes);
            }
        }

        /// <summary>Takes over the losses that <see cref="Load"/> has read.</summary>
        public void Open()
        {
            byte[] bytes = _loaded;
            _loaded = null;
            _isOpen = true;
            if (bytes == null)
            {
                // Both slots claim their room now, while there is some.
                Save();
                Save();
                return;
            }

            // There are losses already if the flash was out of reach at the start. They are the newer ones.
            object[] newer = Losses.ToArray();
            Losses.Clear();
            StoredEvent report = StoredEvent.ReadStamp(bytes, ReportAt);
            _report = report.Id == 0 ? null : report;
            _isSent = false;
            for (int at = LossesAt; at < FileBytes; at += Loss.Bytes)
            {
                Merge(Loss.Read(bytes, at));
            }

            foreach (Loss loss in newer)
            {
                Merge(loss);
            }
        }

        public void Add(EventKind kind, LossReason reason, long count, StoredEvent first, StoredEvent last)
        {
            Totals[(int)reason] += count;
            Merge(new Loss { Kind = kind, Reason = reason, Count = count, First = first, Last = last });
            IsDirty = true;
        }

        /// <summary>Reports that the boot before may have lost readings of which it could leave no record.</summary>
        public void AddUncounted()
        {
            var unknown = new StoredEvent();
            Merge(new Loss { Kind = EventKind.Reading, Reason = LossReason.Refused, HasUncounted = true, First = unknown, Last = unknown });
        }

        /// <summary>Lets the next loss be reported without the usual pause, because the boot is about to end.</summary>
        public void Hurry() => _nextReportMs = 0;

        /// <summary>
        /// Notes the events that a save has left in memory. Returns true when a kind has just begun or ceased
        /// to have any, which the flash should hear of at once.
        /// </summary>
        public bool NoteUnsaved(EventKind kind, ArrayList events)
        {
            Loss known = _unsaved[kind.Number];
            int count = events.Count;
            if (known == null ? count == 0 : count == known.Count && events[count - 1] == known.Last)
            {
                return false;
            }

            _unsaved[kind.Number] = count == 0
                ? null
                : new Loss
                {
                    Kind = kind,
                    Reason = LossReason.Refused,
                    Count = count,
                    First = (StoredEvent)events[0],
                    Last = (StoredEvent)events[count - 1],
                };
            IsDirty = true;
            return known == null || count == 0;
        }

        public bool Save()
        {
            byte[] bytes = new byte[FileBytes];
            for (int kind = 0; kind < Kinds; kind++)
            {
                LittleEndian.Write(bytes, kind * IdBytes, IdBytes, RemovedIds[kind]);
                _unsaved[kind]?.Write(bytes, UnsavedAt + (kind * Loss.Bytes));
            }

            // A loss with no count is not stored, and its id must not pass to the next.
            if (_report != null && ((Loss)Losses[0]).Count > 0)
            {
                _report.WriteStamp(bytes, ReportAt);
            }

            for (int i = 0; i < Losses.Count; i++)
            {
                ((Loss)Losses[i]).Write(bytes, LossesAt + (i * Loss.Bytes));
            }

            bool saved = _isOpen && _file.Write(bytes);
            IsDirty &= !saved;
            return saved;
        }

        /// <summary>The stamp for the first of <see cref="Losses"/>. It is stored, so a report that is repeated keeps its id.</summary>
        public StoredEvent TakeNext(long nowMs)
        {
            if (Losses.Count == 0 || _isSent || (_report == null && nowMs < _nextReportMs))
            {
                return null;
            }

            if (_report == null)
            {
                _report = _stamper.Stamp(null, nowMs);
                _nextReportMs = nowMs + ReportIntervalMs;
                IsDirty = true;
                Save();
            }

            _isSent = true;
            return _report;
        }

        public bool Release(StoredEvent acknowledged)
        {
            if (acknowledged == _report)
            {
                Losses.RemoveAt(0);
                _report = null;
                _isSent = false;
                IsDirty = true;
            }

            return true;
        }

        public void Rewind() => _isSent = false;

        private void Merge(Loss added)
        {
            for (int i = _report == null ? 0 : 1; i < Losses.Count && !added.IsEmpty; i++)
            {
                var loss = (Loss)Losses[i];
                if (loss.Kind == added.Kind && loss.Reason == added.Reason)
                {
                    loss.Absorb(added);
                    return;
                }
            }

            if (!added.IsEmpty)
            {
                Losses.Add(added);
            }
        }
    }
}
