using System.Buffers;
using System.Collections.Concurrent;
using Ceibo.Ports;
using MQTTnet;
using MQTTnet.Protocol;

namespace Ceibo.Desktop.Mqtt;

/// <summary>
/// One MQTTnet client, turned from tasks and events into something to poll. The library's threads
/// only fill queues, which the gateway's thread empties.
/// </summary>
internal sealed class MqttConnection : IBrokerConnection
{
    private static readonly TimeSpan GoodbyeLimit = TimeSpan.FromSeconds(2);

    private readonly IMqttClient client = BrokerAddress.NewClient();
    private readonly ConcurrentQueue<int> acknowledgements = new();
    private readonly ConcurrentQueue<InboundMessage> messages = new();
    private readonly ConcurrentQueue<string> refusedFilters = new();
    private readonly TaskCompletionSource<Ending> ending = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Action acknowledged;
    private volatile bool connected;
    private volatile RetainedInbox? inbox;
    private string? readBackFilter;
    private int lastId;
    private int droppedMessages;

    /// <param name="acknowledged">Called on one of the library's threads after each acknowledgement.</param>
    public MqttConnection(ConnectOptions options, Action acknowledged)
    {
        this.acknowledged = acknowledged;
        client.ApplicationMessageReceivedAsync += OnMessage;
        client.DisconnectedAsync += OnDisconnected;
        Finished = Task.Run(() => LiveAsync(options));
    }

    /// <summary>Completes when the client has been released.</summary>
    public Task Finished { get; }

    public ConnectionState State
    {
        get
        {
            if (ending.Task.IsCompleted)
            {
                return ConnectionState.Closed;
            }

            return connected ? ConnectionState.Connected : ConnectionState.Connecting;
        }
    }

    public string? CloseReason => ending.Task.IsCompleted ? ending.Task.Result.Reason : null;

    public int DroppedMessages => Volatile.Read(ref droppedMessages);

    public int Publish(string topic, byte[] payload, bool retain)
    {
        if (State != ConnectionState.Connected)
        {
            return 0;
        }

        lastId = lastId == int.MaxValue ? 1 : lastId + 1;
        _ = PublishAsync(lastId, new MqttApplicationMessage
        {
            Topic = topic,
            PayloadSegment = payload,
            Retain = retain,
            QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce,
        });
        return lastId;
    }

    public int TakeAcknowledgement() => acknowledgements.TryDequeue(out var id) ? id : 0;

    public InboundMessage? TakeMessage() => messages.TryDequeue(out var message) ? message : null;

    public string? TakeRefusedFilter() => refusedFilters.TryDequeue(out var filter) ? filter : null;

    public bool ReadBack(string? filter, RetainedInbox inbox)
    {
        this.inbox = inbox;
        if (readBackFilter is not null)
        {
            _ = FailOnErrorAsync(() => client.UnsubscribeAsync(readBackFilter));
        }

        if (filter is not null)
        {
            _ = FailOnErrorAsync(() => client.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtLeastOnce));
        }

        readBackFilter = filter;
        return true;
    }

    public void Close(bool graceful) => ending.TrySetResult(new Ending("closed by the gateway", graceful));

    private static BrokerAddress AddressOf(ConnectOptions options) => new(options.Host, options.Port)
    {
        Tls = options.Tls,
        Authorities = options.CaPem is null ? null : Pem.ReadAuthorities(options.CaPem),
        Identity = options.CertificatePem is null ? null : Pem.ReadIdentity(options.CertificatePem, options.KeyPem),
        Username = options.Username,
        Password = options.Password,
    };

    private async Task LiveAsync(ConnectOptions options)
    {
        using var abandon = new CancellationTokenSource();
        var connecting = ConnectAsync(options, abandon.Token);
        var graceful = (await ending.Task).Graceful;
        await abandon.CancelAsync();
        await connecting;
        if (graceful && client.IsConnected)
        {
            await Task.WhenAny(client.TryDisconnectAsync(), Task.Delay(GoodbyeLimit));
        }

        // Without a goodbye this only drops the socket, and the broker publishes the will.
        client.Dispose();
    }

    private async Task ConnectAsync(ConnectOptions options, CancellationToken cancellation)
    {
        void Configure(MqttClientOptionsBuilder builder) => builder
            .WithClientId(options.ClientId)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(options.KeepAliveSeconds))
            .WithWillTopic(options.WillTopic)
            .WithWillPayload(options.WillPayload)
            .WithWillRetain()
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);

        try
        {
            await AddressOf(options).ConnectAsync(client, Configure, cancellation);
            foreach (var filter in options.Subscriptions)
            {
                var answer = await client.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtLeastOnce, cancellation);
                if (answer.Items.Any(item => item.ResultCode >= MqttClientSubscribeResultCode.UnspecifiedError))
                {
                    refusedFilters.Enqueue(filter);
                }
            }

            connected = true;
            if (!client.IsConnected)
            {
                Fail("the broker closed the connection");
            }
        }
        catch (Exception error)
        {
            Fail(error.Message);
        }
    }

    // The call runs on the gateway's thread until it holds a place in the library's send queue, which keeps the order.
    private async Task PublishAsync(int id, MqttApplicationMessage message)
    {
        try
        {
            await client.PublishAsync(message);
            acknowledgements.Enqueue(id);
            acknowledged();
        }
        catch (Exception)
        {
            Fail("the connection was lost");
        }
    }

    private async Task FailOnErrorAsync(Func<Task> call)
    {
        try
        {
            await call();
        }
        catch (Exception)
        {
            Fail("the connection was lost");
        }
    }

    private Task OnMessage(MqttApplicationMessageReceivedEventArgs received)
    {
        var given = received.ApplicationMessage;
        var message = new InboundMessage
        {
            Topic = given.Topic,
            Payload = given.Payload.ToArray(),
            Retained = given.Retain,
            Duplicate = given.Dup,
        };
        if (inbox?.Offer(message) == true)
        {
            return Task.CompletedTask;
        }

        if (messages.Count < ConnectOptions.MaxInboundMessages)
        {
            messages.Enqueue(message);
        }
        else
        {
            Interlocked.Increment(ref droppedMessages);
        }

        return Task.CompletedTask;
    }

    // A failed attempt raises this event too, but the attempt itself knows the cause better.
    private Task OnDisconnected(MqttClientDisconnectedEventArgs disconnected)
    {
        if (connected)
        {
            Fail("the connection was lost");
        }

        return Task.CompletedTask;
    }

    private void Fail(string reason) => ending.TrySetResult(new Ending(reason, Graceful: false));

    private sealed record Ending(string Reason, bool Graceful);
}
