using System.Text.Json.Nodes;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Plan;

[TestClass]
public sealed class PlanCommandTests : IDisposable
{
    private static readonly string Examples = Path.Combine(AppContext.BaseDirectory, "../../../../examples");
    private static readonly string Square = Path.Combine(Examples, "square-25ha.geojson");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    public async Task A_plan_passes_check_and_audit_and_runs_in_the_demo()
    {
        var run = await CeiboProcess.RunAsync(
            "plan",
            Square,
            "--coordinator=2° 9'8.19\"S 79°58'34.92\"O",
            "--link-max",
            "75",
            "--reach",
            "75",
            "--effort",
            "0.03",
            "--out",
            folder.Path);

        Assert.AreEqual(0, run.ExitCode, run.Error);
        Assert.MatchesRegex(@"\d+%  \d+ devices", run.Error);
        Assert.AreEqual(
            "gateway.json installation.html map.png parts.csv plan.csv plan.geojson plan.gpx plan.kml",
            string.Join(' ', Directory.GetFiles(folder.Path).Select(Path.GetFileName).Order()));
        var roles = JsonNode.Parse(File.ReadAllText(folder.PathOf("plan.geojson")))!["features"]!.AsArray()
            .Where(feature => (string?)feature!["geometry"]!["type"] == "Point")
            .Select(feature => (string?)feature!["properties"]!["role"])
            .ToList();
        Assert.MatchesRegex("^coordinator( router){20,35}$", string.Join(' ', roles));

        Assert.AreEqual(0, (await CeiboProcess.RunAsync("check", folder.PathOf("gateway.json"))).ExitCode);
        Assert.EndsWith(
            run.Output, (await CeiboProcess.RunAsync("audit", folder.PathOf("gateway.json"), "--area", folder.PathOf("plan.kml"))).Output);

        using var demo = CeiboProcess.Start("demo", "--broker-port", "0", "--http-port", "0", "--plan", folder.PathOf("plan.geojson"));
        await demo.WaitForTextAsync(@"reading +Router \d+: ");
        Assert.Contains($"the {roles.Count} nodes of plan.geojson", demo.Output);
    }

    [TestMethod]
    public async Task The_study_s_five_nodes_fail_an_audit_of_the_whole_area()
    {
        var run = await CeiboProcess.RunAsync("audit", Path.Combine(Examples, "prosperina.json"), "--area", Square, "--json");

        Assert.AreEqual(1, run.ExitCode);
        var audit = JsonNode.Parse(run.Output)!;
        Assert.AreEqual(4.26, (double)audit["reached_ha"]!, 0.005);
        Assert.AreEqual(100 * 4.26 / 25.47, (double)audit["covered_percent"]!, 0.05);
    }

    [TestMethod]
    [DataRow("--coordinator=-2.152275,-79.976367 --link-max 20", 1, "gateways")]
    [DataRow("--link-max 75", 2, "Say where the coordinator stands")]
    public async Task Without_a_plan_nothing_is_written(string options, int exitCode, string cause)
    {
        var run = await CeiboProcess.RunAsync(["plan", Square, "--out", folder.PathOf("out"), .. options.Split(' ')]);

        Assert.AreEqual(exitCode, run.ExitCode);
        Assert.Contains(cause, run.Error);
        Assert.IsEmpty(Directory.GetFileSystemEntries(folder.Path));
    }
}
