using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Cli.Calibrate;
using Ceibo.Common;
using Ceibo.Desktop.Requests;
using Ceibo.Survey.Reports;

namespace Ceibo.Cli.Node;

/// <summary><c>ceibo node settings</c>: reads or changes a radio's settings over the air. The gateway decides which are safe.</summary>
internal static class NodeSettingsCommand
{
    private const string Request = "node-settings";

    // A router that stops answering halfway is given up after 30 s.
    private static readonly TimeSpan AnswerLimit = TimeSpan.FromSeconds(60);

    public static Command Build()
    {
        var options = new NodeOptions();
        var changes = new Argument<string[]>("SETTING")
        {
            Description = "Changes such as IR=30000 or NI=Ridge. Numbers are decimal, or hex after 0x. Without any, the settings are read.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var wait = new Option<bool>("--wait") { Description = "If the node is asleep, wait until it has woken and answered." };
        var cancel = new Option<bool>("--cancel") { Description = "Drop the request that is waiting for the node to wake." };
        var command = options.AddTo(new Command("settings", "Read or change the settings of a node's radio.") { wait, cancel });
        command.Add(changes);
        command.SetAction(async (parsed, cancellation) =>
        {
            var set = ParseChanges(parsed.GetValue(changes) ?? []);
            var request = parsed.GetValue(cancel) && set is not null
                ? throw new InputException("--cancel takes no settings.")
                : options.Request(parsed, ("set", set), ("cancel", parsed.GetValue(cancel) ? true : null));
            await using var gateway = await options.Gateway.ConnectAsync(parsed, cancellation);
            var transaction = await gateway.RequestAsync(Request, request);
            var data = await gateway.AwaitAnswerAsync(Request, transaction, AnswerLimit, cancellation);
            if (parsed.GetValue(wait) && data.Text("state") == "pending")
            {
                Console.Error.WriteLine("Waiting for the node to wake. Ctrl+C ends the wait and leaves the request pending.");
                data = await gateway.AwaitAnswerAsync(Request, transaction, TimeSpan.FromDays(8), cancellation);
            }

            Print(data, options.WantsJson(parsed));
        });
        return command;
    }

    /// <summary>Null when there are none.</summary>
    public static JsonObject? ParseChanges(string[] texts)
    {
        var set = new JsonObject();
        foreach (var text in texts)
        {
            if (text.Split('=', 2) is not [{ Length: > 0 } given, var value])
            {
                throw new InputException($"'{text}' is not a setting. Write it as IR=30000, with no space at the equals sign.");
            }

            var key = given.Trim().ToUpperInvariant();
            if (!set.TryAdd(key, key == "NI" ? value : Number(key, value.Trim())))
            {
                throw new InputException($"{key} is given twice.");
            }
        }

        return set.Count == 0 ? null : set;
    }

    private static JsonNode Number(string key, string text)
    {
        var isHex = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        var style = isHex ? NumberStyles.AllowHexSpecifier : NumberStyles.None;
        return ulong.TryParse(isHex ? text[2..] : text, style, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new InputException($"{key} takes a whole number, in decimal or as hex after 0x, not '{text}'.");
    }

    private static void Print(JsonElement data, bool asJson)
    {
        if (asJson)
        {
            Console.WriteLine(data.GetRawText());
        }
        else if (data.Member("settings") is { ValueKind: JsonValueKind.Object } settings)
        {
            var interval = data.Member("report_interval_s") is { } seconds ? $", which reports every {seconds} s" : "";
            var rows = settings.EnumerateObject().Select(setting => (string[])[setting.Name, $"{setting.Value}", Hex(setting.Value)]);
            TerminalTable.Print(
                new TextTable($"Settings of {data.Text("node")}{interval}", ["Setting", "Value", "Hex"], [.. rows], [1, 2]));
        }
        else
        {
            Console.WriteLine(TerminalTable.Printable(
                data.Text("state") == "pending"
                    ? $"Pending: {data.Text("node")} is asleep or silent, and the gateway will ask it when it is next heard. "
                        + "Use --wait to see the outcome."
                    : $"The request that waited for {data.Text("node")} is cancelled."));
        }
    }

    private static string Hex(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetUInt64(out var number) ? $"0x{number:X}" : "";
}
