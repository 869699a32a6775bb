using System.CommandLine;
using System.Text.Json.Nodes;
using Ceibo.Cli.Broker;

namespace Ceibo.Cli.Node;

/// <summary>What the commands about one node share: which gateway, which node, and the form of the answer.</summary>
internal sealed class NodeOptions
{
    private readonly Argument<string> node = new("NODE") { Description = "The node's 64-bit address, or its name." };
    private readonly Option<bool> json = new("--json") { Description = "Print the gateway's answer as JSON." };

    public GatewayOptions Gateway { get; } = new();

    public Command AddTo(Command command)
    {
        command.Add(node);
        command.Add(json);
        Gateway.AddTo(command);
        return command;
    }

    public bool WantsJson(ParseResult parsed) => parsed.GetValue(json);

    /// <summary>A request about the node. A member that is null is left out.</summary>
    public JsonObject Request(ParseResult parsed, params (string Key, JsonNode? Value)[] members)
    {
        var request = new JsonObject { ["node"] = parsed.GetRequiredValue(node).Trim() };
        foreach (var (key, value) in members.Where(member => member.Value is not null))
        {
            request[key] = value;
        }

        return request;
    }
}
