using System.CommandLine;
using Ceibo.Common;
using Ceibo.Desktop.Hosting;
using Ceibo.Station.Notify;

namespace Ceibo.Cli.Watch;

/// <summary><c>ceibo test-message</c>: proves a notify file before a fire depends on it.</summary>
internal sealed class TestMessageCommand : ICliCommand
{
    private readonly Option<string> notify = new("--notify") { HelpName = "FILE", Required = true, Description = "The notify file." };
    private readonly Option<string> channel = new("--channel")
    {
        HelpName = "NAME",
        Description = "Only this channel. Without it, all of them.",
    };

    public Command Build()
    {
        var command = new Command("test-message", "Check a notify file, and send a test message on its channels.") { notify, channel };
        command.SetAction(RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var file = NotifyFile.Load(parsed.GetRequiredValue(notify));
        var recipients = file.Recipients.Where(recipient => (parsed.GetValue(channel) ?? recipient.Name) == recipient.Name).ToList();
        if (recipients.Count == 0)
        {
            throw new InputException($"--channel takes one of: {string.Join(", ", file.Recipients.Select(recipient => recipient.Name))}.");
        }

        var (who, nowMs) = ($"{Environment.UserName} ({Environment.MachineName})", DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
        var outcomes = await Task.WhenAll(recipients.Select(
            recipient => recipient.Channel.SendAsync(new Composer(recipient.Locale, nowMs).Test(recipient.Name, who), cancellation)));
        foreach (var (recipient, outcome) in recipients.Zip(outcomes))
        {
            var unused = file.Routes.Any(route => route.To.Contains(recipient.Name)) ? "" : " No route leads to it, so it gets no alarms.";
            var line = $"{recipient.Name} ({recipient.Channel.Kind}): {(outcome.Sent ? "sent." : "not sent.")} {outcome.Problem}".TrimEnd();
            (outcome.Problem is null ? Console.Out : Console.Error).WriteLine(TerminalText.Clean(line + unused));
        }

        return outcomes.All(outcome => outcome.Problem is null) ? ExitCode.Success : ExitCode.Failure;
    }
}
