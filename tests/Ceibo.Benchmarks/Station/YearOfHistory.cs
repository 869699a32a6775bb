using System.Diagnostics;
using System.Text.Json;
using Ceibo.Station;
using Ceibo.Station.Recording;
using Ceibo.Station.Storage;

namespace Ceibo.Benchmarks.Station;

/// <summary>
/// Made-up history of gateways with 42 nodes. Each node has three values a minute, and two links with a sample every ten.
/// The first day goes through the station's own code, and SQL copies it to the others.
/// </summary>
internal sealed class YearOfHistory(int gateways, int days)
{
    public const int NodesPerGateway = 42;

    /// <summary>2025-01-01 at midnight, UTC.</summary>
    public const long StartMs = 1_735_689_600_000;

    private const long FirstDay = StartMs / Period.DayMs;
    private const int MinutesPerDay = 24 * 60;

    private readonly Random random = new(1);

    public Period Whole => new(StartMs, StartMs + (days * Period.DayMs));

    public long Readings => (long)gateways * NodesPerGateway * MinutesPerDay * days;

    public static string Gateway(int number) => $"site{number}";

    public static string Address(int node) => $"0013A200{node:X8}";

    /// <summary>Adds the days that the store lacks, for up to so long. Returns whether it now has them all.</summary>
    public bool Fill(Store store, TimeSpan limit)
    {
        var spent = Stopwatch.StartNew();
        long DaysStored() => store.Read(sql => sql.Whole("SELECT max(day) FROM link_hours") + 1 - FirstDay) ?? 0;
        if (DaysStored() == 0)
        {
            var recorder = new Recorder(store);
            foreach (var batch in FirstDayMessages().Chunk(20_000))
            {
                recorder.Record(batch);
            }
        }

        for (var day = DaysStored(); day < days && spent.Elapsed < limit; day++)
        {
            store.Write(sql => CopyFirstDay(sql, day));
        }

        Console.WriteLine($"The history has {DaysStored()} of {days} days, in {store.SizeBytes() / 1e9:F2} GB.");
        return DaysStored() >= days;
    }

    /// <summary>Every node's readings from a time on, minute by minute.</summary>
    public IEnumerable<Arrival> ReadingsFrom(long fromMs, long boot) =>
        from minute in Enumerable.Range(0, MinutesPerDay * 366)
        from gateway in Enumerable.Range(0, gateways)
        from node in Enumerable.Range(1, NodesPerGateway)
        let time = Locale.Iso(fromMs + (minute * Period.MinuteMs) + random.Next(50_000))
        let values = new { temperature = Around(26, 5), humidity = Around(65, 15), supply_mv = random.Next(3250, 3300) }
        select Message(
            gateway,
            $"nodes/{Address(node)}/reading",
            new { boot, seq = (minute * NodesPerGateway) + node, time, node = Address(node), values });

    private static Arrival Message(int gateway, string path, object payload) =>
        new($"ceibo/{Gateway(gateway)}/{path}", JsonSerializer.SerializeToUtf8Bytes(payload), StartMs);

    private static void CopyFirstDay(Sql sql, long day)
    {
        var (hour, time) = ($"hour + {24 * day}", $"time_ms + {day * Period.DayMs}");
        var (detail, summaries) = ($"WHERE hour BETWEEN {FirstDay * 24} AND {(FirstDay * 24) + 23}", $"WHERE day = {FirstDay}");
        sql.Execute($"""
            INSERT INTO readings
            SELECT {hour}, node_id, {time}, boot, seq + {day * MinutesPerDay * NodesPerGateway}, timed, numbers, NULL, NULL
            FROM readings {detail};
            INSERT INTO sensor_hours SELECT day + {day}, sensor_id, {hour}, samples, total, lowest, highest FROM sensor_hours {summaries};
            INSERT INTO link_samples SELECT {hour}, link_id, {time}, rssi_dbm, lqi, distance_m, expected_dbm FROM link_samples {detail};
            INSERT INTO link_hours
            SELECT day + {day}, link_id, {hour}, samples, total, squares, lowest, highest, lqi_samples, lqi_total, distance_m, expected_dbm
            FROM link_hours {summaries}
            """);
    }

    private double Around(double middle, double most) => Math.Round(middle + (most * (random.NextDouble() - random.NextDouble())), 1);

    private IEnumerable<Arrival> FirstDayMessages()
    {
        var names =
            from gateway in Enumerable.Range(0, gateways)
            from node in Enumerable.Range(0, NodesPerGateway + 1)
            select Message(gateway, $"nodes/{Address(node)}/info", new { name = $"Node {node}" });
        var links =
            from tenth in Enumerable.Range(0, MinutesPerDay / 10)
            from gateway in Enumerable.Range(0, gateways)
            from node in Enumerable.Range(1, NodesPerGateway)
            from path in new[] { $"links/{Address(node)}/{Address(node - 1)}", $"links/{Address(node - 1)}/{Address(node)}" }
            let time = Locale.Iso(StartMs + (tenth * 10 * Period.MinuteMs))
            select Message(gateway, path, new { time, rssi_dbm = Around(-78, 4), lqi = 200, distance_m = 70.5, expected_dbm = -79.1 });

        // A boot number of the size that gateways draw.
        return names.Concat(ReadingsFrom(StartMs, boot: 500_000_000).Take(gateways * NodesPerGateway * MinutesPerDay)).Concat(links);
    }
}
