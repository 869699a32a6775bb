using System.CommandLine;
using Ceibo.Cli.Calibrate;
using Ceibo.Common;
using Ceibo.Desktop.Mqtt;
using Ceibo.Desktop.Requests;
using Ceibo.Survey.Fitting;
using Ceibo.Survey.Reading;
using Ceibo.Survey.Walk;

namespace Ceibo.Cli.RangeTest;

/// <summary><c>ceibo survey</c>: a range test at each stop of a walk, saved as the CSV that <c>ceibo calibrate</c> reads.</summary>
internal sealed class SurveyCommand : ICliCommand
{
    /// <summary>The study's step.</summary>
    private const double DefaultStepM = 5;

    private readonly RangeTestOptions options = new();

    private readonly Option<string> output = new("--out")
    {
        Description = "The CSV to write. An earlier survey in it is continued.",
        HelpName = "FILE",
        DefaultValueFactory = _ => "survey.csv",
    };

    public Command Build()
    {
        var command = new Command(
            "survey", "Walk a node away from the gateway, testing at each distance typed or piped in, and write a survey CSV.") { output };
        options.AddTo(command);
        command.SetAction(RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var log = new SurveyLog(parsed.GetRequiredValue(output));
        var stops = log.ReadStops();
        var broker = options.Gateway.Broker.Read(parsed);
        string gateway;
        await using (var found = await GatewayClient.ConnectAsync(broker, options.Gateway.Name(parsed), Patience.Default, cancellation))
        {
            gateway = found.Name;
        }

        log.Open();
        Console.Error.WriteLine(stops.Count == 0
            ? $"Surveying through '{gateway}' into {log.Path}. Switch off other routers, so that packets go direct."
            : $"Continuing {log.Path} after its stop at {stops[^1].DistanceM:0.##} m.");
        try
        {
            while (await DistancePrompt.AskAsync(Suggest(stops), cancellation) is { } distanceM)
            {
                try
                {
                    var stop = await MeasureAsync(broker, gateway, parsed, distanceM, cancellation);
                    Save(log, stop);
                    stops.Add(stop);
                }
                catch (FailureException error) when (DistancePrompt.IsInteractive && !cancellation.IsCancellationRequested)
                {
                    Console.Error.WriteLine(TerminalTable.Printable(error.Message));
                }
            }
        }
        finally
        {
            var distances = stops.DistinctBy(stop => stop.DistanceM).Count();
            Console.Error.WriteLine($"Distances saved in {log.Path}: {distances}.{(distances > 1 ? " Give it to ceibo calibrate." : "")}");
        }

        return ExitCode.Success;
    }

    /// <summary>One more step of the size of the last.</summary>
    private static double Suggest(List<Stop> stops) => stops switch
    {
        [] => DefaultStepM,
        [.., var before, var last] when last.DistanceM > before.DistanceM => Math.Round((2 * last.DistanceM) - before.DistanceM, 2),
        [.., var last] => last.DistanceM + DefaultStepM,
    };

    private async Task<Stop> MeasureAsync(
        BrokerAddress broker, string gatewayName, ParseResult parsed, double distanceM, CancellationToken cancellation)
    {
        // A laptop that is carried about loses its network between stops, so each stop connects afresh.
        await using var gateway = await GatewayClient.ConnectAsync(broker, gatewayName, Patience.Default, cancellation);
        var test = new RemoteRangeTest(gateway, options.Request(parsed, distanceM));
        var result = await RangeTestView.RunWithProgressAsync(test, cancellation);
        if (result.Cancelled)
        {
            throw new FailureException($"The test at {distanceM:0.##} m was cancelled and is not saved.");
        }

        if (result is { Hops: > 1, Received: > 0 })
        {
            throw new FailureException($"The stop at {distanceM:0.##} m is not saved: its packets took {result.Hops} hops, "
                + "so the RSSI is of another link. Switch off the other routers and repeat it.");
        }

        // Progress is lost while the uplink is down. If most of it was, the gateway's mean is the better figure.
        var samples = result.LocalRssi is { MeanDbm: { } meanDbm } rssi && 2 * test.SamplesDbm.Count < rssi.Samples
            ? [meanDbm]
            : test.SamplesDbm;
        return new Stop(distanceM, samples, result.Sent, result.Received);
    }

    private static void Save(SurveyLog log, Stop stop)
    {
        try
        {
            log.Append(stop);
        }
        catch (Exception error) when (error is FailureException or InputException or IOException or UnauthorizedAccessException)
        {
            Console.Write(SurveyLog.Lines(stop));
            throw new FailureException($"{error.Message} The stop's rows are printed above.", error);
        }

        Console.WriteLine(
            $"{stop.DistanceM:0.##} m: {stop.Received} of {stop.Sent} "
                + $"received{(stop.SamplesDbm.Count > 0 ? $", mean {stop.MeanDbm:0.0} dBm" : "")}");
        if (!Calibration.IsUsable(stop))
        {
            Console.Error.WriteLine("Fewer than half arrived. If the next stop is no better, the survey is complete.");
        }
        else if (stop.SamplesDbm.Count == 0)
        {
            Console.Error.WriteLine("The gateway got no RSSI for these packets, so the fit cannot use this stop. Repeat it.");
        }
    }
}
