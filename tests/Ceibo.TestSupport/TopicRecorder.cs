using System.Collections.Concurrent;
using Ceibo.Desktop.Mqtt;
using MQTTnet;
using MQTTnet.Protocol;

namespace Ceibo.TestSupport;

/// <summary>A subscriber that keeps every message, so that a test can wait for one that may already have come.</summary>
internal sealed class TopicRecorder : IDisposable
{
    private const int MessagesInReport = 30;

    private readonly IMqttClient client;
    private readonly ConcurrentQueue<RecordedMessage> messages = new();

    private TopicRecorder(IMqttClient client)
    {
        this.client = client;
        client.ApplicationMessageReceivedAsync += received =>
        {
            var message = received.ApplicationMessage;
            messages.Enqueue(new RecordedMessage(message.Topic, message.ConvertPayloadToString() ?? "", message.Retain));
            return Task.CompletedTask;
        };
    }

    public int Count => messages.Count;

    public static async Task<TopicRecorder> StartAsync(BrokerAddress broker, string filter = "#")
    {
        var recorder = new TopicRecorder(await broker.ConnectAsync());
        await recorder.client.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtLeastOnce);
        return recorder;
    }

    /// <summary>The messages so far that match a filter, which may hold + and #.</summary>
    public List<RecordedMessage> On(string filter) =>
        [.. messages.Where(message => MqttTopicFilterComparer.Compare(message.Topic, filter) == MqttTopicFilterCompareResult.IsMatch)];

    /// <summary>The first message, past or future, that matches. Empty payloads, which clear a topic, are passed over.</summary>
    public async Task<RecordedMessage> WaitForAsync(string filter, Func<RecordedMessage, bool>? condition = null, TimeSpan? limit = null)
    {
        RecordedMessage? Find() => On(filter).Find(message => message.Payload.Length > 0 && (condition?.Invoke(message) ?? true));
        await Wait.UntilAsync(
            () => Find() is not null,
            () => $"a message on {filter}. The last were:\n{string.Join('\n', messages.TakeLast(MessagesInReport))}",
            limit);
        return Find()!;
    }

    /// <summary>Waits until no message has come for so long, which is how a benchmark learns that the missing ones are lost.</summary>
    public async Task WaitForQuietAsync(TimeSpan quiet)
    {
        for (var before = -1; before != Count;)
        {
            before = Count;
            await Task.Delay(quiet);
        }
    }

    public Task PublishAsync(string topic, string payload, bool retain = false) =>
        client.PublishStringAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain);

    public void Dispose() => client.Dispose();
}
