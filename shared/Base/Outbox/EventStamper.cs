namespace Ceibo.Outbox
{
    /// <summary>Gives every event its <c>boot</c>, <c>seq</c> and <c>time</c>, and writes them at the head of its payload.</summary>
    internal sealed class EventStamper
    {
        public readonly int Boot;
        public readonly WallClock Clock;

        /// <summary>The id of the newest event. Sequence numbers start at 1, and all kinds share them.</summary>
        public long LatestId;

        // Leaves room for the events that come while the gateway restarts.
        private const int LastSeq = int.MaxValue - 1000000;

        // The head as far as the last digit of seq, which ten events in a row share. Writing a number is dear on nanoCLR.
        private long _headId = -1;
        private string _headStart;

        public EventStamper(int boot, WallClock clock)
        {
            Boot = boot;
            Clock = clock;
            LatestId = (long)boot << 32;
        }

        /// <summary>Whether the sequence numbers are running out, so that a new boot number is needed.</summary>
        public bool IsExhausted => (LatestId & int.MaxValue) > LastSeq;

        public StoredEvent Stamp(byte[] body, long nowMs)
        {
            long offsetMs = Clock.OffsetMs;
            return new StoredEvent { Id = ++LatestId, TimeMs = offsetMs == 0 ? Clock.StampEarly(nowMs) : nowMs + offsetMs, Body = body };
        }

        /// <summary>The payload up to and including the comma after <c>time</c>.</summary>
        public string Head(StoredEvent stamped)
        {
            long id = stamped.Id;
            int lastDigit = (int)(id & int.MaxValue) % 10;
            if (id - lastDigit != _headId)
            {
                _headId = id - lastDigit;
                _headStart = "{\"boot\":" + stamped.Boot.ToString() + ",\"seq\":" + (stamped.Seq < 10 ? "" : (stamped.Seq / 10).ToString());
            }

            string time = Clock.TimeOf(stamped);
            string start = _headStart + "0123456789".Substring(lastDigit, 1);
            return time == null ? start + ",\"time\":null," : start + ",\"time\":\"" + time + "\",";
        }
    }
}
