using Ceibo.Json;

namespace Ceibo.Contracts
{
    /// <summary>Takes the events that must reach the broker. Each is given its <c>boot</c>, <c>seq</c> and <c>time</c> here.</summary>
    internal interface IEventSink
    {
        /// <summary>
        /// Queues a reading in the compact form that <see cref="IReadingFormat"/> renders, and keeps the array.
        /// Its first eight bytes are the node's address.
        /// </summary>
        void AddReading(byte[] record, long nowMs);

        /// <summary>Queues a result for <c>range-test/result</c>, durably.</summary>
        void AddRangeTestResult(JsonFields fields, long nowMs);
    }
}
