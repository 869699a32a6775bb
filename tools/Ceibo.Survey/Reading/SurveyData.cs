using Ceibo.Propagation;

namespace Ceibo.Survey.Reading;

/// <summary>A survey as read: its rows, and whatever the reader had to assume or pass over.</summary>
internal sealed record SurveyData(IReadOnlyList<Stop> Rows, IReadOnlyList<string> Warnings)
{
    /// <summary>The terrain file whose losses were taken out of the samples, if any.</summary>
    public string? Terrain { get; init; }

    /// <summary>One stop for each distance, nearest first.</summary>
    public List<Stop> ByDistance() => [.. Rows.GroupBy(row => row.DistanceM).Select(Merge).OrderBy(stop => stop.DistanceM)];

    /// <summary>One stop for each named link, in the file's order.</summary>
    public List<Stop> ByLink() => [.. Rows.GroupBy(row => (row.Name, row.DistanceM)).Select(Merge)];

    private static Stop Merge(IEnumerable<Stop> rows) => rows.First() with
    {
        SamplesDbm = rows.SelectMany(row => row.SamplesDbm).ToArray(),
        Sent = rows.Sum(row => row.Sent),
        Received = rows.Sum(row => row.Received),
        GroundLossDb = rows.Sum(row => row.GroundLossDb * Math.Max(1, row.SamplesDbm.Count))
            / rows.Sum(row => Math.Max(1, row.SamplesDbm.Count)),
    };
}

/// <summary>What was measured at one distance. A stop where nothing arrived has counts and no samples.</summary>
internal sealed record Stop(double DistanceM, IReadOnlyList<double> SamplesDbm, long Sent = 0, long Received = 0, string Name = "")
{
    /// <summary>
    /// How much too strong the samples are on average, because the weakest packets left none. Only the truncated fit sets it.
    /// </summary>
    public double CutOffBiasDb { get; init; }

    /// <summary>Where the two radios stood, if the row says so and the reader was asked for it.</summary>
    public (GeoPoint From, GeoPoint To)? Ends { get; init; }

    /// <summary>What the ground cost this stop. It has been added to the samples, which are thus those of flat ground.</summary>
    public double GroundLossDb { get; init; }

    public double MeanDbm => SamplesDbm.Average() - CutOffBiasDb;

    /// <summary>The share of packets that arrived; null when they were not counted.</summary>
    public double? Delivery => Sent > 0 ? (double)Received / Sent : null;
}
