using System.CommandLine;
using Ceibo.Common;
using Ceibo.Station;
using Ceibo.Station.Export;
using Ceibo.Station.Report;

namespace Ceibo.Cli.History;

/// <summary><c>ceibo report</c>: a period of the history on one page.</summary>
internal sealed class ReportCommand : ICliCommand
{
    private readonly StoreOptions history = new();
    private readonly PeriodOptions part = new();
    private readonly Option<string> output = new("--out") { HelpName = "FILE", Required = true, Description = "The .html file to write." };
    private readonly Option<string> language = new("--language")
    {
        HelpName = "en|es",
        Description = "English or Spanish.",
        DefaultValueFactory = _ => "en",
    };

    public Command Build()
    {
        var command = new Command("report", "Write a printable page on availability, alarms, batteries, links and sensors.")
        {
            output, language,
        };
        history.AddTo(command);
        part.AddTo(command);
        command.SetAction(RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (path, tongue) = (parsed.GetRequiredValue(output), parsed.GetRequiredValue(language));
        if (Path.GetExtension(path).ToLowerInvariant() is ".pdf" or ".csv" or ".xlsx" or ".docx")
        {
            throw new InputException("The report is a web page, so --out should end in .html. A browser can print it to PDF.");
        }

        var locale = new Locale(
            Locale.ParseLanguage(tongue) ?? throw new InputException($"--language takes en or es, not '{tongue}'."), part.ReadZone(parsed));
        var period = part.ReadPeriod(parsed);
        using var store = history.OpenToRead(parsed);
        var html = PeriodReport.Write(
            store, period, part.ReadGateway(parsed, store), locale, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
        await OutputFile.ReplaceAsync(path, temporary => File.WriteAllTextAsync(temporary, html, cancellation));
        Console.WriteLine($"Wrote {path}.");
        return ExitCode.Success;
    }
}
