using System.Buffers;
using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Common;
using Ceibo.Desktop.Mqtt;
using Ceibo.Watch.Topics;
using MQTTnet;
using MQTTnet.Exceptions;

namespace Ceibo.Watch;

/// <summary>The page's one connection to the broker: it fills the store, carries range-test requests and reconnects by itself.</summary>
internal sealed class BrokerFeed(BrokerAddress broker, TopicStore store) : IAsyncDisposable
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource stopping = new();
    private readonly ConcurrentDictionary<string, TaskCompletionSource<byte[]>> awaited = new();
    private volatile IMqttClient? connection;
    private volatile string? problem;
    private Task reconnecting = Task.CompletedTask;

    /// <summary>Why there is no connection, or null while there is one.</summary>
    public string? Problem => problem;

    /// <summary>The first connection must succeed: a wrong address or password is better told at once than retried.</summary>
    public async Task StartAsync(CancellationToken cancellation)
    {
        await ConnectAsync(cancellation);
        reconnecting = StayConnectedAsync(stopping.Token);
    }

    /// <summary>Sends <c>request/range-test</c> and returns the gateway's answer.</summary>
    public async Task<byte[]> RequestRangeTestAsync(string gateway, JsonObject request, CancellationToken cancellation)
    {
        var transaction = $"watch-{Guid.NewGuid():N}"[..22];
        var answer = awaited[transaction] = new TaskCompletionSource<byte[]>(TaskCreationOptions.RunContinuationsAsynchronously);
        request["transaction"] = transaction;
        try
        {
            var client = connection ?? throw new FailureException("The broker is out of reach.");
            var message = new MqttApplicationMessageBuilder()
                .WithTopic($"ceibo/{gateway}/request/range-test")
                .WithPayload(request.ToJsonString())
                .WithQualityOfServiceLevel(MQTTnet.Protocol.MqttQualityOfServiceLevel.AtLeastOnce)
                .Build();
            var published = await client.PublishAsync(message, cancellation).WaitAsync(AnswerTimeout, cancellation);
            return published.IsSuccess
                ? await answer.Task.WaitAsync(AnswerTimeout, cancellation)
                : throw new FailureException($"The broker refused the request ({published.ReasonCode}). This account may be read-only.");
        }
        catch (TimeoutException)
        {
            throw new FailureException(
                $"The gateway did not answer in {AnswerTimeout.TotalSeconds} s. "
                    + "It may be offline, or this broker account may be read-only.");
        }
        catch (Exception error) when (error is MqttCommunicationException or ObjectDisposedException)
        {
            throw new FailureException("The broker is out of reach.");
        }
        finally
        {
            awaited.TryRemove(transaction, out _);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await reconnecting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        connection?.Dispose();
        stopping.Dispose();
    }

    private async Task ConnectAsync(CancellationToken cancellation)
    {
        var client = await broker.ConnectAsync(cancellation);
        try
        {
            store.ForgetUnconfirmed();
            client.ApplicationMessageReceivedAsync += received =>
            {
                Receive(received.ApplicationMessage);
                return Task.CompletedTask;
            };

            // QoS 0, because a broker queues only so many QoS 1 messages for a client (Mosquitto: 1,000), fewer
            // than a large mesh retains. Without a stored session QoS 1 would deliver nothing more.
            foreach (var path in Topic.Filters)
            {
                var filter = $"ceibo/+/{path}";
                var result = (await client.SubscribeAsync(filter, cancellationToken: cancellation)).Items.Single().ResultCode;
                if (result > MqttClientSubscribeResultCode.GrantedQoS2 && !path.StartsWith("response/", StringComparison.Ordinal))
                {
                    throw new FailureException($"The broker refused a subscription to {filter} ({result}).");
                }
            }
        }
        catch (Exception error)
        {
            client.Dispose();
            if (error is MqttCommunicationException)
            {
                throw new FailureException($"The broker dropped the connection: {error.Message}");
            }

            throw;
        }

        connection = client;
        problem = null;
    }

    private async Task StayConnectedAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(RetryDelay);
        while (await timer.WaitForNextTickAsync(stop))
        {
            if (connection is { IsConnected: true })
            {
                continue;
            }

            problem ??= "The connection was lost.";
            Interlocked.Exchange(ref connection, null)?.Dispose();
            try
            {
                await ConnectAsync(stop);
            }
            catch (Exception error) when (!stop.IsCancellationRequested)
            {
                // Whatever the cause, the page shows it and the next attempt may succeed.
                problem = error.Message;
            }
        }
    }

    private void Receive(MqttApplicationMessage message)
    {
        var payload = message.Payload.ToArray();
        if (!message.Topic.EndsWith("/response/range-test", StringComparison.Ordinal))
        {
            store.Accept(message.Topic, payload, message.Retain);
        }
        else if (TransactionOf(payload) is { } transaction && awaited.TryGetValue(transaction, out var answer))
        {
            answer.TrySetResult(payload);
        }
    }

    private static string? TransactionOf(byte[] payload)
    {
        try
        {
            using var document = JsonDocument.Parse(payload);
            return document.RootElement.TryGetProperty("transaction", out var transaction) ? transaction.GetString() : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // Not an object with a text transaction, so not an answer to this process.
            return null;
        }
    }
}
