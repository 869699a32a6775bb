using System.CommandLine;
using Ceibo.Cli.Calibrate;
using Ceibo.Common;
using Ceibo.Planning;

namespace Ceibo.Cli.Plan;

/// <summary><c>ceibo bind</c>: records which radio was hung at a planned spot.</summary>
internal sealed class BindCommand : ICliCommand
{
    private readonly Argument<string> config = new("CONFIG") { Description = "The gateway.json of a plan." };
    private readonly Argument<string> spot = new("SPOT") { Description = "The spot's name, or its number on the map." };
    private readonly Argument<string> address = new("ADDRESS") { Description = "The radio's 16 hex digits, from its label." };
    private readonly Option<string> at = new("--at")
    {
        Description = "Where the radio really hangs, if not on the planned spot.",
        HelpName = "LAT,LON",
    };
    private readonly Option<bool> replace = new("--replace")
    {
        Description = "The spot has another radio, or this radio another spot: give that up.",
    };

    public Command Build()
    {
        var command = new Command("bind", "Give a planned spot in a config the address of the radio installed there.")
        {
            config, spot, address, at, replace,
        };
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var file = ConfigFile.Load(parsed.GetRequiredValue(config));
        var position = parsed.GetValue(at) is { } text ? Coordinates.ParsePair(text) : null;
        var lines = new Binder(file)
            .Bind(parsed.GetRequiredValue(spot), parsed.GetRequiredValue(address), position, parsed.GetValue(replace));
        file.Save();
        lines.ForEach(line => Console.WriteLine(TerminalTable.Printable(line)));
        return ExitCode.Success;
    }
}
