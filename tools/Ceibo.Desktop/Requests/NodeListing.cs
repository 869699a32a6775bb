using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Ceibo.Desktop.Requests;

/// <summary>Reads a gateway's nodes from their retained topics.</summary>
internal static class NodeListing
{
    /// <summary>Each node's info, with the <c>state</c> of its availability, in order of name.</summary>
    public static async Task<List<JsonObject>> ReadAsync(GatewayClient gateway, CancellationToken cancellation)
    {
        await gateway.FollowAsync("nodes/+/info", cancellation);
        await gateway.FollowAsync("nodes/+/availability", cancellation);
        Dictionary<string, GatewayMessage> topics = [];

        // MQTT does not mark the end of the retained messages. Only a new topic prolongs the wait, since a large mesh is never quiet.
        var quiet = Stopwatch.StartNew();
        TimeSpan Left() => (topics.Count == 0 ? gateway.Patience.State : 2 * gateway.Patience.MoreStates) - quiet.Elapsed;
        while (Left() > TimeSpan.Zero && await gateway.NextAsync(Left(), cancellation) is { } message)
        {
            if (message.Topic.StartsWith("nodes/", StringComparison.Ordinal) && topics.TryAdd(message.Topic, message))
            {
                quiet.Restart();
            }
        }

        var nodes = topics.Values.Where(message => message.Topic.EndsWith("/info", StringComparison.Ordinal)).Select(info =>
        {
            var node = JsonObject.Create(info.Payload)!;
            if (topics.GetValueOrDefault(info.Topic[..^"info".Length] + "availability")?.Text("state") is { } state)
            {
                node["state"] = state;
            }

            return node;
        });
        return [.. nodes.OrderBy(node => $"{node["name"]} {node["address"]}", StringComparer.OrdinalIgnoreCase)];
    }
}
