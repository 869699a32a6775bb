using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Ceibo.Common;
using Ceibo.Desktop.Mqtt;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace Ceibo.Cli.RangeTest;

/// <param name="Topic">The part after <c>ceibo/GATEWAY/</c>.</param>
internal sealed record GatewayMessage(string Gateway, string Topic, JsonElement Payload)
{
    public string? Text(string key) =>
        Payload.TryGetProperty(key, out var value) && value.ValueKind == JsonValueKind.String ? value.GetString() : null;

    public long? Whole(string key) =>
        Payload.TryGetProperty(key, out var value) && value.ValueKind == JsonValueKind.Number && value.TryGetInt64(out var whole)
            ? whole
            : null;
}

/// <summary>How long to wait for a gateway.</summary>
/// <param name="State">For the first retained state.</param>
/// <param name="MoreStates">For that of another gateway: MQTT does not mark the end of the retained messages.</param>
/// <param name="Answer">For the response to a request.</param>
/// <param name="Result">For a result, beyond the time that the remaining packets can take.</param>
internal sealed record Patience(TimeSpan State, TimeSpan MoreStates, TimeSpan Answer, TimeSpan Result)
{
    public static readonly Patience Default = new(
        TimeSpan.FromSeconds(5), TimeSpan.FromSeconds(0.5), TimeSpan.FromSeconds(15), TimeSpan.FromSeconds(60));
}

/// <summary>A connection to one online gateway through the broker, with its messages in the order they came.</summary>
internal sealed class GatewayClient : IAsyncDisposable
{
    private readonly IMqttClient client = BrokerAddress.NewClient();
    private readonly Channel<GatewayMessage> inbox = Channel.CreateUnbounded<GatewayMessage>();
    private readonly BrokerAddress broker;

    private GatewayClient(BrokerAddress broker, Patience patience)
    {
        this.broker = broker;
        Patience = patience;
        client.ApplicationMessageReceivedAsync += received =>
        {
            Enqueue(received.ApplicationMessage);
            return Task.CompletedTask;
        };
        client.DisconnectedAsync += _ => Task.FromResult(inbox.Writer.TryComplete());
    }

    public string Name { get; private set; } = "";

    public Patience Patience { get; }

    /// <param name="gateway">Null for the broker's only gateway.</param>
    public static async Task<GatewayClient> ConnectAsync(
        BrokerAddress broker, string? gateway, Patience patience, CancellationToken cancellation)
    {
        var connection = new GatewayClient(broker, patience);
        try
        {
            await broker.ConnectAsync(connection.client, configure: null, cancellation);
            await connection.SubscribeAsync($"ceibo/{gateway ?? "+"}/state", cancellation);
            connection.Name = await connection.FindAsync(gateway, cancellation);
            foreach (var topic in (string[])["health", "response/range-test", "range-test/+"])
            {
                await connection.SubscribeAsync($"ceibo/{connection.Name}/{topic}", cancellation);
            }

            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    /// <summary>Sends a request, and returns the transaction that its response will echo.</summary>
    public async Task<string> RequestAsync(string name, JsonObject request)
    {
        var transaction = Random.Shared.GetHexString(12, lowercase: true);
        request["transaction"] = transaction;
        using var deadline = new CancellationTokenSource(Patience.Answer);
        try
        {
            await client.PublishStringAsync(
                $"ceibo/{Name}/request/{name}",
                request.ToJsonString(),
                MqttQualityOfServiceLevel.AtLeastOnce,
                retain: false,
                deadline.Token);
            return transaction;
        }
        catch (Exception error) when (error is MqttCommunicationException or OperationCanceledException)
        {
            throw Disconnected(error);
        }
    }

    /// <summary>The next message, or null when none comes in time.</summary>
    public async Task<GatewayMessage?> NextAsync(TimeSpan limit, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(TimeSpan.FromMilliseconds(Math.Clamp(limit.TotalMilliseconds, 1, int.MaxValue)));
        try
        {
            return await inbox.Reader.ReadAsync(deadline.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
        catch (ChannelClosedException error)
        {
            throw Disconnected(error);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await client.TryDisconnectAsync();
        client.Dispose();
    }

    private async Task<string> FindAsync(string? wanted, CancellationToken cancellation)
    {
        var states = new SortedDictionary<string, string?>(StringComparer.Ordinal);
        while (await NextAsync(states.Count == 0 ? Patience.State : Patience.MoreStates, cancellation) is { } message)
        {
            states[message.Gateway] = message.Text("state");
            if (wanted is not null)
            {
                break;
            }
        }

        return states.ToList() switch
        {
            [] when wanted is not null =>
                throw new FailureException(
                    $"The broker at {broker} has no gateway '{wanted}'. Check the name, and that this user may read its topics."),
            [] =>
                throw new FailureException(
                    $"The broker at {broker} has no gateway. Check that one has connected; "
                        + "if this user may read only one, name it with --gateway."),
            [{ Value: "online" } only] => only.Key,
            [var only] => throw new FailureException($"The gateway '{only.Key}' is offline. Its button still runs range tests."),
            _ => throw new InputException($"The broker has several gateways: {string.Join(", ", states.Keys)}. Choose one with --gateway."),
        };
    }

    private async Task SubscribeAsync(string filter, CancellationToken cancellation)
    {
        try
        {
            var granted = await client.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtLeastOnce, cancellation);
            if (granted.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
            {
                throw new FailureException($"The broker at {broker} does not let this user read {filter}.");
            }
        }
        catch (MqttCommunicationException error)
        {
            throw Disconnected(error);
        }
    }

    private void Enqueue(MqttApplicationMessage message)
    {
        try
        {
            var payload = JsonElement.Parse(message.ConvertPayloadToString() ?? "");
            if (payload.ValueKind == JsonValueKind.Object && message.Topic.Split('/', 3) is [_, var gateway, var topic])
            {
                inbox.Writer.TryWrite(new GatewayMessage(gateway, topic, payload));
            }
        }
        catch (JsonException)
        {
            // A cleared topic, or another program's message: a gateway sends only JSON objects.
        }
    }

    private FailureException Disconnected(Exception cause) => new($"Lost the connection to the broker at {broker}.", cause);
}
