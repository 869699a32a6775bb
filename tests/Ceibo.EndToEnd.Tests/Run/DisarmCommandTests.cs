using System.Text.Json.Nodes;
using Ceibo.Emulator;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Run;

[TestClass]
public sealed class DisarmCommandTests
{
    [TestMethod]
    public async Task A_rule_of_a_running_gateway_is_disarmed_on_a_node_and_armed_again()
    {
        using var bench = await GatewayBench.StartAsync(sampleIntervalMs: 0);
        bench.Config["rules"] = JsonNode.Parse("""[{"name":"intrusion","sensor":"motion","edge":"rising"}]""");
        bench.StartGateway();
        await bench.WaitForRadioAsync();
        Task<ProcessResult> DisarmAsync(params string[] args) =>
            CeiboProcess.RunAsync(["disarm", .. args, "--broker", $"{bench.Broker.Address}"]);

        var disarmed = await DisarmAsync("intrusion", "--for", "1h30m", "--node", "Ruteador 2");
        Assert.StartsWith($"intrusion is disarmed on {Scenarios.R2} for 1 h 30 min, until 20", disarmed.Output, disarmed.Error);

        Assert.AreEqual("Every rule is armed.", (await DisarmAsync("intrusion", "--for", "0")).Output.Trim());
        var unclear = await DisarmAsync("intrusion", "--for", "4");
        Assert.AreEqual((2, true), (unclear.ExitCode, unclear.Error.Contains("with its unit", StringComparison.Ordinal)));
    }
}
