using System.CommandLine;
using System.Text.Json.Nodes;
using Ceibo.Cli.Broker;
using Ceibo.Common;

namespace Ceibo.Cli.RangeTest;

/// <summary>
/// What <c>range-test</c> and <c>survey</c> share: which gateway, which node, and the packets. The gateway checks the limits.
/// </summary>
internal sealed class RangeTestOptions
{
    private readonly Argument<string> node = new("NODE") { Description = "The node's 64-bit address, or its name." };

    private readonly Dictionary<string, Option<int?>> packetOptions = new()
    {
        ["count"] = new("--count") { Description = "Packets to send. Default: the gateway's, 50 unless configured.", HelpName = "N" },
        ["interval_ms"] = new("--interval-ms")
        {
            Description = "Time between packets. Default: the gateway's, 1000 unless configured.",
            HelpName = "N",
        },
        ["timeout_ms"] = new("--timeout-ms")
        {
            Description = "Time to wait for each echo. Default: the gateway's, 1000 unless configured.",
            HelpName = "N",
        },
        ["payload_bytes"] = new("--payload-bytes")
        {
            Description = "Size of each packet. Default: the gateway's, 32 unless configured.",
            HelpName = "N",
        },
    };

    public GatewayOptions Gateway { get; } = new();

    public void AddTo(Command command)
    {
        command.Add(node);
        foreach (var option in packetOptions.Values)
        {
            command.Add(option);
        }

        Gateway.AddTo(command);
    }

    public JsonObject Request(ParseResult parsed, double? distanceM)
    {
        var request = new JsonObject { ["node"] = parsed.GetRequiredValue(node).Trim() };
        foreach (var (key, option) in packetOptions)
        {
            if (parsed.GetValue(option) is { } value)
            {
                request[key] = value >= 0 ? value : throw new InputException($"{option.Name} cannot be negative.");
            }
        }

        if (distanceM is not null)
        {
            request["distance_m"] = distanceM;
        }

        return request;
    }
}
