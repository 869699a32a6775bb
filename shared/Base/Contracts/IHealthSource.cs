using Ceibo.Json;

namespace Ceibo.Contracts
{
    /// <summary>A part that adds its state and counters to the <c>health</c> topic.</summary>
    internal interface IHealthSource
    {
        void Describe(JsonFields health, JsonFields counters, long nowMs);
    }
}
