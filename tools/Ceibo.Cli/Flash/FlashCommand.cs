using System.CommandLine;
using Ceibo.Common;
using Ceibo.Flashing;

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
        Description = "The application image.",
        HelpName = "FILE",
        DefaultValueFactory = _ => ApplicationImage.DefaultPath,
    };
    private readonly Option<string> target = new("--target")
    {
        Description = "The nanoFramework runtime to install.",
        HelpName = "NAME",
        DefaultValueFactory = _ => "ESP32_PSRAM_REV0",
    };
    private readonly Option<string> runtimeVersion = new("--runtime-version")
    {
        Description = "Its version. The default is the newest.",
        HelpName = "VERSION",
    };
    private readonly Option<bool> keepRuntime = new("--keep-runtime") { Description = "Leave the board's runtime as it is." };
    private readonly Option<bool> erase = new("--erase")
    {
        Description = "Wipe the board first, with its Wi-Fi settings and any undelivered events.",
    };
    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Print the nanoff commands and run none." };

    public Command Build()
    {
        var command = new Command("flash", "Install the runtime, the application, the config and Wi-Fi settings on an ESP32.")
        {
            config, port, wifi, image, target, runtimeVersion, keepRuntime, erase, dryRun,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static void Warn(string message) => Console.Error.WriteLine($"ceibo: warning: {message}");

    private static void Print(FlashPlan plan)
    {
        foreach (var step in plan.Steps(folder: "TEMP"))
        {
            Console.WriteLine($"# {step.Title}");
            Console.WriteLine(Nanoff.CommandLine(step.Arguments));
        }
    }

    private static async Task FlashAsync(FlashPlan plan, Nanoff nanoff, CancellationToken cancellation)
    {
        // nanoff takes files and Wi-Fi settings only from disk. This folder is open to its owner alone,
        // and each file is in it only while the step that reads it runs.
        var folder = Directory.CreateTempSubdirectory("ceibo-flash-");
        try
        {
            var steps = plan.Steps(folder.FullName);
            foreach (var (index, step) in steps.Index())
            {
                await Console.Error.WriteLineAsync($"[{index + 1}/{steps.Count}] {step.Title}");
                foreach (var (path, content) in step.Inputs)
                {
                    await File.WriteAllBytesAsync(path, content, cancellation);
                }

                await nanoff.RunAsync(step, cancellation);
                foreach (var path in step.Inputs.Keys)
                {
                    File.Delete(path);
                }
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var runtime = ReadRuntime(parsed);
        var device = Word(parsed, port)!;
        var network = parsed.GetValue(wifi);
        if (runtime is { Erase: true } && network is null)
        {
            throw new InputException("--erase also wipes the Wi-Fi settings. Add --wifi NAME.");
        }

        var files = BoardFiles.Load(parsed.GetRequiredValue(config), Warn);
        var imagePath = Word(parsed, image)!;
        var imageProblem = ApplicationImage.FindProblem(imagePath);
        var nanoff = Nanoff.Find();
        if (network is null)
        {
            Warn("without --wifi the board keeps the Wi-Fi settings it has. A new board has none.");
        }

        if (parsed.GetValue(dryRun))
        {
            Print(new FlashPlan(device, runtime, files, network is null ? null : new WifiCredentials(network, password: ""), imagePath));
            foreach (var problem in new[] { imageProblem, nanoff is null ? Nanoff.Missing : null }.OfType<string>())
            {
                Warn(problem);
            }

            return;
        }

        if (imageProblem is not null)
        {
            throw new InputException(imageProblem);
        }

        if (nanoff is null)
        {
            throw new FailureException(Nanoff.Missing);
        }

        var credentials = network is null ? null : await WifiPrompt.AskAsync(network, cancellation);
        await FlashAsync(new FlashPlan(device, runtime, files, credentials, imagePath), nanoff, cancellation);
        Console.WriteLine($"Flashed the board on {device}. Once it is online it says so on ceibo/{files.GatewayName}/state.");
    }

    private RuntimeChoice? ReadRuntime(ParseResult parsed)
    {
        if (parsed.GetValue(keepRuntime))
        {
            var conflict = new Option[] { erase, target, runtimeVersion }.FirstOrDefault(option =>
                parsed.GetResult(option) is { Implicit: false });
            return conflict is null
                ? null
                : throw new InputException($"{conflict.Name} installs a runtime, so it cannot go with --keep-runtime.");
        }

        return new RuntimeChoice(Word(parsed, target)!, Word(parsed, runtimeVersion), parsed.GetValue(erase));
    }

    // nanoff would take a value that starts with a dash for an option of its own.
    private static string? Word(ParseResult parsed, Option<string> option) => parsed.GetValue(option) switch
    {
        "" or ['-', ..] => throw new InputException($"{option.Name} needs a value that does not start with a dash."),
        var value => value,
    };
}
