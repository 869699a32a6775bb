using System.CommandLine;
using System.Net;
using Ceibo.Cli.Broker;
using Ceibo.Common;
using Ceibo.Station;
using Ceibo.Watch;

namespace Ceibo.Cli.Watch;

/// <summary><c>ceibo watch</c>: is the base station, and serves the operator's page, until Ctrl+C.</summary>
internal sealed class WatchCommand : ICliCommand
{
    private readonly BrokerOptions broker = new();
    private readonly BaseStationOptions stationOptions = new();

    private readonly Option<int> httpPort = new("--http-port")
    {
        Description = "The page's port; 0 takes any free one.",
        HelpName = "N",
        DefaultValueFactory = _ => WatchServer.DefaultPort,
    };

    private readonly Option<string> httpAddress = new("--http-address")
    {
        Description = "This machine's address to serve the page on. The page has no login: "
            + "whoever reaches it sees every gateway and can run range tests.",
        HelpName = "IP",
        DefaultValueFactory = _ => IPAddress.Loopback.ToString(),
    };

    public Command Build()
    {
        var command = new Command("watch", "Keep the history, tell people of alarms and serve the operator's page.")
        {
            httpPort, httpAddress,
        };
        broker.AddTo(command);
        stationOptions.AddTo(command);
        command.SetAction(RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var listen = ReadEndPoint(parsed);
        var address = broker.Read(parsed);
        await using var station = BaseStation.Open(stationOptions.Read(parsed));
        await station.ListenAsync(address, cancellation);
        await using var server = await WatchServer.StartAsync(address, listen, cancellation);
        if (!IPAddress.IsLoopback(listen.Address))
        {
            Console.Error.WriteLine(
                "The page has no login and no encryption. Whoever reaches this address sees every gateway and can run range tests.");
        }

        Console.WriteLine(server.Url);
        Console.Error.WriteLine("Open that address in a browser. Ctrl+C stops.");
        await station.RunUntilAsync(cancellation);
        return ExitCode.Success;
    }

    private IPEndPoint ReadEndPoint(ParseResult parsed)
    {
        var port = parsed.GetValue(httpPort);
        if (port is < IPEndPoint.MinPort or > IPEndPoint.MaxPort)
        {
            throw new InputException($"--http-port takes 0 to {IPEndPoint.MaxPort}, not {port}.");
        }

        // IPAddress also reads a bare number as an address, and "0" would open the page to every network.
        var text = parsed.GetRequiredValue(httpAddress);
        return IPAddress.TryParse(text, out var address) && (text.Contains(':') || text == address.ToString())
            ? new IPEndPoint(address, port)
            : throw new InputException($"--http-address takes one of this machine's IP addresses, such as 127.0.0.1, not '{text}'.");
    }
}
