using System.CommandLine;
using Ceibo.Cli.Calibrate;
using Ceibo.Planning.Input;
using Ceibo.Planning.Output;

namespace Ceibo.Cli.Plan;

/// <summary><c>ceibo profile</c>: why the ground allows one link, or does not.</summary>
internal sealed class ProfileCommand : ICliCommand
{
    private readonly Argument<string> layout = new("LAYOUT")
    {
        Description = "A plan, a gateway config, or any other file that audit reads.",
    };
    private readonly Argument<string> from = new("FROM") { Description = "A device's name or address, a router's number, or LAT,LON." };
    private readonly Argument<string> to = new("TO") { Description = "The other end, in the same way." };
    private readonly SiteOptions site = new();

    private readonly Option<string> output = new("--out")
    {
        Description = "The picture to write.",
        HelpName = "FILE",
        DefaultValueFactory = _ => "profile.png",
    };

    public Command Build()
    {
        var command = new Command("profile", "Draw the ground between two devices, and say what it costs their link.")
        {
            layout, from, to, output,
        };
        site.ForOneLink.ToList().ForEach(command.Add);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var inputs = new AuditInputs(parsed.GetRequiredValue(layout), areaPath: null, site.System(parsed));
        var profile = inputs.Profile(parsed.GetRequiredValue(from), parsed.GetRequiredValue(to), site.Limits(parsed));
        SiteOptions.PrintNotes(inputs.Notes);
        ProfilePicture.Write(profile, parsed.GetRequiredValue(output), Console.Error);
        foreach (var sentence in profile.Sentences())
        {
            Console.WriteLine(TerminalTable.Printable(sentence));
        }

        return ExitCode.Success;
    }
}
