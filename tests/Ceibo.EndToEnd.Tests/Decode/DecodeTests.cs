using System.Text;
using System.Text.Json.Nodes;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Decode;

[TestClass]
public sealed class DecodeTests
{
    private const string EscapedSample = "7E 00 14 92 00 7D 33 A2 00 40 E4 37 45 12 34 01 01 00 10 01 00 10 02 94 19";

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
    public async Task Text_that_is_not_hex_is_refused_with_its_line_and_column()
    {
        var result = await CeiboProcess.RunAsync(["decode", "--api-mode", "1"], "7E 00\n02 8G 06 6F");

        Assert.AreEqual(2, result.ExitCode);
        Assert.Contains("line 2, column 4: '8G' is not hex", result.Error);
    }
}
