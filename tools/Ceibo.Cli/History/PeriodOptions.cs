using System.CommandLine;
using Ceibo.Common;
using Ceibo.Station;
using Ceibo.Station.Storage;

namespace Ceibo.Cli.History;

/// <summary>Which part of a history a command reads.</summary>
internal sealed class PeriodOptions
{
    private readonly Option<string> from = new("--from")
    {
        HelpName = "TIME",
        Description = "The first day or time, such as 2026-03-01 or 2026-03-01T18:00. Without it, the start of the history.",
    };

    private readonly Option<string> to = new("--to")
    {
        HelpName = "TIME",
        Description = "The last day, which is included, or the time to stop at.",
    };

    private readonly Option<string> utcOffset = new("--utc-offset")
    {
        HelpName = "OFFSET",
        Description = "The site's local time, such as -05:00. Without it, this machine's time zone.",
    };

    private readonly Option<string> gateway = new("--gateway") { HelpName = "NAME", Description = "Only this gateway." };

    public void AddTo(Command command) => Array.ForEach([from, to, utcOffset, gateway], command.Add);

    public TimeZoneInfo ReadZone(ParseResult parsed) => parsed.GetValue(utcOffset) is { } text
        ? Locale.ParseOffset(text) ?? throw new InputException($"--utc-offset takes an offset such as -05:00, not '{text}'.")
        : TimeZoneInfo.Local;

    public Period ReadPeriod(ParseResult parsed) => Period.Parse(parsed.GetValue(from), parsed.GetValue(to), ReadZone(parsed));

    public string? ReadGateway(ParseResult parsed, Store store)
    {
        store.CheckGateway(parsed.GetValue(gateway));
        return parsed.GetValue(gateway);
    }
}
