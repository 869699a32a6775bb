using Ceibo.Json;

namespace Ceibo.Supervision
{
    /// <summary>A part that adds its state and counters to the <c>health</c> topic.</summary>
    internal interface IHealthSource
    {
        void Describe(JsonFields health, JsonFields counters, long nowMs);
    }
}
