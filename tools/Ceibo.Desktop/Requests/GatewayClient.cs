using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Ceibo.Common;
using Ceibo.Desktop.Mqtt;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace Ceibo.Desktop.Requests;

/// <summary>A connection to one online gateway through the broker, with its messages in the order they came.</summary>
internal sealed class GatewayClient : IAsyncDisposable
{
    private readonly IMqttClient client = BrokerAddress.NewClient();
    private readonly Channel<GatewayMessage> inbox = Channel.CreateUnbounded<GatewayMessage>();
    private readonly HashSet<string> followed = [];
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
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    /// <summary>Has <see cref="NextAsync"/> also give the topics that match a filter below <c>ceibo/GATEWAY/</c>.</summary>
    public Task FollowAsync(string filter, CancellationToken cancellation) =>
        followed.Add(filter) ? SubscribeAsync($"ceibo/{Name}/{filter}", cancellation) : Task.CompletedTask;

    /// <summary>
    /// Sends a request and returns its response's <c>data</c>. Other messages that come meanwhile are passed over.
    /// A refusal or silence throws a <see cref="FailureException"/>.
    /// </summary>
    public async Task<JsonElement> AskAsync(string name, JsonObject request, TimeSpan limit, CancellationToken cancellation) =>
        await AwaitAnswerAsync(name, await RequestAsync(name, request), limit, cancellation);

    /// <summary>The second half of <see cref="AskAsync"/>, for a request that may be answered more than once.</summary>
    public async Task<JsonElement> AwaitAnswerAsync(string name, string transaction, TimeSpan limit, CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        var offline = false;
        while (waited.Elapsed < limit && await NextAsync(limit - waited.Elapsed, cancellation) is { } message)
        {
            if (message.Gateway == Name && message.Topic == "state")
            {
                offline = message.Text("state") != "online";
            }
            else if (message.Topic == $"response/{name}" && message.Text("transaction") == transaction)
            {
                return message.Text("status") == "ok" && message.Payload.TryGetProperty("data", out var data)
                    ? data
                    : throw new FailureException($"The gateway '{Name}' refused: {message.Text("error") ?? "it gave no reason."}");
            }
        }

        throw NoAnswer(limit, offline);
    }

    public FailureException NoAnswer(TimeSpan limit, bool wentOffline) => new(
        $"The gateway '{Name}' did not answer within {limit.TotalSeconds:0.#} s. "
            + (wentOffline
                ? "It has gone offline."
                : "It may have just lost its uplink, or the broker may not let this user send requests."));

    /// <summary>Sends a request, and returns the transaction that its response will echo.</summary>
    public async Task<string> RequestAsync(string name, JsonObject request)
    {
        var transaction = Random.Shared.GetHexString(12, lowercase: true);
        request["transaction"] = transaction;
        using var deadline = new CancellationTokenSource(Patience.Answer);
        try
        {
            await FollowAsync($"response/{name}", deadline.Token);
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
            [var only] => throw new FailureException($"The gateway '{only.Key}' is offline, so it takes no requests."),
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
