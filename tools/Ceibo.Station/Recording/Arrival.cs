namespace Ceibo.Station.Recording;

/// <summary>A message as it came from the broker.</summary>
/// <param name="Retained">The broker had it in store, so its arrival says nothing about its age.</param>
internal sealed record Arrival(string Topic, byte[] Payload, long ArrivedMs, bool Retained = false)
{
    /// <summary>Marks the place among the messages where a new connection begins.</summary>
    public static Arrival Connection(long nowMs) => new("", [], nowMs);

    public bool IsConnection => Topic.Length == 0;
}
