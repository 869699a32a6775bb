using System.CommandLine;
using Ceibo.Common;
using Ceibo.Config;
using Ceibo.Flashing;
using Ceibo.Flashing.Images;

namespace Ceibo.Cli.Flash;

/// <summary><c>ceibo flash</c>: checks everything that can be checked first, so that a board is not left half done.</summary>
internal sealed class FlashCommand : ICliCommand
{
    private readonly Option<string> config = new("--config")
    {
        Description = "The gateway's config. The certificates it names lie beside it.",
        HelpName = "FILE",
        Required = true,
    };
    private readonly Option<string> port = new("--port")
    {
        Description = "The board's USB serial port, such as /dev/ttyUSB0 or COM3.",
        HelpName = "DEVICE",
        Required = true,
    };
    private readonly Option<string> wifi = new("--wifi")
    {
        Description = $"The Wi-Fi network to join. Its password is asked for, or taken from {WifiCredentials.PasswordVariable}.",
        HelpName = "NAME",
    };
    private readonly Option<string> image = new("--image")
    {
        Description = $"The single image. The release for the loader, {Release.FileName}, is looked for beside it.",
        HelpName = "FILE",
        DefaultValueFactory = _ => ApplicationImage.DefaultPath,
    };
    private readonly Option<string> target = new("--target")
    {
        Description = "The nanoFramework runtime to install. The default is the config's pins.ethernet, or else goes by the chip.",
        HelpName = "NAME",
    };
    private readonly Option<string> runtimeVersion = new("--runtime-version")
    {
        Description = $"Its version. The default is {RuntimeChoice.PinnedVersion}.",
        HelpName = "VERSION",
    };
    private readonly Option<bool> keepRuntime = new("--keep-runtime") { Description = "Leave the board's runtime as it is." };
    private readonly Option<bool> erase = new("--erase")
    {
        Description = "Wipe the board first, with its Wi-Fi settings and any undelivered events.",
    };
    private readonly Option<Layout> layout = new("--layout")
    {
        Description = "Install the loader, which takes updates over MQTT, or the single image. The default goes by the board.",
        HelpName = "auto|loader|single",
    };
    private readonly Option<string> keys = KeysOption();
    private readonly Option<int> wait = new("--wait")
    {
        Description = "How long to wait at the end for the gateway to reach its broker.",
        HelpName = "SECONDS",
        DefaultValueFactory = _ => 90,
    };
    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Print the nanoff commands and run none." };

    public static Option<string> KeysOption() => new("--keys")
    {
        Description = "The folder of the gateways' update keys. The default is ceibo/keys in your user's settings.",
        HelpName = "DIR",
    };

    public Command Build()
    {
        var command = new Command("flash", "Install the runtime, the application, the config and Wi-Fi settings on an ESP32.")
        {
            config, port, wifi, image, target, runtimeVersion, keepRuntime, erase, layout, keys, wait, dryRun,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static void Warn(string message) => Console.Error.WriteLine($"ceibo: warning: {message}");

    private static void PrintDryRun(IEnumerable<FlashStep> steps, Func<Release?> findRelease)
    {
        foreach (var step in steps)
        {
            Console.WriteLine($"# {step.Title}");
            Console.WriteLine(Nanoff.CommandLine(step.Arguments));
        }

        try
        {
            if (findRelease() is { } release)
            {
                Console.WriteLine(
                    $"# A board with PSRAM and 8 MB of flash gets the loader instead, with version {release.Version} as a file.");
            }
        }
        catch (InputException problem) when (problem.InnerException is FileNotFoundException)
        {
            // The commands are worth seeing before there is an image. An image that cannot be flashed is still an error.
            Warn(problem.Message);
        }

        if (Nanoff.Find() is null)
        {
            Warn(Nanoff.Missing);
        }
    }

    private static Release? FindRelease(ApplicationImage single, Layout wanted) => wanted switch
    {
        Layout.Single => null,
        Layout.Auto => Release.FindBeside(single),
        _ => Release.FindBeside(single) ?? throw new InputException($"--layout loader needs {Release.FileName} beside {single.Path}."),
    };

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var device = Word(parsed, port)!;
        var imagePath = Word(parsed, image)!;
        var files = BoardFiles.Load(parsed.GetRequiredValue(config), Warn);
        var runtime = ReadRuntime(parsed, files);
        var network = ReadNetwork(parsed, runtime, files);
        var wanted = parsed.GetValue(layout);
        if (parsed.GetValue(wait) < 0 || !Enum.IsDefined(wanted))
        {
            throw new InputException("--wait takes 0 or more seconds, and --layout takes auto, loader or single.");
        }

        if (parsed.GetValue(dryRun))
        {
            var steps = new FlashPlan(device, folder: "TEMP")
                .Usual(runtime, files, network is null ? null : new WifiCredentials(network, password: ""), imagePath);
            PrintDryRun(steps, () => FindRelease(ApplicationImage.LoadSingle(imagePath), wanted));
            return;
        }

        var single = ApplicationImage.LoadSingle(imagePath);
        var release = FindRelease(single, wanted);
        var keyFolder = new KeyFolder(parsed.GetValue(keys));
        if (release is not null && File.Exists(keyFolder.PathOf(files.Config.Name)))
        {
            keyFolder.Read(files.Config.Name);
        }

        var nanoff = Nanoff.Find() ?? throw new FailureException(Nanoff.Missing);
        var credentials = network is null ? null : await WifiPrompt.AskAsync(network, cancellation);
        var request = new FlashRequest(
            device, runtime, files, credentials, single, release, wanted, keyFolder, TimeSpan.FromSeconds(parsed.GetValue(wait)));
        var verdict = await new Flasher(request, nanoff, Console.Error, cancellation).RunAsync();
        Console.WriteLine($"Flashed the board on {device}. {verdict}");
    }

    private string? ReadNetwork(ParseResult parsed, RuntimeChoice? runtime, BoardFiles files)
    {
        var network = parsed.GetValue(wifi);
        if (network is null && files.Config.Pins.Ethernet is null && !EthernetPins.Targets().Contains(runtime?.Target))
        {
            Warn(runtime is { Erase: true }
                ? throw new InputException("--erase also wipes the Wi-Fi settings. Add --wifi NAME.")
                : "without --wifi the board keeps the Wi-Fi settings it has. A new board has none.");
        }

        return network;
    }

    private RuntimeChoice? ReadRuntime(ParseResult parsed, BoardFiles files)
    {
        if (parsed.GetValue(keepRuntime))
        {
            var conflict = new Option[] { erase, target, runtimeVersion }.FirstOrDefault(option =>
                parsed.GetResult(option) is { Implicit: false });
            return conflict is null
                ? null
                : throw new InputException($"{conflict.Name} installs a runtime, so it cannot go with --keep-runtime.");
        }

        var name = Word(parsed, target) ?? files.Config.Pins.Ethernet;
        if (name is not null)
        {
            files.CheckTarget(name);
        }

        return new RuntimeChoice(name, Word(parsed, runtimeVersion), parsed.GetValue(erase));
    }

    // nanoff would take a value that starts with a dash for an option of its own.
    private static string? Word(ParseResult parsed, Option<string> option) => parsed.GetValue(option) switch
    {
        "" or ['-', ..] => throw new InputException($"{option.Name} needs a value that does not start with a dash."),
        var value => value,
    };
}
