using System.Text;
using System.Text.Json.Nodes;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Decode;

[TestClass]
public sealed class DecodeTests
{
    private const string EscapedSample = "7E 00 14 92 00 7D 33 A2 00 40 E4 37 45 12 34 01 01 00 10 01 00 10 02 94 19";
    private const string Session = "03-14-2024 09:10:00.100,-,";
    private const string Radio = ",\"BASE,0013A20041000101,ZigBee Coordinator API,21A7,COM7 - 9600/8/N/1/N,0\"\r\n";
    private const string Received = "03-14-2024 09:10:04.250,0,RECV,";

    [TestMethod]
    public async Task Frames_among_noise_give_one_json_line_each_and_the_rest_is_counted()
    {
        var result = await CeiboProcess.RunAsync(
            ["decode", "--api-mode", "2"], $"FF 7E 00 09 88\n{EscapedSample} # a sample\n0x7e,0x0,0x2,0x8a,0x6,0x6f");

        var frames = result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!).ToList();
        Assert.AreEqual(0, result.ExitCode);
        Assert.HasCount(2, frames, result.Output + result.Error);
        Assert.AreEqual(
            """{"type":"0x92","source64":"0013A20040E43745","source16":"1234","options":1,"digital":{"DIO4":true},"analog":{"AD0":660}}""",
            frames[0].ToJsonString());
        Assert.AreEqual(6, (int)frames[1]["status"]!);
        Assert.Contains("1 broken", result.Error);
    }

    [TestMethod]
    public async Task A_file_that_Notepad_saved_in_the_other_api_mode_gets_a_hint()
    {
        using var folder = new TempFolder();
        await File.WriteAllTextAsync(folder.PathOf("frames.txt"), EscapedSample + "\r\n", Encoding.Unicode);

        var result = await CeiboProcess.RunAsync("decode", "--api-mode", "1", folder.PathOf("frames.txt"));

        Assert.AreEqual("", result.Output);
        Assert.Contains("Is the radio in API mode 2?", result.Error);
    }

    [TestMethod]
    [DataRow("1", "7E,0,12,92,0,13,A2,0,41,0,1,2,4A,1,1,1,0,0,1,2,5,1F,")]
    [DataRow("1", "```\n09:10:04.250 -> 7E 0 12 FFFFFF92 0 13 FFFFFFA2 0 41 0\n09:10:04.283 -> 1 2 4A 1 1 1 0 0 1 2 5 1F\n```")]
    [DataRow("1", Session + "API" + Radio + Received + "7E0012920013A200410001024A01010100000102051F\r\n")]
    [DataRow("2", Session + "API2" + Radio + Received + "7E0012920013A200410001024A01010100000102051F")]
    [DataRow("2", Session + "API2" + Radio + Received + "7E001292007D33A200410001024A01010100000102051F")]
    [DataRow(
        "1",
        Session + "Serial" + Radio + Received + "7E0012920013A2\n03-14-2024 09:10:04.260,1,SENT,2B\n" + Received
            + "00410001024A01010100000102051F")]
    public async Task What_an_Arduino_prints_and_what_XCTU_logs_is_decoded(string apiMode, string text)
    {
        var result = await CeiboProcess.RunAsync(["decode", "--api-mode", apiMode], text);

        Assert.AreEqual(
            """{"type":"0x92","source64":"0013A20041000102","source16":"4A01","options":1,"digital":{},"analog":{"AD0":517}}""",
            result.Output.Trim(),
            result.Error);
    }

    [TestMethod]
    public async Task Text_that_is_not_hex_is_refused_with_its_line_and_column()
    {
        var result = await CeiboProcess.RunAsync(["decode", "--api-mode", "1"], "7E 00\n02 8G 06 6F");

        Assert.AreEqual(2, result.ExitCode);
        Assert.Contains("line 2, column 4: '8G' is not hex", result.Error);
    }
}
