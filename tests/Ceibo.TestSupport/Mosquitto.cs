using Ceibo.Desktop.Mqtt;

namespace Ceibo.TestSupport;

/// <summary>A real Mosquitto on a free loopback port, which a test may stop and start again.</summary>
internal sealed class Mosquitto : IDisposable
{
    private readonly string program = Programs.Require("mosquitto");
    private readonly TempFolder folder = new();
    private readonly string? workingFolder;
    private ChildProcess? process;

    private Mosquitto(string? workingFolder) => this.workingFolder = workingFolder;

    public int Port { get; } = FreePort.Next();

    public BrokerAddress Address => new("127.0.0.1", Port);

    public string Log => process?.Error ?? "";

    /// <summary>Starts an open broker, or one whose whole config is made from its port.</summary>
    public static async Task<Mosquitto> StartAsync(Func<int, string>? config = null, string? workingFolder = null)
    {
        var broker = new Mosquitto(workingFolder);
        try
        {
            // Started by root, Mosquitto would become a user who cannot read the test's files.
            broker.folder.Write("mosquitto.conf", $"user {Environment.UserName}\n{(config ?? OpenConfig)(broker.Port)}\n");
            await broker.StartAgainAsync();
            return broker;
        }
        catch
        {
            broker.Dispose();
            throw;
        }
    }

    public async Task StartAgainAsync()
    {
        process = new ChildProcess(program, ["-c", folder.PathOf("mosquitto.conf")], start => start.WorkingDirectory = workingFolder);
        await process.WaitForTextAsync(@"mosquitto version \S+ running");
    }

    public void Stop()
    {
        process?.Dispose();
        process = null;
    }

    public void Dispose()
    {
        Stop();
        folder.Dispose();
    }

    // With the default queue of 1,000, Mosquitto itself drops messages for a subscriber that falls behind.
    private static string OpenConfig(int port) =>
        $"listener {port} 127.0.0.1\nallow_anonymous true\nmax_queued_messages 0\nset_tcp_nodelay true";
}
