using System.Text.Json;
using System.Text.Unicode;

namespace Ceibo.Watch.Topics;

/// <summary>A payload known to be one JSON object, so that it can be passed to the page as it came.</summary>
/// <param name="Retained">The broker had it in store, so its arrival says nothing about its age.</param>
/// <param name="Id">An event's boot and seq.</param>
internal sealed record Message(byte[] Json, DateTimeOffset Arrived, bool Retained, (long Boot, long Seq)? Id, DateTimeOffset? Time)
{
    private const int MaxDepth = 16;

    /// <summary>Roughly what the objects around a payload cost, so that tiny payloads count against the budget too.</summary>
    private const int OverheadBytes = 256;

    public int CostBytes => Json.Length + OverheadBytes;

    /// <summary>Returns null for anything but a JSON object.</summary>
    public static Message? Parse(byte[] payload, DateTimeOffset arrived, bool retained)
    {
        if (!Utf8.IsValid(payload))
        {
            return null;
        }

        try
        {
            using var document = JsonDocument.Parse(
                payload, new JsonDocumentOptions { MaxDepth = MaxDepth, AllowDuplicateProperties = false });
            var root = document.RootElement;
            if (root.ValueKind != JsonValueKind.Object)
            {
                return null;
            }

            (long, long)? id = Integer(root, "boot") is { } boot && Integer(root, "seq") is { } seq ? (boot, seq) : null;
            return new Message(payload, arrived, retained, id, TimeOf(root));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The second is how System.Text.Json reports half of a surrogate pair.
            return null;
        }
    }

    public void WriteTo(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WriteNumber("arrived", Arrived.ToUnixTimeMilliseconds());
        writer.WriteBoolean("retained", Retained);
        writer.WritePropertyName("payload");
        writer.WriteRawValue(Json, skipInputValidation: true);
        writer.WriteEndObject();
    }

    private static long? Integer(JsonElement root, string name) =>
        root.TryGetProperty(name, out var value) && value.ValueKind == JsonValueKind.Number && value.TryGetInt64(out var number)
            ? number
            : null;

    private static DateTimeOffset? TimeOf(JsonElement root) =>
        root.TryGetProperty("time", out var value) && value.ValueKind == JsonValueKind.String && value.TryGetDateTimeOffset(out var time)
            ? time
            : null;
}
