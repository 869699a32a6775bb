using System.Text.Json;

namespace Ceibo.TestSupport;

/// <summary>One message as a subscriber saw it. It is marked retained only when it predates the subscription.</summary>
internal sealed record RecordedMessage(string Topic, string Payload, bool Retained)
{
    public DateTimeOffset ReceivedAt { get; } = DateTimeOffset.UtcNow;

    public JsonElement Json => JsonElement.Parse(Payload);

    /// <summary>The time that the gateway gave an event.</summary>
    public DateTimeOffset Time => Json.GetProperty("time").GetDateTimeOffset();

    /// <summary>A top-level field as text, or null when it is absent.</summary>
    public string? Field(string name) => Json.TryGetProperty(name, out var value) ? value.ToString() : null;

    public override string ToString() => $"{Topic} {Payload}";
}
