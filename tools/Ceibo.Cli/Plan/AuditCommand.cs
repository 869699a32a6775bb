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
        Description = "The ground that should be covered. Default: the layout's own polygons, if any.",
        HelpName = "FILE",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print JSON instead of tables." };
    private readonly SiteOptions site = new();

    public Command Build()
    {
        var command = new Command(
            "audit",
            "Check a layout's coverage, hops, link margins and single points of failure. Exits with 1 if it fails.") { layout, area, json };
        site.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var file = SiteFile.Read(parsed.GetRequiredValue(layout));
        var areaFile = parsed.GetValue(area) is { } path ? SiteFile.Read(path) : null;
        SiteOptions.PrintNotes([.. file.Notes, .. file.Sensors.Select(sensor => $"'{sensor.Name}' is left out: it is not a router.")]);
        var report = Auditor.Audit(
            Layout.CoordinatorFirst(file.RequireDevices(), site.Coordinator(parsed)),
            site.Limits(parsed).Over(SiteFile.RecordedLimits(file, areaFile)),
            areaFile?.Area() ?? (file.HasArea ? file.Area() : null),
            file.MeasuredM);

        if (parsed.GetValue(json))
        {
            Console.WriteLine(AuditJson.Write(report));
        }
        else
        {
            AuditText.WriteTables(report, Console.Out);
            AuditText.WriteSummary(report, Console.Out);
        }

        SiteOptions.PrintNotes(report.Warnings);
        return report.Passed ? ExitCode.Success : ExitCode.Failure;
    }
}
