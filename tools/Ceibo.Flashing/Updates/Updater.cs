using System.Buffers;
using System.Diagnostics;
using System.Threading.Channels;
using Ceibo.Common;
using Ceibo.Desktop.Mqtt;
using Ceibo.Flashing.Images;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace Ceibo.Flashing.Updates;

/// <summary>Carries a <see cref="Transfer"/> over MQTT. It connects again by itself, since an update outlasts many an uplink.</summary>
internal sealed class Updater(BrokerAddress broker, bool force, TimeSpan patience)
{
    private const int MaxUnreadResponses = 64;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan SendLimit = TimeSpan.FromSeconds(30);

    /// <exception cref="FailureException">The broker cannot be reached at the start, or does not let this user read the
    /// answers.</exception>
    public async Task<TransferOutcome> UpdateAsync(Package package, Action<TransferProgress> report, CancellationToken cancellation)
    {
        var prefix = $"ceibo/{package.Header.Gateway}/";
        var responses = Channel.CreateBounded<byte[]>(
            new BoundedChannelOptions(MaxUnreadResponses) { FullMode = BoundedChannelFullMode.DropOldest });
        using var client = BrokerAddress.NewClient();
        client.ApplicationMessageReceivedAsync += received =>
            Task.FromResult(responses.Writer.TryWrite(received.ApplicationMessage.Payload.ToArray()));
        await ConnectAsync(client, prefix, cancellation);

        var transfer = new Transfer(package, force, Random.Shared.GetHexString(8, lowercase: true), (long)patience.TotalMilliseconds);
        var clock = Stopwatch.StartNew();
        TransferProgress? reported = null;
        while (transfer.Outcome is null)
        {
            if (transfer.Progress != reported)
            {
                report(reported = transfer.Progress);
            }

            if (transfer.TakeRequest(clock.ElapsedMilliseconds) is { } request)
            {
                await TrySendAsync(client, prefix, request, cancellation);
            }

            await Task.Delay(PollInterval, cancellation);
            while (responses.Reader.TryRead(out var response))
            {
                transfer.Receive(response, clock.ElapsedMilliseconds);
            }
        }

        await client.TryDisconnectAsync();
        return transfer.Outcome;
    }

    private async Task ConnectAsync(IMqttClient client, string prefix, CancellationToken cancellation)
    {
        var topic = prefix + "response/update";
        await broker.ConnectAsync(client, configure: null, cancellation);
        try
        {
            var granted = await client.SubscribeAsync(topic, MqttQualityOfServiceLevel.AtLeastOnce, cancellation);
            if (granted.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
            {
                throw new FailureException($"The broker at {broker} does not let this user read {topic}.");
            }
        }
        catch (MqttCommunicationException error)
        {
            throw new FailureException($"Lost the connection to the broker at {broker}.", error);
        }
    }

    private async Task TrySendAsync(IMqttClient client, string prefix, byte[] request, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(SendLimit);
        try
        {
            if (!client.IsConnected)
            {
                await ConnectAsync(client, prefix, deadline.Token);
            }

            await client.PublishBinaryAsync(
                prefix + "request/update", request, MqttQualityOfServiceLevel.AtLeastOnce, false, deadline.Token);
        }
        catch (Exception error) when (error is FailureException or MqttCommunicationException or MqttClientNotConnectedException
            or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            // To the transfer this is one more request without an answer, and the next one gets a fresh connection.
            await client.TryDisconnectAsync();
        }
    }
}
