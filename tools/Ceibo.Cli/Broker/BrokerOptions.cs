using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using Ceibo.Common;
using Ceibo.Desktop.Mqtt;

namespace Ceibo.Cli.Broker;

/// <summary>
/// The options of every command that is a client of the broker. The password comes from a file or the
/// environment, because a command line shows in the process list and the shell's history.
/// </summary>
internal sealed class BrokerOptions
{
    public const string PasswordVariable = "CEIBO_BROKER_PASSWORD";

    private const int PlainPort = 1883;
    private const int TlsPort = 8883;

    private readonly Option<string> broker = new("--broker")
    {
        Description = $"The MQTT broker. Plain TCP on this machine or on port {PlainPort}, otherwise TLS.",
        HelpName = "HOST:PORT",
        DefaultValueFactory = _ => $"127.0.0.1:{PlainPort}",
    };

    private readonly Option<bool> tls = new("--tls") { Description = "Use TLS, whatever the host and port." };
    private readonly Option<bool> noTls = new("--no-tls") { Description = "Use plain TCP, whatever the host and port." };
    private readonly Option<string> caFile = FileOption("--ca-file", "Trust only this CA (PEM). Implies TLS.");
    private readonly Option<string> certFile = FileOption("--cert-file", "A client certificate (PEM). Implies TLS.");
    private readonly Option<string> keyFile = FileOption("--key-file", "The client certificate's key (PEM).");
    private readonly Option<string> username = new("--username") { Description = "The user name at the broker.", HelpName = "NAME" };
    private readonly Option<string> passwordFile = FileOption(
        "--password-file", $"A file that holds the password. Without it, {PasswordVariable} is read.");

    public void AddTo(Command command)
    {
        foreach (var option in new Option[] { broker, tls, noTls, caFile, certFile, keyFile, username, passwordFile })
        {
            command.Options.Add(option);
        }
    }

    public BrokerAddress Read(ParseResult parsed)
    {
        var (host, port) = SplitHostAndPort(parsed.GetRequiredValue(broker));
        var password = ReadPassword(parsed);
        var secure = ChooseTls(parsed, host, port, password is not null);
        return new BrokerAddress(host, port ?? (secure ? TlsPort : PlainPort))
        {
            Tls = secure,
            Authorities = parsed.GetValue(caFile) is { } path ? Pem.ReadAuthorities(TextFile.Read(path)) : null,
            Identity = ReadIdentity(parsed),
            Username = parsed.GetValue(username),
            Password = password,
        };
    }

    private static Option<string> FileOption(string name, string description) => new(name) { Description = description, HelpName = "FILE" };

    private static (string Host, int? Port) SplitHostAndPort(string text)
    {
        // The text is not echoed in an error, since a pasted URL may hold a password.
        const string Form = "--broker takes HOST:PORT, such as 127.0.0.1:1883, mqtt.example.org:8883 or [::1]:1883";
        text = text.Trim();
        var colon = text.LastIndexOf(':');
        var hasPort = colon >= 0 && (text.IndexOf(':') == colon || text[colon - 1] == ']');
        var host = (hasPort ? text[..colon] : text).Trim('[', ']');
        if (text.Contains('/') || Uri.CheckHostName(host) == UriHostNameType.Unknown)
        {
            throw new InputException($"{Form}, with no scheme or user name.");
        }

        if (!hasPort)
        {
            return (host, null);
        }

        return ushort.TryParse(text[(colon + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out var port) && port > 0
            ? (host, port)
            : throw new InputException($"{Form}, with a port from 1 to 65535.");
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private bool ChooseTls(ParseResult parsed, string host, int? port, bool hasPassword)
    {
        var asked = parsed.GetValue(tls) || parsed.GetValue(caFile) is not null || parsed.GetValue(certFile) is not null;
        if (parsed.GetValue(noTls))
        {
            return asked ? throw new InputException("--no-tls cannot go with --tls, --ca-file or --cert-file.") : false;
        }

        if (asked || port == TlsPort)
        {
            return true;
        }

        if (IsLoopback(host))
        {
            return false;
        }

        if (port == PlainPort && hasPassword)
        {
            throw new InputException(
                $"Port {PlainPort} is plain TCP, so the password would cross the network unencrypted. "
                    + "Use the broker's TLS port, or add --no-tls to accept that.");
        }

        return port != PlainPort;
    }

    private string? ReadPassword(ParseResult parsed)
    {
        var path = parsed.GetValue(passwordFile);
        if (parsed.GetValue(username) is null)
        {
            return path is null ? null : throw new InputException("--password-file needs --username.");
        }

        return path is null ? Environment.GetEnvironmentVariable(PasswordVariable) : TextFile.Read(path).TrimEnd('\r', '\n');
    }

    private X509Certificate2Collection? ReadIdentity(ParseResult parsed) => (parsed.GetValue(certFile), parsed.GetValue(keyFile)) switch
    {
        (null, null) => null,
        ({ } certificate, { } key) => Pem.ReadIdentity(TextFile.Read(certificate), TextFile.Read(key)),
        _ => throw new InputException("--cert-file and --key-file go together."),
    };
}
