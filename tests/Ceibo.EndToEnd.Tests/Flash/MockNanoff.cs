using System.Diagnostics;
using System.Text.Json.Nodes;
using Ceibo.Flashing;
using Ceibo.Flashing.Images;
using Ceibo.Simulation.Updates;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Flash;

/// <summary>
/// A folder with a config, an image and nanoff.sh in nanoff's place, for a 4 MB board that has a runtime. The script notes its
/// arguments and environment, and keeps a copy of the files that it was pointed at, since those are gone afterwards.
/// </summary>
internal sealed class MockNanoff : IDisposable
{
    public const string WifiPassword = "wifi \"secret\" ñ";

    /// <param name="behaviour">Shell commands to run before each job.</param>
    public MockNanoff(string behaviour = "")
    {
        Programs.Require("sh");
        Directory.CreateDirectory(Folder.PathOf("temp"));
        File.WriteAllBytes(Folder.PathOf("app.bin"), MadeUpImages.Single());
        WriteConfig("\"tls\": false");
        WriteChip();
        WriteNatives(MadeUpImages.NetworkChecksum);
        Folder.Write("mischief", behaviour);
        Folder.Write("runtime", RuntimeChoice.UsualTarget);
        Folder.Write("published", RuntimeChoice.PinnedVersion);
        Folder.Write("support", "support");
        var script = Folder.Write("nanoff", Repository.Read("tests/Ceibo.EndToEnd.Tests/Flash/nanoff.sh"));
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(script, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }
    }

    /// <summary>By default no such port exists, so the board's log is not seen.</summary>
    public string Port { get; set; } = "COM9";

    public TempFolder Folder { get; } = new();

    public string[] Calls => File.Exists(Folder.PathOf("calls")) ? File.ReadAllLines(Folder.PathOf("calls")) : [];

    public string[] Leftovers => Directory.GetDirectories(Folder.PathOf("temp"), "ceibo-flash-*");

    /// <summary>What was copied to the board, by name.</summary>
    public Dictionary<string, byte[]> Copied => JsonNode.Parse(File.ReadAllText(Seen("--filedeployment", "files.json")))!["Files"]!
        .AsArray()
        .ToDictionary(
            file => (string)file!["DestinationFilePath"]!,
            file => File.ReadAllBytes(Seen("--filedeployment", (string)file!["SourceFilePath"]!)));

    public void WriteChip(int flashMb = 4, string psram = "not available", string name = "ESP32-D0WD-V3", int crystalMhz = 40)
    {
        Folder.Write("chip", $"ESP32 ({name} (revision v3.1))\nFlash size {flashMb}MB unknown from GIGADEVICE\nCrystal {crystalMhz}MHz");
        Folder.Write("psram", psram);
    }

    public void WriteNatives(uint? networkChecksum) => Folder.Write(
        "natives",
        $"  mscorlib v100.5.0.24, checksum 0x{MadeUpImages.CoreChecksum:X8}\r\n  EventSink v1.0.0.0, checksum 0xF32F4C3E"
            + (networkChecksum is null ? "" : $"\r\n  System.Net v100.2.0.14, checksum 0x{networkChecksum:X8}"));

    public void WriteRelease(string version = "1.0.0") =>
        File.WriteAllBytes(Folder.PathOf(Release.FileName), MadeUpImages.Updatable(version));

    public void WriteConfig(string brokerMembers, string pins = "") =>
        Folder.Write(
            "gateway.json", $$"""{ "gateway": "hill", "broker": { "host": "broker.example", {{brokerMembers}} }, "pins": { {{pins}} } }""");

    /// <summary>The path of the copy of a file that nanoff could read during a step.</summary>
    public string Seen(string option, string name) => Path.Combine(Folder.PathOf("seen" + option), Path.GetFileName(name));

    public ChildProcess Start(params string[] options) => CeiboProcess.Start(Arguments(options), Configure);

    public Task<ProcessResult> FlashAsync(params string[] options) => CeiboProcess.RunAsync(Arguments(options), input: "", Configure);

    public Task<ProcessResult> FlashWithInputAsync(string input, params string[] options) =>
        CeiboProcess.RunAsync(Arguments(options), input, start =>
    {
        Configure(start);
        start.Environment.Remove("CEIBO_WIFI_PASSWORD");
    });

    public void Dispose() => Folder.Dispose();

    private string[] Arguments(string[] options) =>
        ["flash", "--config", "gateway.json", "--port", Port, "--image", "app.bin", .. options];

    private void Configure(ProcessStartInfo start)
    {
        start.WorkingDirectory = Folder.Path;
        start.Environment["PATH"] = Folder.Path;
        start.Environment["HOME"] = Folder.Path;
        start.Environment.Remove("XDG_CONFIG_HOME");
        start.Environment["TMPDIR"] = Folder.PathOf("temp");
        start.Environment["CEIBO_WIFI_PASSWORD"] = WifiPassword;
    }
}
