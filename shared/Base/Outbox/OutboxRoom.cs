using Ceibo.Ports;

namespace Ceibo.Outbox
{
    /// <summary>
    /// Keeps the outbox's files within their budget, and decides which are given up when the budget or the flash is full.
    /// </summary>
    internal sealed class OutboxRoom
    {
        public readonly int MaxFiles;

        private const string ProbeName = "probe";

        // A disk that something else has filled would otherwise swallow the whole backlog.
        private const int MaxFailedEvictions = 3;

        // More than a board can replay in a second, and few enough to keep a poll short.
        private const int MaxDeletesPerTick = 64;

        private readonly IFileStore _files;
        private readonly EventQueue[] _queues;
        private readonly LossLedger _ledger;
        private int _failedEvictions;

        public OutboxRoom(IFileStore files, EventQueue[] queues, LossLedger ledger, int budgetKb)
        {
            _files = files;
            _queues = queues;
            _ledger = ledger;
            MaxFiles = budgetKb / (Segment.MaxBytes / 1024);
        }

        public int FileCount
        {
            get
            {
                int count = 0;
                foreach (EventQueue queue in _queues)
                {
                    count += queue.Log.FileCount;
                }

                return count;
            }
        }

        /// <summary>Removes the file that a power cut during <see cref="CanWriteBlock"/> may have left.</summary>
        public void DeleteProbe() => _files.Delete(ProbeName);

        /// <summary>Moves a queue's events from memory to flash. Returns false when some are left.</summary>
        public bool Write(EventQueue queue)
        {
            int failures = 0;
            while (queue.Unsaved.Count > 0)
            {
                if (queue.Log.NeedsFile((StoredEvent)queue.Unsaved[0]) && FileCount >= MaxFiles && !MakeRoom(queue.Kind))
                {
                    return false;
                }

                if (queue.SaveSome())
                {
                    failures = _failedEvictions = 0;
                }
                else if (++failures > 1 && !Mend(queue, failures))
                {
                    return false;
                }
            }

            return true;
        }

        public void DeleteFinishedFiles()
        {
            foreach (EventQueue queue in _queues)
            {
                int deleted = 0;
                while (deleted < MaxDeletesPerTick && queue.HasNeedlessFile && DeleteFinishedFile(queue))
                {
                    deleted++;
                }
            }
        }

        /// <summary>
        /// Answers a failed write. The flash does not say whether it is full or broken, but only a full one
        /// lets the ledger be rewritten, and only then does giving up a file help.
        /// </summary>
        public bool RelieveFullFlash(EventKind forKind)
        {
            if (_failedEvictions >= MaxFailedEvictions || FindVictim(forKind) == null || !_ledger.Save())
            {
                return false;
            }

            _failedEvictions++;
            return MakeRoom(forKind);
        }

        /// <summary>Tries whether the flash takes a new file of full size.</summary>
        public bool CanWriteBlock()
        {
            bool hasRoom = _files.Write(ProbeName, new byte[Segment.MaxBytes], Segment.MaxBytes);
            DeleteProbe();
            return hasRoom;
        }

        // If another file can take a whole block, the fault lies with this one, and giving up events would not help.
        private bool Mend(EventQueue queue, int failures)
        {
            if (!CanWriteBlock())
            {
                return RelieveFullFlash(queue.Kind);
            }

            queue.Log.CloseFile();
            return failures == 2;
        }

        // A file goes only once any loss in it is on record.
        private bool DeleteFinishedFile(EventQueue queue)
        {
            return queue.Log.HasFinishedFile && (!_ledger.IsDirty || _ledger.Save() || _ledger.Losses.Count == 0)
                && queue.Log.DeleteFinishedFile();
        }

        private bool MakeRoom(EventKind forKind)
        {
            EventQueue victim = FindVictim(forKind);
            if (victim != null && !victim.Log.HasFinishedFile)
            {
                victim.Evict();
            }

            return victim != null && DeleteFinishedFile(victim);
        }

        // A finished file costs nothing. After that the least important kind pays, but never for a lesser one.
        private EventQueue FindVictim(EventKind forKind)
        {
            EventQueue victim = null;
            foreach (EventQueue queue in _queues)
            {
                if (queue.HasNeedlessFile || (queue.Log.HasFinishedFile && victim == null))
                {
                    return queue;
                }

                if (queue.Log.Depth > 0 && queue.Kind.Priority <= (victim?.Kind ?? forKind).Priority)
                {
                    victim = queue;
                }
            }

            return victim;
        }
    }
}
