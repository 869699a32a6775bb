using System.Buffers;
using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using Ceibo.Common;
using MQTTnet.Packets;
using MQTTnet.Server;

namespace Ceibo.Desktop.Mqtt;

/// <summary>A broker inside the process, for the demo and for tests. It has no passwords, so it listens on loopback only.</summary>
internal sealed class EmbeddedBroker : IAsyncDisposable
{
    // The library's default of 250 would drop part of a large mesh's retained state on subscribing.
    private const int MaxQueuedMessagesPerClient = 50_000;

    private readonly MqttServer server;

    private EmbeddedBroker(MqttServer server, int port)
    {
        this.server = server;
        Port = port;
    }

    public int Port { get; }

    public BrokerAddress Address => new(IPAddress.Loopback.ToString(), Port);

    /// <summary>Starts on the given port, or on a free one when it is 0. A busy port is a <see cref="FailureException"/>.</summary>
    public static async Task<EmbeddedBroker> StartAsync(int port = 0)
    {
        var options = new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointPort(port)
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
            .WithDefaultEndpointBoundIPV6Address(IPAddress.None)
            .WithMaxPendingMessagesPerClient(MaxQueuedMessagesPerClient)
            .Build();
        var server = new MqttServerFactory().CreateMqttServer(options);
        server.ValidatingConnectionAsync += NameAnonymousClient;
        try
        {
            await server.StartAsync();
        }
        catch (SocketException error)
        {
            server.Dispose();
            throw new FailureException($"Cannot start the broker on port {port}: {error.Message}.", error);
        }

        // The listener writes the port that it was given back into the options.
        return new EmbeddedBroker(server, options.DefaultEndpointOptions.Port);
    }

    /// <summary>Hands over each message on this topic before any subscriber gets it, on one of the broker's threads.</summary>
    public void Overhear(string topic, Action<byte[]> listener) => server.InterceptingPublishAsync += published =>
    {
        if (published.ApplicationMessage.Topic == topic)
        {
            listener(published.ApplicationMessage.Payload.ToArray());
        }

        return Task.CompletedTask;
    };

    public async ValueTask DisposeAsync()
    {
        await server.StopAsync();
        server.Dispose();
    }

    // mosquitto_sub and many others leave their id to the broker. The library has a public way to give one only under MQTT 5.
    private static Task NameAnonymousClient(ValidatingConnectionEventArgs connection)
    {
        if (string.IsNullOrEmpty(connection.ClientId))
        {
            PacketOf(connection).ClientId = connection.AssignedClientIdentifier = Guid.NewGuid().ToString("N");
        }

        return Task.CompletedTask;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    private static extern ref readonly MqttConnectPacket PacketOf(ValidatingConnectionEventArgs connection);
}
