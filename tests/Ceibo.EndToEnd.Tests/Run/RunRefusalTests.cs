using Ceibo.Desktop.Files;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Run;

[TestClass]
public sealed class RunRefusalTests
{
    private static string Broker => $"""
        "host": "127.0.0.1", "port": {FreePort.Next()}
        """;

    [TestMethod]
    [DataRow(""", "pasword": "x" }""", "password")]
    [DataRow(""" }, "nodes": [{ "address": "0013A200" }]""", "nodes[0].address")]
    [DataRow(""" }, "coordinator": { "lat": 91, "lon": 0 }""", "coordinator.lat")]
    [DataRow(""", "ca_file": "absent.pem" }""", "broker.ca_file names absent.pem")]
    [DataRow(""", "ca_file": "notes.pem" }""", "holds no certificate")]
    public async Task A_bad_config_is_refused_by_name_before_anything_is_written(string rest, string expected)
    {
        using var folder = new TempFolder();
        folder.Write("notes.pem", "not a certificate");

        var result = await RunAsync(folder, rest);

        Assert.AreEqual(2, result.ExitCode, result.Error);
        Assert.Contains(expected, result.Error);
        Assert.HasCount(1, result.Error.Trim().Split('\n'));
        Assert.IsFalse(Directory.Exists(folder.PathOf("data")));
    }

    [TestMethod]
    public async Task A_second_gateway_on_one_data_folder_is_refused()
    {
        using var folder = new TempFolder();
        using var first = new FolderFileStore(folder.PathOf("data"));

        var result = await RunAsync(folder, "}");

        Assert.AreEqual(1, result.ExitCode, result.Error);
        Assert.Contains("Another gateway", result.Error);
    }

    [TestMethod]
    public async Task A_capture_never_writes_into_another_kind_of_file()
    {
        using var folder = new TempFolder();
        var notes = folder.Write("notes.txt", "mine");

        var result = await RunAsync(folder, "}", "--capture", notes);

        Assert.AreEqual(2, result.ExitCode, result.Error);
        Assert.AreEqual("mine", File.ReadAllText(notes));
    }

    private static Task<ProcessResult> RunAsync(TempFolder folder, string restOfConfig, params string[] moreArguments)
    {
        var config = folder.Write("gateway.json", $$"""{ "gateway": "hill", "broker": { {{Broker}} {{restOfConfig}} }""");
        return CeiboProcess.RunAsync(
            ["run", "--config", config, "--port", folder.PathOf("no-radio"), "--data", folder.PathOf("data"), .. moreArguments]);
    }
}
