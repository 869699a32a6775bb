namespace Ceibo.RangeTest
{
    /// <summary>Follows range tests as they run, whoever started them.</summary>
    internal interface IRangeTestWatcher
    {
        void OnPacket(PacketFate fate, long nowMs);

        void OnEnded(Verdict verdict, bool cancelled, long nowMs);
    }
}
