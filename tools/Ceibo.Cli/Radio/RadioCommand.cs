using System.CommandLine;
using Ceibo.Common;
using Ceibo.Desktop.Serial;
using Ceibo.RadioSetup;

namespace Ceibo.Cli.Radio;

/// <summary><c>ceibo radio</c>: takes an XBee from its box to its job in the mesh, without XCTU wherever the firmware allows.</summary>
internal sealed class RadioCommand : ICliCommand
{
    private const string DefaultNetworkFile = "ceibo-network.json";

    private readonly Option<string> port = new("--port")
    {
        Description = "The USB adapter, such as /dev/ttyUSB0 or COM3.",
        HelpName = "DEVICE",
        Required = true,
    };
    private readonly Option<string> profile = new("--profile")
    {
        Description = "The job to set the radio up for. Without it the radio is only read.",
    };
    private readonly Option<string> network = new("--network")
    {
        Description = $"The file with the mesh's id and key, which the coordinator profile generates if it is missing. Default: "
            + $"{DefaultNetworkFile}.",
        HelpName = "FILE",
    };

    private readonly Option<string> name = new("--name") { Description = "The radio's own name: up to 20 ASCII characters." };
    private readonly Option<string> pins = new("--pins")
    {
        Description = $"The inputs to sample; reference for the reference sensor node; or none. Default: {SampledPins.Default}.",
        HelpName = "LIST",
    };
    private readonly Option<int?> interval = new("--interval")
    {
        Description = "Time between samples. Default: 60 for a router, 300 for a sleeping sensor.",
        HelpName = "SECONDS",
    };
    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Show what would change, and change nothing." };
    private readonly Option<bool> force = new("--force")
    {
        Description = "Go on even if the radio is the coordinator of another encrypted network.",
    };

    public Command Build()
    {
        profile.AcceptOnlyFromAmong([.. Profile.All.Select(known => known.Name)]);
        var command = new Command("radio", "Read an XBee on a USB adapter, or set it up as a coordinator, a router or a sleeping sensor.")
        {
            port, profile, network, name, pins, interval, dryRun, force,
        };
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
        return command;
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        using var serial = new SerialPortLine(parsed.GetRequiredValue(port));
        var line = new BenchLine(serial, () => Environment.TickCount64, () =>
        {
            cancellation.ThrowIfCancellationRequested();
            Thread.Sleep(2);
        });
        var bench = new RadioBench(line, Console.Out, Console.Error) { DryRun = parsed.GetValue(dryRun), Force = parsed.GetValue(force) };
        if (Array.Find(Profile.All, known => known.Name == parsed.GetValue(profile)) is { } chosen)
        {
            var request = new ProfileRequest(chosen, parsed.GetValue(name), parsed.GetValue(pins), parsed.GetValue(interval));
            bench.SetUp(request, NetworkFile.For(chosen, parsed.GetValue(network) ?? DefaultNetworkFile));
        }
        else if (Array.Find<Option>(
            [network, name, pins, interval, force], option => parsed.GetResult(option) is { Implicit: false }) is { } stray)
        {
            throw new InputException($"{stray.Name} needs --profile. Without one, the radio is only read.");
        }
        else
        {
            bench.Show();
        }
    }
}
