using System.Text.Json;

namespace Ceibo.Flashing;

/// <summary>
/// The nanoff commands that set up a board, as of nanoff 2.5.162. Each job is a run of its own, because
/// nanoff does not release the port between two of them.
/// </summary>
/// <param name="folder">Where the steps' input files will be.</param>
internal sealed class FlashPlan(string port, string folder)
{
    private const string BoardDrive = @"I:\";

    /// <summary>The steps for a board that gets the single image and gives no trouble.</summary>
    public IEnumerable<FlashStep> Usual(RuntimeChoice? runtime, BoardFiles files, WifiCredentials? wifi, string imagePath) => new[]
    {
        ReadChip(),
        runtime is null
            ? null
            : InstallRuntime(runtime.TargetFor(Chip.Unknown), runtime.Version ?? RuntimeChoice.PinnedVersion, runtime.Erase),
        ReadRuntime(),
        CopyFiles(files.Contents),
        wifi is null ? null : StoreWifi(wifi),
        InstallApplication(imagePath),
    }.OfType<FlashStep>();

    public FlashStep ReadChip() => new("Read the chip", Arguments("--platform", "esp32", "--devicedetails")) { IsQuiet = true };

    /// <summary>nanoff finds PSRAM by running a test program in the runtime's place, so a runtime must be installed afterwards.</summary>
    public FlashStep FindPsram() =>
        new("Look for PSRAM", Arguments("--platform", "esp32", "--devicedetails", "--checkpsram")) { IsQuiet = true };

    /// <param name="version">Null for the newest.</param>
    public FlashStep InstallRuntime(string target, string? version, bool erase)
    {
        string[] pinning = version is null ? [] : ["--fwversion", version];
        string[] erasing = erase ? ["--masserase"] : [];

        // At any higher verbosity it moves the console's cursor, which throws while its output is piped.
        return new FlashStep(
            $"Install the runtime {target} {version ?? "in its newest version"}",
            Arguments(["--update", "--target", target, .. pinning, .. erasing, "--verbosity", "m"]))
        {
            // Its answer to options from which it can tell no platform.
            SilentFailures = ["No operation was performed"],
        };
    }

    public FlashStep ReadRuntime() =>
        new("Compare the runtime with the image", Arguments("--nanodevice", "--devicedetails")) { IsQuiet = true };

    /// <summary>An entry without a source is deleted. nanoff complains of each file that was not there, and goes on.</summary>
    public FlashStep DeleteFiles(IEnumerable<string> names)
    {
        var manifest = Path.Combine(folder, "deletions.json");
        var entries = new { Files = names.Select(name => new { DestinationFilePath = BoardDrive + name }) };
        return new FlashStep("Empty the update slots", Arguments("--filedeployment", manifest))
        {
            Inputs = { [manifest] = JsonSerializer.SerializeToUtf8Bytes(entries) },
            IsQuiet = true,
        };
    }

    // The authority goes as a file too: nanoff stores a PEM in the board's certificate store without
    // the terminator that the runtime needs, and the runtime then ignores it.
    public FlashStep CopyFiles(OrderedDictionary<string, byte[]> files)
    {
        var staged = files
            .Select((file, index) => (Name: file.Key, Content: file.Value, Path: Path.Combine(folder, $"file-{index}")))
            .ToList();
        var manifest = Path.Combine(folder, "files.json");
        var inputs = staged.ToDictionary(file => file.Path, file => file.Content);
        inputs[manifest] = JsonSerializer.SerializeToUtf8Bytes(new
        {
            Files = staged.Select(file => new { SourceFilePath = file.Path, DestinationFilePath = BoardDrive + file.Name }),
        });

        // The second of these is printed only at the normal verbosity.
        return new FlashStep($"Copy {string.Join(", ", files.Keys)} to {BoardDrive}", Arguments("--filedeployment", manifest))
        {
            Inputs = inputs,
            SilentFailures = ["Error deploying content file", "Exception deploying content file"],
        };
    }

    public FlashStep StoreWifi(WifiCredentials network)
    {
        var manifest = Path.Combine(folder, "network.json");
        var settings = new
        {
            WirelessClient = new { network.Ssid, network.Password, ConfigurationOption = "AutoConnect", DhcpEnabled = true },
        };

        return new FlashStep("Store the Wi-Fi settings", Arguments("--networkdeployment", manifest))
        {
            Inputs = { [manifest] = JsonSerializer.SerializeToUtf8Bytes(settings) },
        };
    }

    // --nanodevice asks the board where its application belongs, and erases all that was there. With --target instead,
    // nanoff writes at a fixed address that is wrong for the classic ESP32, and reports success.
    public FlashStep InstallApplication(string imagePath) =>
        new("Install the application and restart", Arguments("--nanodevice", "--deploy", "--image", imagePath));

    public FlashStep InstallLoader(byte[] image)
    {
        var path = Path.Combine(folder, "loader.bin");
        return InstallApplication(path) with { Title = "Install the loader and restart", Inputs = new() { [path] = image } };
    }

    private string[] Arguments(params string[] job) => [.. job, "--serialport", port, "--suppressnanoffversioncheck"];
}
