using System.Text.Json.Nodes;
using Ceibo.Cli.RangeTest;
using Ceibo.Common;
using Ceibo.Desktop.Requests;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.RangeTest;

[TestClass]
public sealed class RangeTestClientTests
{
    private static readonly TimeSpan Brief = TimeSpan.FromMilliseconds(300);
    private static readonly Patience Patient = new(Wait.DefaultLimit, Wait.DefaultLimit, Wait.DefaultLimit, Wait.DefaultLimit);

    [TestMethod]
    public async Task The_only_gateway_is_found_and_its_result_is_shown_as_a_table()
    {
        await using var gateway = await ScriptedGateway.StartAsync();
        using var ceibo = CeiboProcess.Start(
            "range-test", "Ruteador [1]", "--broker", $"{gateway.Address}", "--count", "4", "--distance-m", "56.82");

        var request = await gateway.PlayAsync(-87, -85, -89);
        var run = await ceibo.WaitForExitAsync();

        Assert.AreEqual(0, run.ExitCode, run.Error);
        Assert.AreEqual("Ruteador [1] 4 56.82", $"{request["node"]} {request["count"]} {request["distance_m"]}");
        Assert.MatchesRegex(
            @"(?s)Ruteador \[1\].*lost\W+1.*received\W+3.*-87\.0 dBm \(-89 to -85\).*pass.*The scripted reason", run.Output);
        Assert.Contains("2/4 sent", run.Error);
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public async Task Ctrl_C_cancels_the_test_on_the_gateway_and_shows_what_it_had()
    {
        await using var gateway = await ScriptedGateway.StartAsync();
        using var ceibo = CeiboProcess.Start(
            "range-test", ScriptedGateway.Node, "--broker", $"{gateway.Address}", "--gateway", "hill", "--json");
        await gateway.AcceptAsync(count: 4);
        await gateway.ProgressAsync(1, -80);
        await ceibo.WaitForTextAsync("1/4 sent");

        var ending = ceibo.SignalAsync("INT");
        Assert.IsTrue((bool)(await gateway.NextRequestAsync())["cancel"]!);
        await gateway.FinishAsync(sent: 1, [-80], cancelled: true);
        var run = await ending;

        Assert.AreEqual(1, run.ExitCode);
        Assert.AreEqual(1, (int)JsonNode.Parse(run.Output)!["sent"]!);
    }

    [TestMethod]
    [DataRow(null, null, "has no gateway.")]
    [DataRow("online", "valley", "has no gateway 'valley'")]
    [DataRow("offline", "hill", "'hill' is offline")]
    public async Task A_missing_or_offline_gateway_is_named(string? state, string? wanted, string message)
    {
        await using var gateway = await ScriptedGateway.StartAsync(state);
        var patience = state == "offline" ? Patient : Patient with { State = Brief };

        var error = await Assert.ThrowsExactlyAsync<FailureException>(() =>
            GatewayClient.ConnectAsync(gateway.Address, wanted, patience, CancellationToken.None));

        Assert.Contains(message, error.Message);
    }

    [TestMethod]
    public async Task Of_several_gateways_none_is_guessed()
    {
        await using var gateway = await ScriptedGateway.StartAsync();
        await gateway.SetStateAsync("valley", "offline");

        var error = await Assert.ThrowsExactlyAsync<InputException>(() =>
            GatewayClient.ConnectAsync(gateway.Address, null, Patience.Default, CancellationToken.None));

        Assert.Contains("hill, valley. Choose one with --gateway", error.Message);
    }

    [TestMethod]
    public async Task A_refusal_is_passed_on_and_a_test_that_is_not_ours_is_never_cancelled()
    {
        await using var gateway = await ScriptedGateway.StartAsync();
        using var interrupt = new CancellationTokenSource();
        var running = RunAsync(gateway, Patient, interrupt.Token);
        var request = await gateway.NextRequestAsync();

        await interrupt.CancelAsync();
        await gateway.PublishAsync(
            "response/range-test", new { status = "error", error = "A test is already running.", transaction = request["transaction"] });

        Assert.Contains("refused the test: A test is already running.", await FailureOf(running));
        Assert.AreEqual(1, gateway.RequestCount);
    }

    [TestMethod]
    public async Task A_request_that_gets_no_answer_says_so()
    {
        await using var gateway = await ScriptedGateway.StartAsync();

        Assert.Contains("did not answer within 2 s", await FailureOf(RunAsync(gateway, Patient with { Answer = TimeSpan.FromSeconds(2) })));
    }

    [TestMethod]
    public async Task A_test_that_falls_silent_says_so()
    {
        await using var gateway = await ScriptedGateway.StartAsync();
        var running = RunAsync(gateway, Patient with { Result = Brief });
        await gateway.AcceptAsync(count: 4);

        Assert.Contains("fell silent after 0 of 4 packets", await FailureOf(running));
    }

    [TestMethod]
    public async Task A_restart_during_the_test_ends_the_wait()
    {
        await using var gateway = await ScriptedGateway.StartAsync();
        var running = RunAsync(gateway, Patient);
        await gateway.AcceptAsync(count: 4);
        await gateway.ProgressAsync(1, -80);
        await gateway.PublishAsync("health", new { boot = 8 });

        Assert.Contains("restarted during the test", await FailureOf(running));
    }

    [TestMethod]
    public async Task The_result_is_awaited_through_an_outage_and_other_tests_results_are_ignored()
    {
        await using var gateway = await ScriptedGateway.StartAsync();
        var running = RunAsync(gateway, Patient);
        await gateway.PublishAsync("response/range-test", new { status = "error", error = "For another client.", transaction = "other" });
        await gateway.AcceptAsync(count: 4);
        await gateway.SetStateAsync("hill", "offline");
        await gateway.SetStateAsync("hill", "online");
        await gateway.PublishAsync("range-test/result", "not an object");
        await gateway.PublishAsync("range-test/result", new { test = 99, node = ScriptedGateway.Node, sent = 50 });
        await gateway.FinishAsync(sent: 30, [-60], boot: 6);
        await gateway.FinishAsync(sent: 4, [-80, -82]);

        Assert.AreEqual(4, (await running).Sent);
    }

    private static async Task<string> FailureOf(Task running) => (await Assert.ThrowsExactlyAsync<FailureException>(() => running)).Message;

    private static async Task<RangeTestReport> RunAsync(
        ScriptedGateway gateway, Patience patience, CancellationToken cancellation = default)
    {
        await using var client = await GatewayClient.ConnectAsync(gateway.Address, "hill", patience, CancellationToken.None);
        var request = new JsonObject { ["node"] = ScriptedGateway.Node, ["interval_ms"] = 1, ["timeout_ms"] = 1 };
        return await new RemoteRangeTest(client, request).RunAsync(_ => { }, cancellation);
    }
}
