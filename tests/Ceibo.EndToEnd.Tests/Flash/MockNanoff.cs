using System.Diagnostics;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Flash;

/// <summary>
/// A folder with a config, an image and a script in nanoff's place. The script notes its arguments and
/// environment, and keeps a copy of the files that it was pointed at, since those are gone afterwards.
/// </summary>
internal sealed class MockNanoff : IDisposable
{
    public const string WifiPassword = "wifi \"secret\" ñ";

    public MockNanoff(string behaviour = "")
    {
        var shell = Programs.Require("sh");
        Directory.CreateDirectory(Folder.PathOf("temp"));
        Folder.Write("app.bin", "NFMRK1 mscorlib NFMRK1 Ceibo.Firmware");
        WriteConfig("\"tls\": false");
        var script = Folder.Write("nanoff", $$"""
            #!{{shell}}
            PATH=/usr/bin:/bin
            echo "$*" >> calls
            env >> environment
            case "$1" in --*deployment) cp -Rp "$(dirname "$2")" "seen$1" ;; esac
            {{behaviour}}
            """);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(script, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }
    }

    public TempFolder Folder { get; } = new();

    public string[] Calls => File.Exists(Folder.PathOf("calls")) ? File.ReadAllLines(Folder.PathOf("calls")) : [];

    public string[] Leftovers => Directory.GetDirectories(Folder.PathOf("temp"), "ceibo-flash-*");

    public void WriteConfig(string brokerMembers) =>
        Folder.Write("gateway.json", $$"""{ "gateway": "hill", "broker": { "host": "broker.example", {{brokerMembers}} } }""");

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

    private static string[] Arguments(string[] options) =>
        ["flash", "--config", "gateway.json", "--port", "COM9", "--image", "app.bin", .. options];

    private void Configure(ProcessStartInfo start)
    {
        start.WorkingDirectory = Folder.Path;
        start.Environment["PATH"] = Folder.Path;
        start.Environment["HOME"] = Folder.Path;
        start.Environment["TMPDIR"] = Folder.PathOf("temp");
        start.Environment["CEIBO_WIFI_PASSWORD"] = WifiPassword;
    }
}
