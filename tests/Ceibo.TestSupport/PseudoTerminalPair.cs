namespace Ceibo.TestSupport;

/// <summary>Two pseudo-terminals joined by socat, standing in for a USB adapter and the radio behind it.</summary>
internal sealed class PseudoTerminalPair : IDisposable
{
    private readonly string program = Programs.Require("socat");
    private readonly TempFolder folder = new();
    private ChildProcess? process;

    private PseudoTerminalPair()
    {
    }

    /// <summary>The device to give to <c>ceibo</c>.</summary>
    public string HostPath => folder.PathOf("host");

    /// <summary>The device on which the test plays the radio.</summary>
    public string RadioPath => folder.PathOf("radio");

    public static async Task<PseudoTerminalPair> StartAsync()
    {
        var pair = new PseudoTerminalPair();
        await pair.PlugInAsync();
        return pair;
    }

    public async Task PlugInAsync()
    {
        process = new ChildProcess(program, ["-d", "-d", $"pty,raw,echo=0,link={HostPath}", $"pty,raw,echo=0,link={RadioPath}"]);
        await process.WaitForTextAsync("starting data transfer loop");
    }

    /// <summary>Hangs up both ends and removes their names, as pulling out an adapter does.</summary>
    public void Unplug()
    {
        File.Delete(HostPath);
        File.Delete(RadioPath);
        process?.Dispose();
        process = null;
    }

    public void Dispose()
    {
        Unplug();
        folder.Dispose();
    }
}
