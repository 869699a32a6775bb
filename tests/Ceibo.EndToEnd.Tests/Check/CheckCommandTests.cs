using System.Text;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Check;

[TestClass]
public sealed class CheckCommandTests
{
    private const string Site = """
        {
          "gateway": "ridge",
          "broker": { "host": "127.0.0.1", "tls": false, "username": "ridge", "password": "s3cr3t" },
          "sensors": [ { "pin": "AD0", "name": "presión", "unit": "hPa" } ],
          "nodes": [ { "address": "00 13 a2 00 40 e4 37 45", "lat": -2.15, "lon": -79.97 } ],
          "rules": [ { "name": "storm", "sensor": "presi\u00f3n", "below": 990 }, { "name": "high", "sensor": "presión", "above": 1200 } ]
        }
        """;

    [TestMethod]
    public async Task A_config_saved_by_Notepad_is_summed_up_and_its_risks_are_warnings()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder.PathOf("site.json"), Site.ReplaceLineEndings("\r\n"), Encoding.Unicode);

        var result = await CeiboProcess.RunAsync("check", folder.PathOf("site.json"));

        Assert.AreEqual(0, result.ExitCode, result.Error);
        Assert.Contains("127.0.0.1, port 1883, without TLS", result.Output);
        Assert.Contains("1 with an address, 1 of them with a position", result.Output);
        Assert.Contains("Rules   storm", result.Output);
        Assert.Contains("warning: broker.tls is false", result.Error);
        Assert.Contains("The rule high cannot fire: on a 1200 mV input, presión reads only from 0 to 1200.", result.Error);
        Assert.DoesNotContain("storm", result.Error);
        Assert.DoesNotContain("Windows-1252", result.Error);
        Assert.DoesNotContain("s3cr3t", result.Output + result.Error);
    }

    [TestMethod]
    [DataRow("\"password\"", "\"pasword\"", "Unknown key \"pasword\" in broker. Did you mean \"password\"?")]
    [DataRow("37 45", "37", "nodes[0].address must be a radio's 16 hex digits")]
    [DataRow("-2.15", "-215", "nodes[0].lat must be a number from -90 to 90, not -215.")]
    [DataRow("\"s3cr3t\"", "s3cr3t", "Line 3, column")]
    public async Task A_fault_is_one_line_that_names_the_file_the_key_and_the_fix(string right, string wrong, string message)
    {
        using var folder = new TempFolder();

        var result = await CeiboProcess.RunAsync("check", folder.Write("site.json", Site.Replace(right, wrong, StringComparison.Ordinal)));

        Assert.AreEqual((2, ""), (result.ExitCode, result.Output));
        Assert.Contains("site.json", result.Error);
        Assert.Contains(message, result.Error);
        Assert.DoesNotContain("\n", result.Error.TrimEnd());
        Assert.DoesNotContain("s3cr3t", result.Error);
    }

    [TestMethod]
    public async Task Each_rules_cover_is_printed_with_the_nodes_that_it_leaves_out()
    {
        using var folder = new TempFolder();
        string site = Site.Replace(
            "\"nodes\": [",
            """ "nodes": [ { "address": "0013A20000000001", "name": "Creek", "sensors": [] }, """,
            StringComparison.Ordinal);

        var result = await CeiboProcess.RunAsync("check", folder.Write("site.json", site));

        Assert.AreEqual(0, result.ExitCode, result.Error);
        Assert.Contains("storm: 1 of 2 nodes, and any that is not listed. Left out for lack of its sensors: Creek", result.Output);

        // Records of 42 and 38 bytes, 97 and 107 to a file, at 60 an hour each, in 32 files.
        Assert.Contains("27 hours with 4 MB of flash, in 128 KB (136 hours at one in 5 minutes)", result.Output);
        Assert.Contains("warning: The rule storm covers 1 of 2 nodes", result.Error);
    }

    [TestMethod]
    public async Task Several_faults_are_a_line_each()
    {
        using var folder = new TempFolder();
        string path = folder.Write("site.json", Site.Replace("-2.15", "-215").Replace("990", "\"990\""));

        var result = await CeiboProcess.RunAsync("check", path);

        string[] lines = result.Error.TrimEnd().Split('\n');
        Assert.AreEqual((2, 2), (result.ExitCode, lines.Length), result.Error);
        Assert.StartsWith($"ceibo: {path}: Rule \"storm\": rules[0].below must be a number", lines[1]);
    }

    [TestMethod]
    public async Task A_Western_code_page_is_read_with_a_warning()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder.PathOf("site.json"), Site, Encoding.Latin1);

        var result = await CeiboProcess.RunAsync("check", folder.PathOf("site.json"));

        Assert.AreEqual(0, result.ExitCode, result.Error);
        Assert.Contains("Windows-1252", result.Error);
    }

    [TestMethod]
    public async Task A_file_that_is_not_there_is_bad_input()
    {
        using var folder = new TempFolder();

        var result = await CeiboProcess.RunAsync("check", folder.PathOf("absent.json"));

        Assert.AreEqual(2, result.ExitCode);
        Assert.Contains("absent.json", result.Error);
    }
}
