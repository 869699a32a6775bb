using System.Text.Json;
using Ceibo.Cli.Node;
using Ceibo.Common;
using Ceibo.TestSupport;
using static Ceibo.Emulator.Scenarios;
using static Ceibo.TestSupport.GatewayBench;

namespace Ceibo.EndToEnd.Tests.Node;

[TestClass]
public sealed class NodeCommandTests
{
    private const string Spare = "0013A200417D0077";
    private const string Retired = "0013A200417D0099";

    [TestMethod]
    public async Task Nodes_are_edited_replaced_and_removed_on_a_running_gateway_and_leave_nothing_retained()
    {
        using var bench = await StartAsync();
        await bench.Topics.PublishAsync(
            $"{Prefix}nodes/{Retired}/info", $$"""{"address":"{{Retired}}","name":"Ruteador 4"}""", retain: true);
        await bench.Topics.PublishAsync($"{Prefix}links/{Retired}/{C}", "{}", retain: true);
        bench.StartGateway();
        await bench.WaitForRadioAsync();
        bench.Radio.Do(mesh => mesh.Node(R2).Kill());
        Task<ProcessResult> NodeAsync(params string[] arguments) =>
            CeiboProcess.RunAsync(["node", .. arguments, "--broker", $"{bench.Broker.Address}"]);

        var edited = await NodeAsync("edit", "Ruteador 1", "--name", "Peña [alta]", "--lat", "-2.15", "--lon", "-79.97");
        Assert.AreEqual($"{R1} is now Peña [alta], at -2.15, -79.97.", edited.Output.Trim(), edited.Error);

        await bench.Topics.WaitForAsync($"{Prefix}nodes/{R1}/reading");
        var settings = await NodeAsync("settings", "Peña [alta]", "IR=0x7D0");
        Assert.MatchesRegex(@"IR +. +2000 . +0x7D0", settings.Output, settings.Error);

        var replaced = await NodeAsync("replace", R2, Spare, "--json");
        Assert.AreEqual("Ruteador 2", JsonElement.Parse(replaced.Output).GetProperty("name").GetString(), replaced.Error);

        var removed = await NodeAsync("remove", "Ruteador 4", "--leave");
        Assert.Contains("told to leave", removed.Output, removed.Error);

        var refused = await NodeAsync("remove", "Nadie");
        Assert.AreEqual(1, refused.ExitCode);
        Assert.Contains("Unknown node \"Nadie\"", refused.Error);

        foreach (var address in (string[])[Retired, R2, R4])
        {
            await Wait.UntilAsync(
                () => bench.Topics.On($"{Prefix}nodes/{address}/info") is [.., { Payload: "" }], () => $"the clearing of {address}");
        }

        await bench.Topics.WaitForAsync($"{Prefix}nodes/{Spare}/info");
        await bench.SubscribeAfreshAsync();
        var listed = await NodeAsync("list");
        Assert.MatchesRegex($@"{R1} . Peña \[alta\] .*online", listed.Output, listed.Error);
        Assert.Contains(Spare, listed.Output);
        var retained = string.Concat(bench.Topics.On("#").Where(message => message.Retained));
        Assert.Contains(Spare, retained);
        Array.ForEach([Retired, R2, R4], address => Assert.DoesNotContain(address, retained));
    }

    [TestMethod]
    public void Settings_are_decimal_or_hex_numbers_and_a_name_stays_text()
    {
        var set = NodeSettingsCommand.ParseChanges(["ir=30000", "PR=0x1FFF", "NI=12=3"]);

        Assert.AreEqual("""{"IR":30000,"PR":8191,"NI":"12=3"}""", set!.ToJsonString());
    }

    [TestMethod]
    [DataRow("IR", "is not a setting")]
    [DataRow("IR=EA60", "hex after 0x")]
    [DataRow("IR=-1", "whole number")]
    [DataRow("IR=1 ir=2", "given twice")]
    public void A_setting_that_cannot_be_read_is_named(string texts, string error) =>
        Assert.Contains(error, Assert.ThrowsExactly<InputException>(() => NodeSettingsCommand.ParseChanges(texts.Split(' '))).Message);
}
