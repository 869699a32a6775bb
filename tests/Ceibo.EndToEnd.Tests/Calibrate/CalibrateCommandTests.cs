using System.Text.Json.Nodes;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Calibrate;

[TestClass]
public sealed class CalibrateCommandTests : IDisposable
{
    private const string Config =
        """{"gateway":"hill","model":{"tx_dbm":8},"broker":{"host":"127.0.0.1"},"nodes":[{"address":"0013A20040E43745","name":"Árbol"}]}""";

    private static readonly string Survey = Path.Combine(AppContext.BaseDirectory, "../../../../examples/prosperina-survey.csv");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    public async Task The_study_s_survey_gives_the_study_s_model_as_json_and_as_a_report()
    {
        var run = await CeiboProcess.RunAsync("calibrate", Survey, "--method", "published", "--json", "--out", folder.PathOf("out"));

        Assert.AreEqual(0, run.ExitCode, run.Error);
        var json = JsonNode.Parse(run.Output)!;
        Assert.AreEqual(
            "15 150 2.58 7.847 3 2400",
            string.Join(' ', "points samples exponent offset_db tx_dbm frequency_mhz".Split(' ').Select(key => json[key])));
        Assert.AreEqual(42.03, (double)json["range_m"]!["min"]!, 0.005);
        Assert.AreEqual(75, (double)json["range_m"]!["max"]!);
        Assert.AreEqual(3.813023, (double)json["models"]!["lee_adjusted"]!["rmse_db"]!);
        Assert.Contains("5 m point", (string)json["warnings"]![0]!);
        Assert.AreEqual(run.Output, File.ReadAllText(folder.PathOf("out/calibration.json")));
        Assert.AreEqual(3, File.ReadAllText(folder.PathOf("out/report.html")).AsSpan().Count("src=\"data:image/svg+xml"));
    }

    [TestMethod]
    public async Task The_model_is_fitted_for_the_config_s_power_and_the_rest_of_the_config_stays()
    {
        var path = folder.Write("gateway.json", Config);

        var run = await CeiboProcess.RunAsync("calibrate", Survey, "--config", path);

        Assert.AreEqual(0, run.ExitCode, run.Error);
        Assert.AreEqual(
            Config.Replace(":8}", ":8,\"exponent\":2.57734,\"offset_db\":2.633,\"frequency_mhz\":2400}"), File.ReadAllText(path).TrimEnd());
    }

    [TestMethod]
    public async Task The_reliable_distance_is_for_the_config_s_sensitivity()
    {
        var path = folder.Write("gateway.json", Config.Replace("\"model\"", "\"radio\":{\"sensitivity_dbm\":-102},\"model\""));
        var run = await CeiboProcess.RunAsync("calibrate", Survey, "--config", path, "--json");

        Assert.AreEqual(-102, (double)JsonNode.Parse(run.Output)!["reliability"]!["sensitivity_dbm"]!);
    }

    [TestMethod]
    public async Task A_model_that_the_gateway_would_refuse_is_not_written()
    {
        var path = folder.Write("gateway.json", Config);

        var run = await CeiboProcess.RunAsync(
            "calibrate", folder.Write("backwards.csv", "distance,rssi\n10,-80\n20,-70"), "--config", path);

        Assert.AreEqual(2, run.ExitCode);
        Assert.Contains("was not changed", run.Error);
        Assert.AreEqual(Config, File.ReadAllText(path));
    }

    [TestMethod]
    public async Task A_link_far_from_the_model_fails_validation_by_name()
    {
        var links = folder.Write("links.csv", "link,distance,rssi\nsound,50,-85\n[red]ridge,20,-90");

        var run = await CeiboProcess.RunAsync("calibrate", Survey, "--validate", links);

        Assert.AreEqual(1, run.ExitCode);
        Assert.MatchesRegex(@"\[red\]ridge.*FAIL", run.Output);
        Assert.Contains("Not within 10% of the model: [red]ridge.", run.Error);
    }

    [TestMethod]
    public async Task A_decimal_comma_in_an_option_is_not_read_as_fifteen()
    {
        var run = await CeiboProcess.RunAsync("calibrate", Survey, "--tx-gain-dbi", "1,5");

        Assert.AreEqual(2, run.ExitCode);
        Assert.Contains("with a point for decimals", run.Error);
    }
}
