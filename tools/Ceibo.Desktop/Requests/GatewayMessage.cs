using System.Text.Json;
using Ceibo.Common;

namespace Ceibo.Desktop.Requests;

/// <param name="Topic">The part after <c>ceibo/GATEWAY/</c>.</param>
internal sealed record GatewayMessage(string Gateway, string Topic, JsonElement Payload)
{
    public string? Text(string key) => Payload.Text(key);

    public long? Whole(string key) =>
        Payload.TryGetProperty(key, out var value) && value.ValueKind == JsonValueKind.Number && value.TryGetInt64(out var whole)
            ? whole
            : null;
}
