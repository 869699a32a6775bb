using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Desktop.Mqtt;
using Ceibo.Ports;
using MQTTnet;

namespace Ceibo.Cli.Demo;

/// <summary>
/// Gathers the broker's messages, the gateway's log and the script's faults from their threads, in order, for the one that draws.
/// </summary>
internal sealed class DemoFeed : ILog, IDisposable
{
    private readonly IMqttClient client = BrokerAddress.NewClient();
    private readonly ConcurrentQueue<Func<News?>> waiting = new();

    public MeshPicture Picture { get; } = new();

    public async Task SubscribeAsync(BrokerAddress broker, string gateway, CancellationToken cancellation)
    {
        var prefix = $"ceibo/{gateway}/";
        client.ApplicationMessageReceivedAsync += received =>
        {
            var topic = received.ApplicationMessage.Topic[prefix.Length..];
            var payload = ParseOrNull(received.ApplicationMessage.ConvertPayloadToString());
            waiting.Enqueue(() => Picture.Apply(topic, payload));
            return Task.CompletedTask;
        };
        await broker.ConnectAsync(client, configure: null, cancellation);
        await client.SubscribeAsync($"{prefix}#", cancellationToken: cancellation);
    }

    public void Announce(string kind, string text) => waiting.Enqueue(() => new News(kind, text));

    public void Write(string line)
    {
        // The gateway also logs each alarm, which is shown when it comes through the broker.
        if (line.Split(' ')[0] is not ("Alarm" or "Cleared"))
        {
            Announce("log", line);
        }
    }

    /// <summary>Brings the picture up to date, and returns what has happened since the last call.</summary>
    public List<News> TakeNews()
    {
        var news = new List<News>();
        while (waiting.TryDequeue(out var next))
        {
            if (next() is { } item)
            {
                news.Add(item);
            }
        }

        return news;
    }

    public void Dispose() => client.Dispose();

    // The demo invites people to publish to its broker, so a payload may be anything.
    private static JsonObject? ParseOrNull(string? payload)
    {
        try
        {
            return JsonNode.Parse(payload ?? "", documentOptions: new JsonDocumentOptions { AllowDuplicateProperties = false })
                as JsonObject;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
