using System.Text.Json;

namespace Ceibo.Watch.Topics;

/// <summary>
/// What the broker has said, for pages that open later. Each change takes the next version number and a page asks
/// for what is newer than its own, so nothing is queued for a page and a slow one costs no memory.
/// </summary>
internal sealed class TopicStore(StoreLimits limits, TimeProvider clock)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, GatewayTopics> gateways = [];

    /// <summary>Versions compare only within an epoch. A page from another, or from an earlier process, is sent everything.</summary>
    private Guid epoch = Guid.NewGuid();
    private long version;
    private long totalBytes;
    private int removals;
    private long malformed;
    private long overLimit;

    public void Accept(string topicName, byte[] payload, bool retained)
    {
        if (topicName.EndsWith($"/{SettingsResponse.Path}", StringComparison.Ordinal))
        {
            if (SettingsResponse.NodeTopic(topicName, payload) is { } nodeTopic)
            {
                Accept(nodeTopic, payload, retained);
            }

            return;
        }

        var topic = Topic.Parse(topicName);
        var tooLarge = payload.Length > limits.PayloadBytes;
        var message = topic is null || tooLarge || payload.Length == 0 ? null : Message.Parse(payload, clock.GetUtcNow(), retained);
        lock (gate)
        {
            if (topic is not null && payload.Length == 0)
            {
                Remove(topic);
            }
            else if (tooLarge)
            {
                overLimit++;
            }
            else if (topic is null || message is null || (topic.Kind == TopicKind.History && message.Id is null))
            {
                malformed++;
            }
            else
            {
                Keep(topic, message);
            }
        }
    }

    /// <summary>
    /// Forgets what may have been withdrawn while the broker was out of reach; the broker sends again what still holds.
    /// The rest stays, so that a gateway which never comes back is shown as missing instead of vanishing.
    /// </summary>
    public void ForgetUnconfirmed()
    {
        lock (gate)
        {
            var unconfirmed = gateways.Values.SelectMany(gateway => gateway.Entries.Keys)
                .Where(topic => topic.Path == "state" || topic.Path.StartsWith("links/", StringComparison.Ordinal));
            unconfirmed.ToList().ForEach(Remove);
        }
    }

    public bool Knows(string gateway)
    {
        lock (gate)
        {
            return gateways.ContainsKey(gateway);
        }
    }

    /// <summary>Writes, into an open object, what a page that shows <paramref name="shownGateway"/> has not seen yet.</summary>
    public void WriteChanges(Utf8JsonWriter writer, string? shownGateway, Guid pageEpoch, long pageVersion)
    {
        List<KeyValuePair<Topic, Entry>> changes;
        lock (gate)
        {
            var after = pageEpoch == epoch ? pageVersion : 0;
            changes = [.. gateways.Values.SelectMany(gateway => gateway.Entries)
                .Where(pair => pair.Value.Version > after && (pair.Key.Kind == TopicKind.Summary || pair.Key.Gateway == shownGateway))];
            writer.WriteString("epoch", epoch);
            writer.WriteNumber("version", version);
            writer.WriteNumber("now", clock.GetUtcNow().ToUnixTimeMilliseconds());
            writer.WriteNumber("malformed", malformed);
            writer.WriteNumber("overLimit", overLimit);
            writer.WriteStartArray("gateways");
            foreach (var (name, _) in gateways.Where(pair => pair.Value.Bytes > 0))
            {
                writer.WriteStringValue(name);
            }

            writer.WriteEndArray();
        }

        writer.WriteStartArray("changes");
        foreach (var (topic, entry) in changes)
        {
            writer.WriteStartObject();
            writer.WriteString("gateway", topic.Gateway);
            writer.WriteString("path", topic.Path);
            writer.WriteStartArray("messages");
            Array.ForEach(entry.Messages, message => message.WriteTo(writer));
            writer.WriteEndArray();
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    private static long Cost(Message[] messages) => messages.Sum(message => (long)message.CostBytes);

    private void Keep(Topic topic, Message message)
    {
        var known = gateways.TryGetValue(topic.Gateway, out var gateway);
        gateway ??= new GatewayTopics();
        var before = gateway.Entries.GetValueOrDefault(topic)?.Messages ?? [];
        var after = topic.Kind == TopicKind.History ? EventHistory.With(before, message) : [message];
        if (after == before)
        {
            return;
        }

        // A gateway has three summary topics, so letting them pass the budget is bounded, and no flood can hide an alarm.
        var growth = Cost(after) - Cost(before);
        var overBudget = topic.Kind != TopicKind.Summary && growth > 0
            && (gateway.Bytes + growth > limits.GatewayBytes || totalBytes + growth > limits.TotalBytes);
        if (overBudget || (!known && gateways.Count >= limits.Gateways))
        {
            overLimit++;
            return;
        }

        gateways[topic.Gateway] = gateway;
        Replace(gateway, topic, after, growth);
    }

    private void Remove(Topic topic)
    {
        if (!gateways.TryGetValue(topic.Gateway, out var gateway)
            || !gateway.Entries.TryGetValue(topic, out var entry) || entry.Messages.Length == 0)
        {
            return;
        }

        Replace(gateway, topic, [], -Cost(entry.Messages));
        if (gateway.Bytes == 0 || ++removals > limits.Removals)
        {
            StartEpoch();
        }
    }

    private void Replace(GatewayTopics gateway, Topic topic, Message[] messages, long growthBytes)
    {
        gateway.Entries[topic] = new Entry(++version, messages);
        gateway.Bytes += growthBytes;
        totalBytes += growthBytes;
    }

    private void StartEpoch()
    {
        foreach (var (name, gateway) in gateways)
        {
            foreach (var (topic, _) in gateway.Entries.Where(pair => pair.Value.Messages.Length == 0))
            {
                gateway.Entries.Remove(topic);
            }

            if (gateway.Entries.Count == 0)
            {
                gateways.Remove(name);
            }
        }

        removals = 0;
        epoch = Guid.NewGuid();
    }

    /// <param name="Messages">Empty once the topic has been removed. Never changed, so it can be read outside the lock.</param>
    private sealed record Entry(long Version, Message[] Messages);

    private sealed class GatewayTopics
    {
        public Dictionary<Topic, Entry> Entries { get; } = [];

        public long Bytes { get; set; }
    }
}
