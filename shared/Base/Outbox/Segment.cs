namespace Ceibo.Outbox
{
    /// <summary>
    /// The intact records of one outbox file. Each carries its index in the file, so damage costs only the
    /// records that it touches, and their number is known.
    /// </summary>
    internal sealed class Segment
    {
        /// <summary>One flash block.</summary>
        public const int MaxBytes = 4096;
        public const int MaxRecords = MaxBytes / StoredEvent.Overhead;

        /// <summary>How many records were written, as far as the file shows. Broken bytes at its end count as one.</summary>
        public readonly int Count;

        private readonly byte[] _bytes;

        // By index: where the record starts, plus one, so that zero means missing.
        private readonly int[] _starts = new int[MaxRecords];

        public Segment(byte[] bytes)
        {
            _bytes = bytes;
            int at = 0;
            int intactTo = 0;
            while (at < bytes.Length)
            {
                int size = StoredEvent.Check(bytes, at);
                int index = size == 0 ? MaxRecords : bytes[at + StoredEvent.IndexAt];
                if (index >= MaxRecords)
                {
                    at++;
                    continue;
                }

                _starts[index] = at + 1;
                Count = index + 1;
                at += size;
                intactTo = at;
            }

            if (intactTo < bytes.Length)
            {
                Count++;
            }
        }

        /// <summary>The record with this index, or null when it is damaged.</summary>
        public StoredEvent At(long index) =>
            index >= MaxRecords || _starts[(int)index] == 0 ? null : StoredEvent.Read(_bytes, _starts[(int)index] - 1);
    }
}
