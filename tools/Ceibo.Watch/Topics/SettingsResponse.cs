using System.Text.Json;

namespace Ceibo.Watch.Topics;

/// <summary>
/// A sleeping node's settings arrive when it wakes, long after the page asked for them. So the latest are kept under the node, as if
/// there were a topic <c>nodes/ADDRESS/settings</c>.
/// </summary>
internal static class SettingsResponse
{
    public const string Path = "response/node-settings";

    /// <summary>Null for a response that holds no settings.</summary>
    public static string? NodeTopic(string topic, byte[] payload)
    {
        try
        {
            return JsonElement.Parse(payload).TryGetProperty("data", out var data)
                && data.TryGetProperty("settings", out _) && data.TryGetProperty("node", out var node)
                ? $"{topic[..^Path.Length]}nodes/{node.GetString()}/settings"
                : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }
}
