using System.CommandLine;
using Ceibo.Common;
using Ceibo.Survey.Fitting;
using Ceibo.Survey.Reading;
using Ceibo.Survey.Reports;

namespace Ceibo.Cli.Calibrate;

/// <summary><c>ceibo calibrate</c>: from a survey to the model that the gateway and the planner use.</summary>
internal sealed class CalibrateCommand : ICliCommand
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "The survey: CSV, TSV or xlsx, with a distance and an RSSI column.",
    };
    private readonly Option<string> method = new("--method")
    {
        Description = "How to fit: plainly, as the study did, or allowing for samples lost under the sensitivity.",
        DefaultValueFactory = _ => "least-squares",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print JSON instead of tables." };
    private readonly Option<string> output = new("--out")
    {
        Description = "Write report.html and calibration.json to this folder.",
        HelpName = "DIR",
    };
    private readonly Option<string> config = new("--config")
    {
        Description = "Write the fitted model into this gateway config.",
        HelpName = "FILE",
    };
    private readonly Option<string> validate = new("--validate")
    {
        Description = "Compare these deployed links with the model; exit with 1 if one is over 10% off.",
        HelpName = "FILE",
    };
    private readonly Option<string> sheet = new("--sheet")
    {
        Description = "The survey's sheet, when a workbook has several tables.",
        HelpName = "NAME",
    };
    private readonly Option<string> coordinator = new("--coordinator")
    {
        Description = "Where the fixed radio stood, when the survey has coordinates.",
        HelpName = "LAT,LON",
    };

    private readonly Option<double?> reliability = NumberOption.Create(
        "--reliability",
        $"Give the distance at which this percentage of samples is above the sensitivity. Default: {100 * Calibration.DefaultReliability}.",
        50,
        99.999);

    private readonly RadioOptions radio = new();
    private readonly TerrainOptions terrain = new();

    public Command Build()
    {
        method.AcceptOnlyFromAmong("least-squares", "published", "truncated");
        var command = new Command("calibrate", "Fit the propagation model to a field survey, and derive the node spacing.")
        {
            file, method, json, output, config, validate, sheet, coordinator, reliability,
        };
        foreach (var option in radio.All.Concat(terrain.All))
        {
            command.Add(option);
        }

        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        // Everything is read before anything is written, so bad input changes no file.
        var gatewayConfig = parsed.GetValue(config) is { } configPath ? ConfigFile.Load(configPath) : null;
        var origin = parsed.GetValue(coordinator) is { } position ? Coordinates.ParsePair(position) : null;
        var surveyPath = parsed.GetRequiredValue(file);
        var radios = radio.Read(parsed, gatewayConfig?.Root);
        var ground = terrain.Read(parsed) is { } choice ? new GroundCorrection(choice, radios.Lee(0, 0).WavelengthM) : null;
        var survey = SurveyFile.Read(surveyPath, origin, parsed.GetValue(sheet), withEnds: ground is not null);
        var calibration = new Calibration(
            ground?.OfSurvey(survey) ?? survey,
            radios,
            Enum.Parse<FitMethod>(parsed.GetRequiredValue(method).Replace("-", ""), ignoreCase: true),
            parsed.GetValue(reliability) / 100 ?? Calibration.DefaultReliability);
        var links = parsed.GetValue(validate) is { } linksPath ? SurveyFile.Read(linksPath, origin, withEnds: ground is not null) : null;
        links = links is null || ground is null ? links : ground.OfLinks(links);
        var result = new CalibrationResult(Path.GetFileName(surveyPath), calibration, links);

        Print(result, parsed.GetValue(json));
        if (parsed.GetValue(output) is { } folder)
        {
            ReportFolder.Write(folder, result, Console.Error);
        }

        if (gatewayConfig is not null)
        {
            ModelJson.Write(calibration.Model, gatewayConfig.Section("model"));
            gatewayConfig.Save();
            Console.Error.WriteLine($"Wrote the model to {parsed.GetValue(config)}.");
        }

        var failed = result.Links.Where(link => !link.Passes).Select(link => TerminalTable.Printable(link.Name)).ToList();
        return failed.Count == 0
            ? ExitCode.Success
            : throw new FailureException($"Not within {LinkCheck.LimitPercent}% of the model: {string.Join(", ", failed)}.");
    }

    private static void Print(CalibrationResult result, bool asJson)
    {
        if (asJson)
        {
            Console.Write(CalibrationJson.Write(result));
        }
        else
        {
            TerminalTable.Print(ReportTables.Models(result.Calibration));
            TerminalTable.Print(ReportTables.Fit(result.Calibration));
            if (result.Links.Count > 0)
            {
                TerminalTable.Print(ReportTables.Links(result.Links));
            }
        }

        foreach (var warning in result.Warnings)
        {
            Console.Error.WriteLine($"warning: {TerminalTable.Printable(warning)}");
        }
    }
}
