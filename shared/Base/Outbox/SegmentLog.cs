using System.Collections;
using Ceibo.Ports;
using Ceibo.Storage;

namespace Ceibo.Outbox
{
    /// <summary>
    /// The flash part of one queue: a row of files that are only appended to and deleted. Records are numbered
    /// through the row and each file is named after its first, so the names tell how many records each holds.
    /// </summary>
    internal sealed class SegmentLog
    {
        /// <summary>Records that have not been removed, damaged ones included.</summary>
        public long Depth;

        private const string Suffix = ".log";

        private readonly IFileStore _files;
        private readonly string _prefix;

        // The number of each file's first record, ascending. Files wholly before the head are finished, and wait to be deleted.
        private readonly ArrayList _starts = new ArrayList();
        private long _end;
        private int _lastFileBytes = Segment.MaxBytes;
        private Segment _loaded;
        private long _loadedStart;

        public SegmentLog(IFileStore files, string name)
        {
            _files = files;
            _prefix = name + "-";
        }

        public int FileCount => _starts.Count;

        public bool HasFinishedFile => _starts.Count > 0 && EndOf(0) <= Head;

        /// <summary>How many records, from the head on, lie in the head's file.</summary>
        public long FrontDepth => Depth == 0 ? 0 : EndOf(HeadFile()) - Head;

        private long Head => _end - Depth;

        /// <summary>
        /// Finds the files of earlier boots, and skips what had been removed up to the event <paramref name="removedId"/>.
        /// </summary>
        public void Open(string[] names, long removedId)
        {
            Forget();
            foreach (string name in names)
            {
                int digits = name.Length - _prefix.Length - Suffix.Length;
                if (digits > 0 && name.StartsWith(_prefix) && long.TryParse(name.Substring(_prefix.Length, digits), out long start)
                    && start >= 0 && name == NameOf(start))
                {
                    InsertSorted(start);
                }
            }

            if (_starts.Count == 0)
            {
                return;
            }

            long last = StartOf(_starts.Count - 1);
            byte[] bytes = _files.Read(NameOf(last));

            // Counting too many in an unreadable file overstates a loss. Counting too few would hide one.
            _end = last + (bytes == null ? Segment.MaxRecords : new Segment(bytes).Count);
            _lastFileBytes = bytes == null ? Segment.MaxBytes : bytes.Length;
            Depth = _end - StartOf(0);
            for (int offset = 0; removedId != 0 && offset < Segment.MaxRecords && offset < FrontDepth && Load(); offset++)
            {
                StoredEvent read = Peek(offset);
                if (read != null && read.Id == removedId)
                {
                    Remove(offset + 1);
                    break;
                }
            }
        }

        /// <summary>Undoes <see cref="Open"/>.</summary>
        public void Forget()
        {
            _starts.Clear();
            _end = Depth = 0;
            _loaded = null;
            CloseFile();
        }

        /// <summary>The next record starts a new file.</summary>
        public void CloseFile() => _lastFileBytes = Segment.MaxBytes;

        /// <summary>Reads the head's file for <see cref="Peek"/>. Returns false when it cannot be read.</summary>
        public bool Load()
        {
            if (_loaded == null)
            {
                int file = HeadFile();
                _loadedStart = StartOf(file);
                _loaded = ReadFile(file);
            }

            return _loaded != null;
        }

        /// <summary>A record within <see cref="FrontDepth"/>, or null when it is damaged or the file is not loaded.</summary>
        public StoredEvent Peek(long offset) => _loaded?.At(Head + offset - _loadedStart);

        /// <summary>Takes at most <see cref="FrontDepth"/> records off the head.</summary>
        public void Remove(long count)
        {
            if (count == FrontDepth)
            {
                _loaded = null;
            }

            Depth -= count;
        }

        public bool NeedsFile(StoredEvent next) => _lastFileBytes + StoredEvent.Overhead + next.Body.Length > Segment.MaxBytes;

        /// <summary>Writes as many of the events as one file takes, and returns how many. A failure returns 0.</summary>
        public int Append(ArrayList events)
        {
            bool isNew = NeedsFile((StoredEvent)events[0]);
            long start = isNew ? _end : StartOf(_starts.Count - 1);
            int usedBytes = isNew ? 0 : _lastFileBytes;
            int count = 0;
            int size = 0;
            while (count < events.Count
                && usedBytes + size + StoredEvent.Overhead + ((StoredEvent)events[count]).Body.Length <= Segment.MaxBytes)
            {
                size += StoredEvent.Overhead + ((StoredEvent)events[count++]).Body.Length;
            }

            byte[] bytes = new byte[size];
            for (int i = 0, at = 0; i < count; i++)
            {
                at = ((StoredEvent)events[i]).Write(bytes, at, (int)(_end - start) + i);
            }

            bool written = isNew ? _files.Write(NameOf(start), bytes, size) : _files.Append(NameOf(start), bytes, size);
            if (!written)
            {
                if (isNew)
                {
                    _files.Delete(NameOf(start));
                }

                // What is left of a new file fixes the count of the one before, and what is left of an append
                // holds indexes that later records would have too. Either way the last file may take no more.
                if (isNew || _files.Length(NameOf(start)) != usedBytes)
                {
                    CloseFile();
                }

                return 0;
            }

            // An empty file that a failed write left has just been replaced. Listed twice, it would be deleted as finished.
            if (_starts.Count == 0 || StartOf(_starts.Count - 1) != start)
            {
                _starts.Add(start);
            }

            if (_loadedStart == start)
            {
                _loaded = null;
            }

            _lastFileBytes = usedBytes + size;
            _end += count;
            Depth += count;
            return count;
        }

        /// <summary>Deletes the oldest file if it is finished. They go in order, since a gap in the row would read as damage.</summary>
        public bool DeleteFinishedFile()
        {
            if (!HasFinishedFile || !_files.Delete(NameOf(StartOf(0))))
            {
                return false;
            }

            _starts.RemoveAt(0);
            if (_starts.Count == 0)
            {
                CloseFile();
            }

            return true;
        }

        /// <summary>The events written after the one with this id, which may itself be missing. The newest comes first.</summary>
        public ArrayList ReadBackTo(long id)
        {
            // A boot number that was drawn at random says nothing of what came before it.
            int boot = (int)(id >> 32);
            var events = new ArrayList();
            for (int file = _starts.Count - 1; file >= 0; file--)
            {
                Segment segment = ReadFile(file);
                for (int index = segment == null ? -1 : segment.Count - 1; index >= 0; index--)
                {
                    StoredEvent read = StartOf(file) + index < EndOf(file) ? segment.At(index) : null;
                    if (read != null && read.Id <= id && (read.Boot == boot || boot < BootCounter.FirstRandom))
                    {
                        return events;
                    }

                    if (read != null)
                    {
                        events.Add(read);
                    }
                }
            }

            return events;
        }

        private Segment ReadFile(int file)
        {
            byte[] bytes = _files.Read(NameOf(StartOf(file)));
            return bytes == null ? null : new Segment(bytes);
        }

        private string NameOf(long start) => _prefix + start.ToString() + Suffix;

        private long StartOf(int file) => (long)_starts[file];

        private long EndOf(int file) => file + 1 < _starts.Count ? StartOf(file + 1) : _end;

        private int HeadFile()
        {
            int file = 0;
            while (file + 1 < _starts.Count && StartOf(file + 1) <= Head)
            {
                file++;
            }

            return file;
        }

        private void InsertSorted(long start)
        {
            int low = 0;
            int high = _starts.Count;
            while (low < high)
            {
                int middle = (low + high) >> 1;
                if (StartOf(middle) < start)
                {
                    low = middle + 1;
                }
                else
                {
                    high = middle;
                }
            }

            _starts.Insert(low, start);
        }
    }
}
