using Ceibo.Json;
using Ceibo.Storage;

namespace Ceibo.Outbox
{
    /// <summary>A count of events of one kind that were given up for one reason, and the range that holds them.</summary>
    internal sealed class Loss
    {
        public const int Bytes = LastAt + StoredEvent.StampBytes;

        public EventKind Kind;
        public LossReason Reason;
        public long Count;
        public StoredEvent First;
        public StoredEvent Last;

        /// <summary>Whether events of an earlier boot may be lost beyond <see cref="Count"/>.</summary>
        public bool HasUncounted;

        // Stored in the reason's byte, so that a report which a later boot repeats reads the same.
        private const int UncountedBit = 0x80;
        private const int CountAt = 2;
        private const int FirstAt = 6;
        private const int LastAt = FirstAt + StoredEvent.StampBytes;

        public bool IsEmpty => Count == 0 && !HasUncounted;

        public static Loss Read(byte[] bytes, int at)
        {
            return new Loss
            {
                Kind = EventKind.All[bytes[at] % EventKind.All.Length],
                Reason = (LossReason)(bytes[at + 1] & ~UncountedBit),
                HasUncounted = (bytes[at + 1] & UncountedBit) != 0,
                Count = LittleEndian.Read(bytes, at + CountAt, FirstAt - CountAt),
                First = StoredEvent.ReadStamp(bytes, at + FirstAt),
                Last = StoredEvent.ReadStamp(bytes, at + LastAt),
            };
        }

        public void Write(byte[] bytes, int at)
        {
            bytes[at] = (byte)Kind.Number;
            bytes[at + 1] = (byte)((int)Reason | (HasUncounted && Count > 0 ? UncountedBit : 0));
            LittleEndian.Write(bytes, at + CountAt, FirstAt - CountAt, Count);
            First.WriteStamp(bytes, at + FirstAt);
            Last.WriteStamp(bytes, at + LastAt);
        }

        /// <summary>Adds a loss that was noted later. Boot numbers need not rise, so ids are compared only within a boot.</summary>
        public void Absorb(Loss later)
        {
            Count += later.Count;
            HasUncounted |= later.HasUncounted;
            First = later.First.Id == 0 || (later.First.Boot == First.Boot && later.First.Id < First.Id) ? later.First : First;
            Last = later.Last.Boot == Last.Boot && later.Last.Id < Last.Id ? Last : later.Last;
        }

        public JsonFields Describe(WallClock clock)
        {
            return new JsonFields()
                .Text("kind", Kind.Name)
                .Text("reason", Reason == LossReason.Evicted ? "evicted" : Reason == LossReason.Damaged ? "damaged" : "refused")
                .Whole("count", Count)
                .Raw("uncounted", HasUncounted ? "true" : null)
                .Nested("first", Describe(First, clock))
                .Nested("last", Describe(Last, clock));
        }

        private static JsonFields Describe(StoredEvent bound, WallClock clock)
        {
            return bound.Id == 0
                ? null
                : new JsonFields().Whole("boot", bound.Boot).Whole("seq", bound.Seq).Text("time", clock.TimeOf(bound));
        }
    }
}
