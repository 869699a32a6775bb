using Ceibo.Desktop.Mqtt;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Security;

/// <summary>
/// The files of examples/mosquitto, set up as docs/security.md says. Only the listeners are changed, to free ports on loopback.
/// </summary>
internal sealed class ShippedBroker : IDisposable
{
    /// <summary>The only name in the broker's certificate.</summary>
    public const string Host = "127.0.0.1";

    private static readonly string Shipped = Path.Combine(AppContext.BaseDirectory, "mosquitto");

    private readonly TempFolder folder = new();
    private Mosquitto? mosquitto;

    public int PasswordPort => mosquitto!.Port;

    public int CertificatePort { get; } = FreePort.Next();

    public static string PasswordOf(string user) => $"contraseña of {user}";

    public async Task StartAsync()
    {
        Programs.Require("openssl");
        var stranger = Directory.CreateDirectory(PathOf("stranger")).FullName;
        await Task.WhenAll(MakeCertificateAsync(folder.Path, "broker", Host), MakeCertificateAsync(stranger, "client", "prosperina"));
        await MakeCertificateAsync(folder.Path, "client", "prosperina");

        string[] users = ["prosperina", "operator", "technician"];
        var passwords = folder.Write("passwords", string.Concat(users.Select(user => $"{user}:{PasswordOf(user)}\n")));
        await RunAsync(folder.Path, Programs.Require("mosquitto_passwd"), "-U", passwords);
        File.Copy(Path.Combine(Shipped, "acl"), PathOf("acl"));

        var config = await File.ReadAllTextAsync(Path.Combine(Shipped, "mosquitto.conf"));
        mosquitto = await Mosquitto.StartAsync(
            port =>
                config.Replace("listener 8883", $"listener {port} {Host}").Replace("listener 8884", $"listener {CertificatePort} {Host}"),
            folder.Path);
    }

    public string PathOf(string name) => folder.PathOf(name);

    /// <summary>The address that a command makes of its options for this user.</summary>
    public BrokerAddress As(string user) => BrokerOptionsTests.Read(
        "--broker",
        $"{Host}:{PasswordPort}",
        "--ca-file",
        PathOf("ca.pem"),
        "--username",
        user,
        "--password-file",
        folder.Write($"{user}.password", PasswordOf(user) + "\r\n"));

    public void Dispose()
    {
        mosquitto?.Dispose();
        folder.Dispose();
    }

    private static Task MakeCertificateAsync(string where, string kind, string name) =>
        RunAsync(where, Programs.Require("sh"), Path.Combine(Shipped, "make-certificate"), kind, name);

    private static async Task RunAsync(string where, string program, params string[] arguments)
    {
        using var process = new ChildProcess(program, arguments, start => start.WorkingDirectory = where);
        var result = await process.WaitForExitAsync();
        Assert.AreEqual(0, result.ExitCode, result.Error);
    }
}
