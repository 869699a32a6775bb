using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Ceibo.Common;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;

namespace Ceibo.Desktop.Mqtt;

/// <summary>
/// Where a broker is and how to be let in. The gateway and every command connect through this class,
/// so all check certificates alike and explain a refusal in the same words.
/// </summary>
internal sealed class BrokerAddress(string host, int port)
{
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(15);

    public string Host => host;

    public int Port => port;

    public bool Tls { get; init; }

    /// <summary>The only authorities to trust, or null for the system's.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    public X509Certificate2Collection? Identity { get; init; }

    public string? Username { get; init; }

    public string? Password { private get; init; }

    public static IMqttClient NewClient() => new MqttClientFactory().CreateMqttClient();

    /// <summary>A new, connected client. The caller disposes of it.</summary>
    /// <exception cref="FailureException">The broker cannot be reached, is not trusted, or refuses.</exception>
    public async Task<IMqttClient> ConnectAsync(CancellationToken cancellation = default)
    {
        var client = NewClient();
        try
        {
            await ConnectAsync(client, configure: null, cancellation);
            return client;
        }
        catch
        {
            client.Dispose();
            throw;
        }
    }

    /// <summary>Connects or reconnects a client, as MQTT 3.1.1 with a clean session and, unless configured, a random id.</summary>
    /// <exception cref="FailureException">The broker cannot be reached, is not trusted, or refuses.</exception>
    public async Task ConnectAsync(IMqttClient client, Action<MqttClientOptionsBuilder>? configure, CancellationToken cancellation)
    {
        var certificateErrors = SslPolicyErrors.None;
        var options = BuildOptions(errors => certificateErrors = errors);
        configure?.Invoke(options);

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(ConnectTimeout);
        MqttClientConnectResult result;
        try
        {
            result = await client.ConnectAsync(options.Build(), deadline.Token);
        }
        catch (Exception error) when (error is MqttCommunicationException or MqttProtocolViolationException or OperationCanceledException
            or SocketException or IOException or AuthenticationException or ArgumentException)
        {
            cancellation.ThrowIfCancellationRequested();
            var cause = deadline.IsCancellationRequested ? "it did not answer in time" : Explain(error, certificateErrors);
            throw new FailureException($"Cannot connect to the broker at {this}: {cause}.", error);
        }

        if (result.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new FailureException($"Cannot connect to the broker at {this}: {Explain(result.ResultCode)}.");
        }
    }

    public override string ToString() => host.Contains(':') ? $"[{host}]:{port}" : $"{host}:{port}";

    // Which of these a broker's hang-up becomes depends on the system, and on what the client was doing at that instant.
    private static bool IsHangUp(SocketError error) =>
        error is SocketError.ConnectionReset or SocketError.ConnectionAborted or SocketError.Shutdown or SocketError.NotConnected;

    private MqttClientOptionsBuilder BuildOptions(Action<SslPolicyErrors> onCertificate)
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(host, port)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId($"ceibo{Random.Shared.GetHexString(16, lowercase: true)}")
            .WithCleanSession();
        if (Username is not null)
        {
            options.WithCredentials(Username, Password);
        }

        if (!Tls)
        {
            return options;
        }

        return options.WithTlsOptions(new MqttClientTlsOptions
        {
            UseTls = true,
            TargetHost = host,
            TrustChain = Authorities,

            // A private CA publishes no revocation list, and the board checks none.
            RevocationMode = X509RevocationMode.NoCheck,
            ClientCertificatesProvider = Identity is null ? null : new DefaultMqttCertificatesProvider(Identity),
            CertificateValidationHandler = certificate =>
            {
                onCertificate(certificate.SslPolicyErrors);
                return certificate.SslPolicyErrors == SslPolicyErrors.None;
            },
        });
    }

    private string Explain(Exception error, SslPolicyErrors certificateErrors)
    {
        if (certificateErrors == SslPolicyErrors.RemoteCertificateNameMismatch)
        {
            return $"its certificate is not for the host name {host}";
        }

        if (certificateErrors != SslPolicyErrors.None)
        {
            return $"its certificate is out of date or not signed by "
                + $"{(Authorities is null ? "a CA that this machine trusts" : "the CA given")}";
        }

        if (error.GetBaseException() is SocketException socket && !IsHangUp(socket.SocketErrorCode))
        {
            return socket.Message.TrimEnd('.');
        }

        return Tls
            ? "it ended the TLS handshake; check that the port speaks TLS, and whether it asks for a client certificate"
            : "it closed the connection; check that the port speaks MQTT without TLS";
    }

    private string Explain(MqttClientConnectResultCode code) => code switch
    {
        MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized =>
            Username is null ? "not authorised; it wants a user name and password" : "not authorised; check the user name and password",
        _ => $"it refused with {code}",
    };
}
