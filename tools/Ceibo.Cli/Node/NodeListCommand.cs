using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Cli.Broker;
using Ceibo.Cli.Calibrate;
using Ceibo.Desktop.Requests;
using Ceibo.Survey.Reports;

namespace Ceibo.Cli.Node;

/// <summary><c>ceibo node list</c>: the nodes as the gateway has retained them, which is where a new radio's address is found.</summary>
internal static class NodeListCommand
{
    private static readonly string[] Fields = ["address", "name", "role", "state", "last_seen", "supply_mv", "pending_settings"];

    public static Command Build()
    {
        var options = new GatewayOptions();
        var json = new Option<bool>("--json") { Description = "Print each node's info, with its state, as a JSON list." };
        var command = new Command("list", "List a gateway's nodes.") { json };
        options.AddTo(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var gateway = await options.ConnectAsync(parsed, cancellation);
            var nodes = await NodeListing.ReadAsync(gateway, cancellation);
            if (parsed.GetValue(json))
            {
                Console.WriteLine(JsonSerializer.Serialize(nodes));
                return;
            }

            TerminalTable.Print(new TextTable(
                $"Nodes of {gateway.Name}",
                ["Address", "Name", "Role", "State", "Last seen", "Supply (mV)", "Pending settings"],
                nodes.ConvertAll(node => Array.ConvertAll(Fields, field => Cell(node[field]))),
                NumberColumns: [Array.IndexOf(Fields, "supply_mv")]));
        });
        return command;
    }

    private static string Cell(JsonNode? value) =>
        value is JsonObject members ? string.Join(' ', members.Select(pair => $"{pair.Key}={pair.Value}")) : $"{value}";
}
