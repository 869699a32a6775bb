using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Cli.Calibrate;
using Ceibo.Common;
using Ceibo.Desktop.Requests;

namespace Ceibo.Cli.Node;

/// <summary><c>ceibo node</c>: looks after a gateway's nodes through its broker.</summary>
internal sealed class NodeCommand : ICliCommand
{
    public Command Build() => new("node", "List, rename, move, replace and remove a gateway's nodes, or change their radios' settings.")
    {
        NodeListCommand.Build(), NodeSettingsCommand.Build(), Edit(), Replace(), Remove(),
    };

    private static Command Edit()
    {
        var options = new NodeOptions();
        var name = new Option<string>("--name") { Description = "The new name.", HelpName = "NAME" };
        var lat = NumberOption.Create("--lat", "The new latitude, in decimal degrees; south is negative.", -90, 90);
        var lon = NumberOption.Create("--lon", "The new longitude; west is negative.", -180, 180);
        var command = options.AddTo(new Command("edit", "Rename or move a node. The gateway does not restart.") { name, lat, lon });
        command.SetAction((parsed, cancellation) =>
        {
            var request = options.Request(
                parsed, ("name", parsed.GetValue(name)), ("lat", parsed.GetValue(lat)), ("lon", parsed.GetValue(lon)));
            return request.Count == 1
                ? throw new InputException("Give --name, or --lat and --lon, or all three.")
                : SendAsync(options, parsed, "edit-node", request, data => $"{data.Text("node")} is now {Place(data)}.", cancellation);
        });
        return command;
    }

    private static Command Replace()
    {
        var options = new NodeOptions();
        var with = new Argument<string>("NEW") { Description = "The new radio's address, or its own name once it has been heard." };
        var leave = new Option<bool>("--leave") { Description = "Also tell the old radio to leave the mesh." };
        var command = options.AddTo(new Command("replace", "Give a node's name, position, sensors and rules to a new radio.") { leave });
        command.Add(with);
        command.SetAction((parsed, cancellation) => SendAsync(
            options,
            parsed,
            "replace-node",
            options.Request(parsed, ("with", parsed.GetRequiredValue(with).Trim()), ("leave", parsed.GetValue(leave))),
            data => $"{data.Text("with")} is now {Place(data)}. {data.Text("node")} is removed.{Leaving(data)}",
            cancellation));
        return command;
    }

    private static Command Remove()
    {
        var options = new NodeOptions();
        var leave = new Option<bool>("--leave") { Description = "Also tell the radio to leave the mesh." };
        var force = new Option<bool>("--force") { Description = "Clear the topics of an address that the gateway does not know." };
        var command = options.AddTo(new Command("remove", "Forget a node, and clear its alarms and retained topics.") { leave, force });
        command.SetAction((parsed, cancellation) => SendAsync(
            options,
            parsed,
            "remove-node",
            options.Request(parsed, ("leave", parsed.GetValue(leave)), ("force", parsed.GetValue(force))),
            data => $"{data.Text("node")}{(data.Text("name") is { } name ? $" ({name})" : "")} is removed."
                + (Leaving(data) ?? " If its radio still works, it will be heard again; --leave prevents that."),
            cancellation));
        return command;
    }

    private static async Task<int> SendAsync(
        NodeOptions options, ParseResult parsed, string name, JsonObject request, Func<JsonElement, string> describe,
        CancellationToken cancellation)
    {
        await using var gateway = await options.Gateway.ConnectAsync(parsed, cancellation);
        var data = await gateway.AskAsync(name, request, Patience.ConfigChange, cancellation);
        Console.WriteLine(options.WantsJson(parsed) ? data.GetRawText() : TerminalTable.Printable(describe(data)));
        foreach (var warning in data.Member("warnings") is { ValueKind: JsonValueKind.Array } list
            ? [.. list.EnumerateArray()]
            : (JsonElement[])[])
        {
            Console.Error.WriteLine($"warning: {TerminalTable.Printable($"{warning}")}");
        }

        return ExitCode.Success;
    }

    private static string Place(JsonElement data) =>
        (data.Text("name") ?? "without a name") + (data.Member("lat") is { } lat ? $", at {lat}, {data.Member("lon")}" : "");

    private static string? Leaving(JsonElement data) => data.Member("leave") is null ? null : " It has been told to leave the mesh.";
}
