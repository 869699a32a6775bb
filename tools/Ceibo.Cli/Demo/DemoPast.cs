using System.Text.Json;
using Ceibo.Emulator;
using Ceibo.Station;
using Ceibo.Station.Recording;

namespace Ceibo.Cli.Demo;

/// <summary>
/// A made-up week before the demo, so that there is something to chart: days and nights, a wet day that weakens every link,
/// a battery that runs down, and an outage that cost some readings.
/// </summary>
internal sealed class DemoPast
{
    private const int MostNodes = 42;
    private const int NodesAtFullRate = 6;
    private const int BatchSize = 500;
    private const long WeekMs = 7 * Period.DayMs;
    private const double RainLossDb = 6;

    private readonly Random random = new(DemoSite.Seed);
    private readonly long nowMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
    private readonly string prefix;
    private readonly List<Hop> hops;
    private long seq;

    /// <summary>Reads the mesh now, since that is not safe once the gateway runs.</summary>
    public DemoPast(EmulatedMesh mesh)
    {
        prefix = $"ceibo/{mesh.Scenario.Name}";
        hops = [.. mesh.Nodes.Take(MostNodes).Select((node, index) => (node, index)).Skip(1).Select(pair =>
        {
            var plans = mesh.Scenario.Nodes;
            var nearest = Enumerable.Range(0, pair.index).MaxBy(other => mesh.MeanDbm(pair.node, mesh.Nodes[other]));
            var distanceM = Math.Round(plans[pair.index].Position.DistanceM(plans[nearest].Position), 1);
            return new Hop(
                plans[pair.index].Address, plans[nearest].Address, mesh.MeanDbm(pair.node, mesh.Nodes[nearest]), distanceM,
                Math.Round(mesh.Scenario.Model.ExpectedDbm(distanceM), 1));
        })];
    }

    public void Record(Recorder recorder, CancellationToken stop)
    {
        foreach (var batch in Messages().Chunk(BatchSize).TakeWhile(_ => !stop.IsCancellationRequested))
        {
            recorder.Record(batch);
        }
    }

    private IEnumerable<Arrival> Messages()
    {
        var stepMs = 20 * Period.MinuteMs * (1 + (hops.Count / NodesAtFullRate));
        var outage = new Period(nowMs - (2 * Period.DayMs), nowMs - (2 * Period.DayMs) + (9 * Period.HourMs));
        for (var timeMs = nowMs - WeekMs; timeMs < nowMs; timeMs += stepMs)
        {
            foreach (var hop in outage.Contains(timeMs) ? [] : hops)
            {
                var (days, time) = ((double)(nowMs - timeMs) / Period.DayMs, Locale.Iso(timeMs));
                var (daylight, rain) = (-Math.Sin(2 * Math.PI * days), Math.Exp(-Math.Pow((days - 4.5) * 3, 2)));
                var values = new
                {
                    temperature = Scatter(26 + (5 * daylight) - (4 * rain), 0.4),
                    humidity = Scatter(65 - (15 * daylight) + (18 * rain), 1.5),
                    supply_mv = Math.Round(Scatter(3300 + (hop == hops[^1] ? 20 * days : 0), 5)),
                };
                var rssi_dbm = Scatter(hop.MeanDbm - (RainLossDb * rain), 1);
                yield return Message($"nodes/{hop.From}/reading", new { boot = 0, seq = ++seq, time, values });
                yield return Message(
                    $"links/{hop.From}/{hop.To}", new { time, rssi_dbm, distance_m = hop.DistanceM, expected_dbm = hop.ExpectedDbm });
            }
        }

        var (first, last) = (new { time = Locale.Iso(outage.From) }, new { time = Locale.Iso(outage.To) });
        var count = hops.Count * ((outage.To - outage.From) / stepMs);
        yield return Message("loss", new { boot = 0, seq = ++seq, last.time, kind = "reading", reason = "evicted", count, first, last });
    }

    private double Scatter(double value, double most) => Math.Round(value + (most * (random.NextDouble() - random.NextDouble())), 1);

    private Arrival Message(string path, object payload) => new($"{prefix}/{path}", JsonSerializer.SerializeToUtf8Bytes(payload), nowMs);

    private sealed record Hop(string From, string To, double MeanDbm, double DistanceM, double ExpectedDbm);
}
