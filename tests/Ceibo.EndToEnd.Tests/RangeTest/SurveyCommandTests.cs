using System.Text.Json.Nodes;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.RangeTest;

[TestClass]
public sealed class SurveyCommandTests : IDisposable
{
    private const string Header = "distance_m,rssi_dbm,sent,received\n";

    private readonly TempFolder folder = new();

    private string Csv => folder.PathOf("survey.csv");

    public void Dispose() => folder.Dispose();

    [TestMethod]
    public async Task A_walk_that_is_killed_keeps_its_stops_resumes_and_is_read_by_calibrate()
    {
        await using var gateway = await ScriptedGateway.StartAsync();
        using (var first = await StartAsync(gateway, "10\n20\n"))
        {
            Assert.AreEqual(10, (double)(await gateway.PlayAsync(-60, -62, -61, -61))["distance_m"]!);
            await gateway.AcceptAsync(count: 4);
            first.Kill();
        }

        using var second = await StartAsync(gateway, "\n20,5 m\n80\n");
        await gateway.PlayAsync(-70, -72);
        await gateway.PlayAsync();
        var run = await second.WaitForExitAsync();

        Assert.AreEqual(0, run.ExitCode, run.Error);
        Assert.AreEqual(Header + "10,-60,4,4\n10,-62,,\n10,-61,,\n10,-61,,\n20.5,-70,4,2\n20.5,-72,,\n80,,4,0\n", File.ReadAllText(Csv));
        var calibration = JsonNode.Parse((await CeiboProcess.RunAsync("calibrate", Csv, "--json")).Output)!;
        Assert.AreEqual("2 6 20.5", $"{calibration["points"]} {calibration["samples"]} {calibration["range_m"]!["max"]}");
    }

    [TestMethod]
    public async Task Without_progress_the_mean_is_saved_and_a_relayed_stop_is_not()
    {
        await using var gateway = await ScriptedGateway.StartAsync();
        using var ceibo = await StartAsync(gateway, "10\n90\n");
        await gateway.AcceptAsync(count: 4);
        await gateway.FinishAsync(sent: 4, [-60, -61]);
        await gateway.AcceptAsync(count: 4);
        await gateway.FinishAsync(sent: 4, [-50], hops: 2);

        var run = await ceibo.WaitForExitAsync();

        Assert.AreEqual(1, run.ExitCode);
        Assert.Contains("took 2 hops", run.Error);
        Assert.AreEqual(Header + "10,-60.5,4,2\n", File.ReadAllText(Csv));
    }

    [TestMethod]
    [DataRow("shopping,list\n", "10\n", "stops cannot be added")]
    [DataRow(Header, "1,200\n", "'1,200' is not a distance")]
    public async Task Another_file_or_a_doubtful_distance_stops_the_walk_before_any_test(string existing, string input, string message)
    {
        await using var gateway = await ScriptedGateway.StartAsync();
        File.WriteAllText(Csv, existing);
        using var ceibo = await StartAsync(gateway, input);

        var run = await ceibo.WaitForExitAsync();

        Assert.AreEqual((2, 0), (run.ExitCode, gateway.RequestCount));
        Assert.Contains(message, run.Error);
        Assert.AreEqual(existing, File.ReadAllText(Csv));
    }

    private async Task<ChildProcess> StartAsync(ScriptedGateway gateway, string input)
    {
        var ceibo = CeiboProcess.Start("survey", ScriptedGateway.Node, "--broker", $"{gateway.Address}", "--gateway", "hill", "--out", Csv);
        await ceibo.Input.WriteAsync(input);
        ceibo.Input.Close();
        return ceibo;
    }
}
