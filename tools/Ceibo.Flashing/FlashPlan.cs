using System.Text.Json;

namespace Ceibo.Flashing;

/// <summary>
/// The nanoff commands that set up a board, as of nanoff 2.5. Each job is a run of its own, because
/// nanoff does not release the port between two of them.
/// </summary>
internal sealed class FlashPlan(string port, RuntimeChoice? runtime, BoardFiles files, WifiCredentials? wifi, string imagePath)
{
    private const string BoardDrive = @"I:\";

    /// <summary>The steps in order, with their input files in <paramref name="folder"/>.</summary>
    public List<FlashStep> Steps(string folder)
    {
        List<FlashStep> steps = [];
        if (runtime is not null)
        {
            steps.Add(InstallRuntime(runtime));
        }

        steps.Add(CopyFiles(folder));
        if (wifi is not null)
        {
            steps.Add(StoreWifi(wifi, folder));
        }

        // Last, because it restarts the board, which reads its config and Wi-Fi settings only then.
        steps.Add(InstallApplication());
        return steps;
    }

    private FlashStep InstallRuntime(RuntimeChoice choice)
    {
        string[] version = choice.Version is null ? [] : ["--fwversion", choice.Version];
        string[] erase = choice.Erase ? ["--masserase"] : [];
        return new FlashStep(
            $"Install the runtime {choice.Target}", Arguments(["--update", "--target", choice.Target, .. version, .. erase]))
        {
            // Its answer to a target name that it cannot place.
            SilentFailures = ["No operation was performed"],
        };
    }

    // The authority goes as a file too: nanoff stores a PEM in the board's certificate store without
    // the terminator that the runtime needs, and the runtime then ignores it.
    private FlashStep CopyFiles(string folder)
    {
        var staged = files.Contents
            .Select((file, index) => (Name: file.Key, Content: file.Value, Path: Path.Combine(folder, $"file-{index}")))
            .ToList();
        var manifest = Path.Combine(folder, "files.json");
        var inputs = staged.ToDictionary(file => file.Path, file => file.Content);
        inputs[manifest] = JsonSerializer.SerializeToUtf8Bytes(new
        {
            Files = staged.Select(file => new { SourceFilePath = file.Path, DestinationFilePath = BoardDrive + file.Name }),
        });

        return new FlashStep(
            $"Copy {string.Join(", ", staged.Select(file => file.Name))} to {BoardDrive}", Arguments(["--filedeployment", manifest]))
        {
            Inputs = inputs,
            SilentFailures = ["Error deploying content file", "Exception deploying content file"],
        };
    }

    private FlashStep StoreWifi(WifiCredentials network, string folder)
    {
        var manifest = Path.Combine(folder, "network.json");
        var settings = new
        {
            WirelessClient = new { network.Ssid, network.Password, ConfigurationOption = "AutoConnect", DhcpEnabled = true },
        };

        return new FlashStep("Store the Wi-Fi settings", Arguments(["--networkdeployment", manifest]))
        {
            Inputs = { [manifest] = JsonSerializer.SerializeToUtf8Bytes(settings) },
        };
    }

    // --nanodevice asks the board where its application belongs. With --target instead, nanoff
    // writes at a fixed address that is wrong for the classic ESP32, and reports success.
    private FlashStep InstallApplication() =>
        new("Install the application and restart", Arguments(["--nanodevice", "--deploy", "--image", imagePath]));

    private string[] Arguments(string[] job) => [.. job, "--serialport", port, "--suppressnanoffversioncheck"];
}
