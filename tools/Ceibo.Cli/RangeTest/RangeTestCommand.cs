using System.CommandLine;
using Ceibo.Cli.Calibrate;

namespace Ceibo.Cli.RangeTest;

/// <summary><c>ceibo range-test</c>: the study's XCTU procedure, run by the gateway at a request over MQTT.</summary>
internal sealed class RangeTestCommand : ICliCommand
{
    private readonly RangeTestOptions options = new();
    private readonly Option<bool> json = new("--json") { Description = "Print the gateway's result as JSON instead of a table." };

    private readonly Option<double?> distance = NumberOption.Create(
        "--distance-m", "The link's length, to compare with the model. Default: from the gateway's config.", 0.1, 100_000);

    public Command Build()
    {
        var command = new Command(
            "range-test",
            "Have a gateway send loopback packets to a node, and show the result. Exits with 1 if the link fails.") { distance, json };
        options.AddTo(command);
        command.SetAction(RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var request = options.Request(parsed, parsed.GetValue(distance));
        await using var gateway = await options.Gateway.ConnectAsync(parsed, cancellation);
        var result = await RangeTestView.RunWithProgressAsync(new RemoteRangeTest(gateway, request), cancellation);
        if (parsed.GetValue(json))
        {
            Console.WriteLine(result.Json);
        }
        else
        {
            TerminalTable.Print(RangeTestView.Table(result));
            Console.WriteLine(TerminalTable.Printable(result.Message ?? ""));
        }

        return result.Cancelled || result.Verdict == "fail" ? ExitCode.Failure : ExitCode.Success;
    }
}
