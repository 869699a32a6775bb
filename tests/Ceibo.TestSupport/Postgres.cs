using Npgsql;

namespace Ceibo.TestSupport;

/// <summary>A real PostgreSQL server of a test's own, on a free loopback port.</summary>
internal sealed class Postgres : IAsyncDisposable
{
    private const string DebianVersions = "/usr/lib/postgresql";

    private readonly TempFolder folder = new();
    private readonly string[] settings;
    private ChildProcess? server;
    private int databases;

    private Postgres(bool durable) => settings = durable ? [] : ["-c", "fsync=off"];

    public int Port { get; } = FreePort.Next();

    /// <param name="durable">Whether commits wait for the disk, as they do in use.</param>
    public static async Task<Postgres> StartAsync(bool durable = false)
    {
        var postgres = new Postgres(durable);
        try
        {
            await postgres.CreateClusterAsync();
            await postgres.StartAgainAsync();
            return postgres;
        }
        catch
        {
            await postgres.DisposeAsync();
            throw;
        }
    }

    /// <summary>Debian keeps the server's programs off the path.</summary>
    public static string Program(string name) =>
        (Directory.Exists(DebianVersions) ? Directory.GetDirectories(DebianVersions) : [])
        .Select(version => Path.Combine(version, "bin", name)).Order().LastOrDefault(File.Exists) ?? Programs.Require(name);

    /// <summary>Creates an empty database, and returns its URL.</summary>
    public string NewDatabase()
    {
        var name = $"history{Interlocked.Increment(ref databases)}";
        using var connection = new NpgsqlConnection($"Host=127.0.0.1;Port={Port};Username=ceibo;Database=postgres;Pooling=false");
        connection.Open();
        using var create = new NpgsqlCommand($"CREATE DATABASE {name}", connection);
        create.ExecuteNonQuery();
        return $"postgresql://ceibo@127.0.0.1:{Port}/{name}";
    }

    public async Task StartAgainAsync()
    {
        server = Start(
            "postgres", ["-D", folder.PathOf("data"), "-h", "127.0.0.1", "-p", $"{Port}", "-c", "unix_socket_directories=", .. settings]);
        await server.WaitForTextAsync("ready to accept connections");
    }

    /// <summary>Stops it as a crash would, without a checkpoint.</summary>
    public async Task StopAsync()
    {
        using var running = Interlocked.Exchange(ref server, null);
        await (running?.SignalAsync("QUIT") ?? Task.CompletedTask);
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        folder.Dispose();
    }

    private static async Task FinishAsync(ChildProcess process)
    {
        using (process)
        {
            if ((await process.WaitForExitAsync()).ExitCode != 0)
            {
                throw new InvalidOperationException($"PostgreSQL could not be set up: {process}");
            }
        }
    }

    private async Task CreateClusterAsync()
    {
        if (Environment.IsPrivilegedProcess)
        {
            await FinishAsync(new ChildProcess(Programs.Require("chown"), ["nobody", folder.Path]));
        }

        await FinishAsync(
            Start("initdb", ["-D", folder.PathOf("data"), "-U", "ceibo", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"]));
    }

    // PostgreSQL refuses to run as root, which a CI container usually is.
    private ChildProcess Start(string program, string[] arguments)
    {
        string[] command = Environment.IsPrivilegedProcess
            ? [Programs.Require("setpriv"), "--reuid=nobody", "--regid=65534", "--clear-groups", Program(program), .. arguments]
            : [Program(program), .. arguments];
        return new ChildProcess(command[0], command[1..], start => start.WorkingDirectory = folder.Path);
    }
}
