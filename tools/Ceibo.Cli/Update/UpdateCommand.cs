using System.CommandLine;
using Ceibo.Cli.Broker;
using Ceibo.Cli.Flash;
using Ceibo.Common;
using Ceibo.Desktop.Hosting;
using Ceibo.Flashing;
using Ceibo.Flashing.Images;
using Ceibo.Flashing.Updates;
using Spectre.Console;

namespace Ceibo.Cli.Update;

/// <summary><c>ceibo update</c>: signs a release for every gateway first, and then sends it to one after another.</summary>
internal sealed class UpdateCommand : ICliCommand
{
    private const int MaxTimeoutMinutes = 7 * 24 * 60;

    private readonly Option<string[]> gateways = new("--gateway")
    {
        Description = "The gateways to update, in this order. The first failure stops the rest.",
        HelpName = "NAME ...",
        Required = true,
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> image = new("--image")
    {
        Description = "The release.",
        HelpName = "FILE",
        DefaultValueFactory = _ => Release.DefaultPath,
    };

    private readonly Option<string> keys = FlashCommand.KeysOption();
    private readonly Option<bool> force = new("--force") { Description = "Do not wait while a critical alarm is raised." };
    private readonly Option<int> timeout = new("--timeout")
    {
        Description = "Give up after this long without progress.",
        HelpName = "MINUTES",
        DefaultValueFactory = _ => 45,
    };

    private readonly BrokerOptions broker = new();

    public Command Build()
    {
        var command = new Command("update", "Send a release to gateways over MQTT, and see each through its trial.")
        {
            gateways, image, keys, force, timeout,
        };
        broker.AddTo(command);
        command.SetAction(RunAsync);
        return command;
    }

    // A log gets a line for each change of activity and each tenth of the package, and a terminal gets a bar.
    private static Task<TransferOutcome> ShowAsync(string name, Func<Action<TransferProgress>, Task<TransferOutcome>> update)
    {
        if (Console.IsErrorRedirected)
        {
            TransferProgress? shown = null;
            return update(progress =>
            {
                if (progress.Activity != shown?.Activity || progress.Percent / 10 != shown.Percent / 10)
                {
                    shown = progress;
                    Console.Error.WriteLine(TerminalText.Clean($"{name}: {progress.Percent,3}% {progress.Activity}"));
                }
            });
        }

        return AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) })
            .Progress()
            .AutoClear(enabled: true)
            .Columns(new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn(), new TaskDescriptionColumn())
            .StartAsync(bars =>
            {
                var bar = bars.AddTask(name.EscapeMarkup());
                return update(progress =>
                    (bar.Value, bar.Description) = (progress.Percent, TerminalText.Clean($"{name}: {progress.Activity}").EscapeMarkup()));
            });
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var names = parsed.GetRequiredValue(gateways)
            .SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))
            .Distinct()
            .ToArray();
        if (names.FirstOrDefault(name =>
            name.Length == 0 || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_')) is { } bad)
        {
            throw new InputException($"'{bad}' is not a gateway's name. Give the \"gateway\" of its config: letters, digits, - and _.");
        }

        if (parsed.GetValue(timeout) is < 1 or > MaxTimeoutMinutes)
        {
            throw new InputException($"--timeout takes 1 to {MaxTimeoutMinutes} minutes.");
        }

        var release = Release.Load(parsed.GetRequiredValue(image));
        var keyFolder = new KeyFolder(parsed.GetValue(keys));
        var packages = Array.ConvertAll(names, name => release.Pack(name, keyFolder.Read(name)));
        var updater = new Updater(broker.Read(parsed), parsed.GetValue(force), TimeSpan.FromMinutes(parsed.GetValue(timeout)));
        foreach (var (index, name) in names.Index())
        {
            var outcome = await ShowAsync(name, report => updater.UpdateAsync(packages[index], report, cancellation));
            var message = TerminalText.Clean($"{name}: {outcome.Message}");
            if (!outcome.Succeeded)
            {
                throw new FailureException(
                    message + (names[(index + 1)..] is [_, ..] rest ? $" Not updated: {string.Join(", ", rest)}." : ""));
            }

            Console.WriteLine(message);
        }
    }
}
