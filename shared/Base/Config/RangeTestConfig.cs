using Ceibo.Json;

namespace Ceibo.Config
{
    /// <summary>What the button runs, and what a request gets for the options that it leaves out.</summary>
    internal sealed class RangeTestConfig
    {
        /// <summary>The button's node, or 0 for none.</summary>
        public long Node;
        public int Count = 50;
        public int IntervalMs = 1000;
        public int TimeoutMs = 1000;
        public int PayloadBytes = 32;

        /// <summary>These settings with the packet options of a config or a request laid over them.</summary>
        public RangeTestConfig With(JsonSection options)
        {
            return new RangeTestConfig
            {
                Node = Node,
                Count = options.Whole("count", Count, 1, 1000),
                IntervalMs = options.Whole("interval_ms", IntervalMs, 50, 60000),
                TimeoutMs = options.Whole("timeout_ms", TimeoutMs, 50, 60000),
                PayloadBytes = options.Whole("payload_bytes", PayloadBytes, 8, 84),
            };
        }
    }
}
