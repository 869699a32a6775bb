using Ceibo.Contracts;
using Ceibo.Json;
using nanoFramework.Hardware.Esp32;

namespace Ceibo.Firmware
{
    /// <summary>The figures in <c>health</c> that show how near the board is to its limits.</summary>
    internal sealed class FirmwareHealth : IHealthSource
    {
        private long _longestPollMs;

        public void NotePoll(long tookMs)
        {
            if (tookMs > _longestPollMs)
            {
                _longestPollMs = tookMs;
            }
        }

        public void Describe(JsonFields health, JsonFields counters, long nowMs)
        {
            // Wi-Fi, TLS and the UART draw on internal RAM, where a leak would not show in the managed heap.
            NativeMemory.GetMemoryInfo(NativeMemory.MemoryType.Internal, out _, out uint freeBytes, out uint largestBytes);
            health.Whole("native_free_bytes", freeBytes)
                .Whole("native_largest_block_bytes", largestBytes)
                .Whole("longest_poll_ms", _longestPollMs);
            _longestPollMs = 0;
        }
    }
}
