using System.CommandLine;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using Ceibo.Common;
using Ceibo.Desktop.Mqtt;
using Ceibo.Watch;
using Ceibo.Watch.Accounts;

namespace Ceibo.Cli.Watch;

/// <summary>The options of <c>ceibo watch</c> that say where and to whom the page is served.</summary>
internal sealed class PageOptions
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";

    private readonly Option<int> httpPort = new("--http-port")
    {
        Description = "The page's port; 0 takes any free one.",
        HelpName = "N",
        DefaultValueFactory = _ => WatchServer.DefaultPort,
    };

    private readonly Option<string> httpAddress = new("--http-address")
    {
        Description = "This machine's address to serve the page on. Without --accounts, "
            + "whoever reaches it sees every gateway and can run range tests.",
        HelpName = "IP",
        DefaultValueFactory = _ => IPAddress.Loopback.ToString(),
    };

    private readonly Option<string> accounts = FileOption("--accounts", "Let in only the accounts in this file; see 'ceibo account'.");
    private readonly Option<string> certificate = FileOption("--https-cert", "Serve the page over HTTPS with this certificate (PEM).");
    private readonly Option<string> key = FileOption("--https-key", "The key of that certificate (PEM).");

    public void AddTo(Command command)
    {
        foreach (var option in new Option[] { httpPort, httpAddress, accounts, certificate, key })
        {
            command.Options.Add(option);
        }
    }

    public PageSettings Read(ParseResult parsed) =>
        new(ReadEndPoint(parsed)) { Accounts = ReadAccounts(parsed), Certificates = ReadCertificates(parsed) };

    private static Option<string> FileOption(string name, string description) => new(name) { Description = description, HelpName = "FILE" };

    private IPEndPoint ReadEndPoint(ParseResult parsed)
    {
        var port = parsed.GetValue(httpPort);
        if (port is < IPEndPoint.MinPort or > IPEndPoint.MaxPort)
        {
            throw new InputException($"--http-port takes 0 to {IPEndPoint.MaxPort}, not {port}.");
        }

        // IPAddress also reads a bare number as an address, and "0" would open the page to every network.
        var text = parsed.GetRequiredValue(httpAddress);
        return IPAddress.TryParse(text, out var address) && (text.Contains(':') || text == address.ToString())
            ? new IPEndPoint(address, port)
            : throw new InputException($"--http-address takes one of this machine's IP addresses, such as 127.0.0.1, not '{text}'.");
    }

    private AccountFile? ReadAccounts(ParseResult parsed)
    {
        var file = parsed.GetValue(accounts) is { } path ? new AccountFile(path) : null;
        return file?.Read() is [] ? throw new InputException($"{file.Path} has no accounts. 'ceibo account add' makes one.") : file;
    }

    private X509Certificate2Collection? ReadCertificates(ParseResult parsed)
    {
        var (certificatePath, keyPath) = (parsed.GetValue(certificate), parsed.GetValue(key));
        if (certificatePath is null || keyPath is null)
        {
            return certificatePath == keyPath ? null : throw new InputException("--https-cert and --https-key go together.");
        }

        var chain = Pem.ReadIdentity(TextFile.Read(certificatePath), TextFile.Read(keyPath), "The page's certificate");
        var purposes = chain[0].Extensions.OfType<X509EnhancedKeyUsageExtension>().FirstOrDefault()?.EnhancedKeyUsages;
        return purposes is null || purposes[ServerAuthentication] is not null
            ? chain
            : throw new InputException($"{certificatePath} is not a server's certificate. A client's cannot serve the page.");
    }
}
