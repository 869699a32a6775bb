using Ceibo.Propagation;
using Ceibo.Station.Storage;

namespace Ceibo.Station.Queries;

/// <summary>What <paramref name="To"/> heard of <paramref name="From"/> in a period, which may be nothing.</summary>
/// <param name="DistanceM">The last that the gateway gave in the period, or else from the nodes' present positions.</param>
internal sealed record SurveyedLink(StoredNode From, StoredNode To, double? DistanceM)
{
    /// <summary>How many RSSI figures were stored. Each is the gateway's running mean, so they scatter less than packets do.</summary>
    public long Samples { get; init; }

    public double? MeanDbm { get; init; }

    public double? SigmaDb { get; init; }

    public double? MinDbm { get; init; }

    public double? ExpectedDbm { get; init; }

    /// <summary>The mean from neighbour tables. A gateway measures RSSI only on the links in use, so many have only this.</summary>
    public double? Lqi { get; init; }

    public string? Method { get; init; }

    /// <summary>The radio's sensitivity, as the gateway's margin gives it.</summary>
    public double? SensitivityDbm { get; init; }

    public bool Heard => Samples > 0 || Lqi is not null;
}

/// <summary>The links of a period as a survey, to the whole hour.</summary>
internal sealed class LinkSurvey(Store store)
{
    /// <summary>Every link that was heard.</summary>
    public List<SurveyedLink> Heard(Period? period, string? gateway) => store.Read(sql =>
    {
        var where = new Where().DuringHours(period ?? Period.All);
        var sums = sql.List(
            $"""
            SELECT t.link_id, t.samples, t.total, t.squares, t.lowest, t.lqi_total, nullif(t.lqi_samples, 0), t.expected_dbm, h.distance_m
            FROM (
              SELECT link_id, sum(samples) AS samples, sum(total) AS total, sum(squares) AS squares, min(lowest) AS lowest,
                sum(lqi_total) AS lqi_total, sum(lqi_samples) AS lqi_samples, avg(expected_dbm) AS expected_dbm, max(hour) AS hour
              FROM link_hours {where} GROUP BY link_id) t
            JOIN link_hours h ON h.day = t.hour / 24 AND h.link_id = t.link_id AND h.hour = t.hour
            """,
            row => (Id: row.Whole(), Samples: (long)row.Number(), Total: row.Number(), Squares: row.Number(), Lowest: row.NumberOrNull(),
                Lqi: row.Number() / row.NumberOrNull(), Expected: row.NumberOrNull(), Distance: row.NumberOrNull()));
        var links = StoredLink.Find(sql, gateway);
        return sums.Join(links.Values, sum => sum.Id, link => link.Id, (sum, link) =>
            new SurveyedLink(link.From, link.To, sum.Distance ?? DistanceM(link.From, link.To))
            {
                Samples = sum.Samples,
                MeanDbm = sum.Samples > 0 ? sum.Total / sum.Samples : null,
                SigmaDb = sum.Samples > 1
                    ? Math.Sqrt(Math.Max(0, sum.Squares - (sum.Total * sum.Total / sum.Samples)) / (sum.Samples - 1))
                    : null,
                MinDbm = sum.Lowest,
                ExpectedDbm = sum.Expected,
                Lqi = sum.Lqi,
                Method = link.Method,
                SensitivityDbm = link.SensitivityDbm,
            }).ToList();
    });

    /// <summary>
    /// Every link that was heard, and every other pair of one gateway's nodes that have positions and were each heard by some node.
    /// A fit that leaves those pairs out finds the forest more open than it is.
    /// </summary>
    public IReadOnlyList<SurveyedLink> Measure(Period? period, string? gateway = null)
    {
        var heard = Heard(period, gateway);
        var known = heard.Select(link => (link.From.Id, link.To.Id)).ToHashSet();
        var onAir = heard.SelectMany(link => new[] { link.From, link.To }).DistinctBy(node => node.Id).Where(node => node.Lat is not null);
        var unheard = onAir.GroupBy(node => node.Gateway).SelectMany(nodes => nodes.SelectMany(
            from => nodes.Where(to => to.Id != from.Id && !known.Contains((from.Id, to.Id))),
            (from, to) => new SurveyedLink(from, to, DistanceM(from, to))));
        return [.. heard, .. unheard];
    }

    private static double? DistanceM(StoredNode from, StoredNode to) =>
        (from, to) is ({ Lat: { } lat, Lon: { } lon }, { Lat: { } toLat, Lon: { } toLon })
        ? new GeoPoint(lat, lon).DistanceM(new GeoPoint(toLat, toLon))
        : null;
}
