using System.CommandLine;
using Ceibo.Planning.Audit;
using Ceibo.Planning.Input;

namespace Ceibo.Cli.Plan;

/// <summary><c>ceibo audit</c>: the checker that every plan must pass, for a layout that already exists.</summary>
internal sealed class AuditCommand : ICliCommand
{
    private readonly Argument<string> layout = new("LAYOUT")
    {
        Description = "The devices: a gateway config, or points in GeoJSON, KML, KMZ, GPX, CSV or xlsx.",
    };
    private readonly Option<string> area = new("--area")
    {
        Description = "The ground that should be within radio reach. Default: the layout's own polygons, if any.",
        HelpName = "FILE",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print JSON instead of tables." };
    private readonly SiteOptions site = new();

    public Command Build()
    {
        var command = new Command(
            "audit",
            "Check a layout's radio reach, hops, link margins and single points of failure. Exits with 1 if it fails.")
            {
                layout, area, json,
            };
        site.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var inputs = new AuditInputs(parsed.GetRequiredValue(layout), parsed.GetValue(area), site.System(parsed));
        var report = inputs.Audit(site.Coordinator(parsed), site.Limits(parsed));
        SiteOptions.PrintNotes(inputs.Notes);

        // The console writes each line by itself, which is slow for a hundred thousand.
        using (var output = Console.OpenStandardOutput())
        using (var text = new StreamWriter(output))
        {
            if (parsed.GetValue(json))
            {
                AuditJson.Write(report, output);
            }
            else
            {
                AuditText.WriteTables(report, text);
                AuditText.WriteWetLinks(report, text);
                AuditText.WriteSummary(report, text);
            }
        }

        SiteOptions.PrintNotes(report.Warnings);
        return report.Passed ? ExitCode.Success : ExitCode.Failure;
    }
}
