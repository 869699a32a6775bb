using System.CommandLine;
using Ceibo.Common;
using Ceibo.Desktop.Requests;

namespace Ceibo.Cli.Broker;

/// <summary>The options of every command that sends requests to one gateway.</summary>
internal sealed class GatewayOptions
{
    private readonly Option<string> gateway = new("--gateway")
    {
        Description = "Needed only when the broker has several gateways.",
        HelpName = "NAME",
    };

    public BrokerOptions Broker { get; } = new();

    public void AddTo(Command command)
    {
        command.Add(gateway);
        Broker.AddTo(command);
    }

    /// <summary>Null for the broker's only gateway.</summary>
    public string? Name(ParseResult parsed) =>
        parsed.GetValue(gateway) is { } name && (name.Length == 0 || name.IndexOfAny(['/', '+', '#']) >= 0)
            ? throw new InputException($"'{name}' is not a gateway's name. Give the \"gateway\" of its config, which has no /, + or #.")
            : parsed.GetValue(gateway);

    public Task<GatewayClient> ConnectAsync(ParseResult parsed, CancellationToken cancellation) =>
        GatewayClient.ConnectAsync(Broker.Read(parsed), Name(parsed), Patience.Default, cancellation);
}
