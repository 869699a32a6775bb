using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json.Nodes;

namespace Ceibo.EndToEnd.Tests.Flash;

[TestClass]
public class FlashTests
{
    private const string Common = "--serialport COM9 --suppressnanoffversioncheck";

    [TestMethod]
    public async Task A_new_board_gets_the_runtime_the_files_the_network_and_last_the_application()
    {
        using var nanoff = new MockNanoff();
        var (certificate, key) = NewIdentity();
        nanoff.WriteConfig(
            """  "username": "hill", "password": "broker-secret", "ca_file": "ca.pem", "cert_file": "hill.pem", "key_file": "hill.key" """);
        await File.WriteAllTextAsync(nanoff.Folder.PathOf("ca.pem"), certificate, Encoding.Unicode);
        nanoff.Folder.Write("hill.pem", certificate);
        nanoff.Folder.Write("hill.key", key);
        nanoff.Folder.Write("published", "1.17.0.1");

        var result = await nanoff.FlashAsync("--wifi", "Estación 1", "--erase", "--runtime-version", "1.17.0.1");

        Assert.AreEqual(0, result.ExitCode, result.Error);
        Assert.Contains("ceibo/hill/state", result.Output);
        Assert.HasCount(7, nanoff.Calls);
        Assert.AreEqual($"--platform esp32 --devicedetails {Common}", nanoff.Calls[0]);
        Assert.AreEqual($"--update --target ESP32_PSRAM_REV0 --fwversion 1.17.0.1 --masserase --verbosity m {Common}", nanoff.Calls[1]);
        Assert.AreEqual($"--nanodevice --devicedetails {Common}", nanoff.Calls[2]);
        Assert.MatchesRegex($"^--filedeployment .*files.json {Common}$", nanoff.Calls[3]);
        Assert.MatchesRegex($"^--networkdeployment .*network.json {Common}$", nanoff.Calls[4]);
        Assert.AreEqual($"--nanodevice --deploy --image app.bin {Common}", nanoff.Calls[5]);

        var onBoard = nanoff.Copied.ToDictionary(file => file.Key, file => Encoding.Latin1.GetString(file.Value));
        CollectionAssert.AreEqual(
            new[] { @"I:\config.json", @"I:\ca.pem", @"I:\hill.pem", @"I:\hill.key", @"I:\volume.a" }, onBoard.Keys.ToArray());
        Assert.AreEqual(await File.ReadAllTextAsync(nanoff.Folder.PathOf("gateway.json")), onBoard[@"I:\config.json"]);
        Assert.AreEqual(certificate, onBoard[@"I:\ca.pem"]);
        Assert.AreEqual(key, onBoard[@"I:\hill.key"]);

        var network = ReadJson(nanoff.Seen("--networkdeployment", "network.json"))["WirelessClient"]!;
        Assert.AreEqual("Estación 1", (string?)network["Ssid"]);
        Assert.AreEqual(MockNanoff.WifiPassword, (string?)network["Password"]);
        Assert.AreEqual("AutoConnect", (string?)network["ConfigurationOption"]);
    }

    [TestMethod]
    public async Task Secrets_reach_nanoff_only_in_a_private_folder_that_is_then_removed()
    {
        using var nanoff = new MockNanoff("""[ "$1" = --networkdeployment ] && ls -ld "$(dirname "$2")" > mode""");
        nanoff.WriteConfig("""  "tls": false, "username": "hill", "password": "broker-secret" """);

        var result = await nanoff.FlashAsync("--wifi", "hill");

        Assert.AreEqual(0, result.ExitCode, result.Error);
        var visible = result.Output + result.Error + string.Concat(nanoff.Calls)
            + await File.ReadAllTextAsync(nanoff.Folder.PathOf("environment"));
        Assert.DoesNotContain("broker-secret", visible);
        Assert.DoesNotContain(MockNanoff.WifiPassword, visible);
        Assert.StartsWith("drwx------", await File.ReadAllTextAsync(nanoff.Folder.PathOf("mode")));
        Assert.IsEmpty(nanoff.Leftovers);
    }

    [TestMethod]
    public async Task Stopping_it_halfway_leaves_no_secret_behind()
    {
        using var nanoff = new MockNanoff("""[ "$1" = --networkdeployment ] && echo waiting && exec sleep 80""");
        using var flash = nanoff.Start("--wifi", "hill");
        await flash.WaitForTextAsync("waiting");
        Assert.HasCount(1, nanoff.Leftovers);

        var result = await flash.SignalAsync("TERM");

        Assert.AreNotEqual(0, result.ExitCode);
        Assert.IsEmpty(nanoff.Leftovers);
        Assert.HasCount(5, nanoff.Calls);
    }

    [TestMethod]
    [DataRow("exit 7", 2, "exited with 7")]
    [DataRow("echo No operation was performed with the options supplied.", 2, "No operation was performed")]
    [DataRow("echo Error deploying content file a to b", 4, "Error deploying content file")]
    [DataRow("echo Exception deploying content file a to b", 4, "Exception deploying content file")]
    [DataRow("[ $1 = --update ] && fail 9007", 2, "E9007. The runtime could not be downloaded")]
    [DataRow("[ $1 = --nanodevice ] && fail 2001", 5, "E2001. No runtime answers")]
    public async Task A_failed_step_ends_the_run_even_when_nanoff_exits_with_zero(string behaviour, int calls, string cause)
    {
        using var nanoff = new MockNanoff(behaviour);

        var result = await nanoff.FlashAsync("--wifi", "hill");

        Assert.AreEqual(1, result.ExitCode);
        Assert.MatchesRegex($"ceibo: '.*' failed: nanoff .*{cause}", result.Error);
        Assert.HasCount(calls, nanoff.Calls);
        Assert.IsEmpty(nanoff.Leftovers);
    }

    [TestMethod]
    public async Task A_dry_run_prints_the_commands_and_runs_none()
    {
        using var nanoff = new MockNanoff();
        nanoff.WriteConfig("\"tls\": true");
        File.Delete(nanoff.Folder.PathOf("app.bin"));

        var result = await nanoff.FlashAsync("--keep-runtime", "--dry-run");

        Assert.AreEqual(0, result.ExitCode, result.Error);
        CollectionAssert.AreEqual(
            new[]
            {
                $"nanoff --platform esp32 --devicedetails {Common}",
                $"nanoff --nanodevice --devicedetails {Common}",
                $"nanoff --filedeployment TEMP/files.json {Common}",
                $"nanoff --nanodevice --deploy --image app.bin {Common}",
            },
            result.Output.Split('\n').Where(line => line.StartsWith("nanoff", StringComparison.Ordinal)).ToArray());
        Assert.Contains("no application image", result.Error);
        Assert.Contains("broker.ca_file", result.Error);
        Assert.IsEmpty(nanoff.Calls);
    }

    [TestMethod]
    [DataRow("nanoff", 1, "dotnet tool install --global nanoff")]
    [DataRow("app.bin", 2, "msbuild firmware/Ceibo.Firmware.nfproj")]
    public async Task A_missing_tool_or_image_gets_the_command_that_fixes_it(string missing, int exitCode, string fix)
    {
        using var nanoff = new MockNanoff();
        File.Delete(nanoff.Folder.PathOf(missing));

        var result = await nanoff.FlashAsync();

        Assert.AreEqual(exitCode, result.ExitCode);
        Assert.Contains(fix, result.Error);
    }

    [TestMethod]
    [DataRow("\"prot\": 1883", "", "prot")]
    [DataRow("\"ca_file\": \"absent.pem\"", "", "absent.pem")]
    [DataRow("\"ca_file\": \"other.key\"", "", "no PEM certificate")]
    [DataRow("\"cert_file\": \"hill.pem\", \"key_file\": \"other.key\"", "", "its own key")]
    [DataRow("\"tls\": false", "--erase", "Add --wifi")]
    [DataRow("\"tls\": false", "--erase --keep-runtime", "cannot go with")]
    [DataRow("\"tls\": false", "--target ESP32_OLIMEX", "takes GPIO 26, 27, 25, 23")]
    [DataRow("\"tls\": false", "--layout loader", "Ceibo.Updatable.bin")]
    [DataRow("\"tls\": false", "--target=--masserase", "--target")]
    [DataRow("\"tls\": false", "--wifi a-network-name-of-thirty-two-byt", "1 to 31 bytes")]
    public async Task Bad_input_is_refused_before_the_board_is_touched(string broker, string options, string cause)
    {
        using var nanoff = new MockNanoff();
        nanoff.WriteConfig(broker);
        nanoff.Folder.Write("hill.pem", NewIdentity().Certificate);
        nanoff.Folder.Write("other.key", NewIdentity().Key);

        var result = await nanoff.FlashAsync(options.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.AreEqual(2, result.ExitCode, result.Error);
        Assert.Contains(cause, result.Error);
        Assert.IsEmpty(nanoff.Calls);
    }

    [TestMethod]
    public async Task The_firmware_without_its_libraries_is_not_an_image()
    {
        using var nanoff = new MockNanoff();
        nanoff.Folder.Write("app.bin", "NFMRK1 Ceibo.Firmware");

        var result = await nanoff.FlashAsync();

        Assert.AreEqual(2, result.ExitCode);
        Assert.Contains("not a Ceibo application image", result.Error);
    }

    [TestMethod]
    [DataRow("from a pipe\r\n", 0)]
    [DataRow("short\n", 2)]
    [DataRow("", 2)]
    public async Task The_password_may_come_through_a_pipe(string input, int exitCode)
    {
        using var nanoff = new MockNanoff();

        var result = await nanoff.FlashWithInputAsync(input, "--wifi", "hill");

        Assert.AreEqual(exitCode, result.ExitCode, result.Error);
        var stored = nanoff.Seen("--networkdeployment", "network.json");
        Assert.AreEqual(
            exitCode == 0 ? "from a pipe" : null, File.Exists(stored) ? (string?)ReadJson(stored)["WirelessClient"]!["Password"] : null);
    }

    private static JsonNode ReadJson(string path) => JsonNode.Parse(File.ReadAllText(path))!;

    private static (string Certificate, string Key) NewIdentity()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=hill", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow, DateTimeOffset.UtcNow.AddDays(1));
        return (certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem());
    }
}
