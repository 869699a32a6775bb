using System.CommandLine;
using Ceibo.Cli.Broker;
using Ceibo.Station;
using Ceibo.Watch;

namespace Ceibo.Cli.Watch;

/// <summary><c>ceibo watch</c>: is the base station, and serves the operator's page, until Ctrl+C.</summary>
internal sealed class WatchCommand : ICliCommand
{
    private readonly BrokerOptions broker = new();
    private readonly BaseStationOptions stationOptions = new();
    private readonly PageOptions page = new();

    public Command Build()
    {
        var command = new Command("watch", "Keep the history, tell people of alarms and serve the operator's page.");
        page.AddTo(command);
        broker.AddTo(command);
        stationOptions.AddTo(command);
        command.SetAction(RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = page.Read(parsed);
        var address = broker.Read(parsed);
        await using var station = BaseStation.Open(stationOptions.Read(parsed));
        await station.ListenAsync(address, cancellation);
        await using var server = await WatchServer.StartAsync(address, station, settings, cancellation);
        if (settings.Warning is { } warning)
        {
            Console.Error.WriteLine(warning);
        }

        Console.WriteLine(server.Url);
        Console.Error.WriteLine("Open that address in a browser. Ctrl+C stops.");
        await station.RunUntilAsync(cancellation);
        return ExitCode.Success;
    }
}
