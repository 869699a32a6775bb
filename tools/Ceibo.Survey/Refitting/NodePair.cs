using Ceibo.Terrain;

namespace Ceibo.Survey.Refitting;

/// <summary>One observation of the fit. A pair's two directions and all their samples cross the same trees, so they count once.</summary>
internal sealed record NodePair(MeshNode One, MeshNode Other, double DistanceM)
{
    /// <summary>How many routers an Ember stack lists. Beyond that it keeps the best.</summary>
    private const int TableSize = 16;

    // The weakest links are listed only at their better moments, so their LQI says no more than that they are weak.
    private const double WeakShare = 0.2;

    // Pairs much further apart than any that was heard add only time.
    private const double FurthestOverHeard = 1.5;

    public (long, long) Key => (One.Id, Other.Id);

    public long Samples { get; init; }

    public double? MeanDbm { get; init; }

    public int? Lqi { get; init; }

    /// <summary>The least LQI at which the pair was sure to be listed. Null when neither node's table was read.</summary>
    public int? LeastLqi { get; init; }

    /// <summary>The loss of the worst knife edge between the two.</summary>
    public double EdgeDb { get; init; }

    /// <summary>What ITU-R P.526 predicts on top of that.</summary>
    public double FurtherDb { get; init; }

    public bool IsHeard => MeanDbm is not null || Lqi is not null;

    /// <summary>All that is known is that it lies under <see cref="LeastLqi"/>.</summary>
    public bool IsCensored => LeastLqi is not null && !(Lqi >= LeastLqi);

    public bool HasUsableRssi => MeanDbm is not null && !IsCensored;

    /// <param name="links">Between routers, each with a distance.</param>
    public static List<NodePair> Of(IReadOnlyList<MeshLink> links)
    {
        var pairs = links.GroupBy(link => (Math.Min(link.From.Id, link.To.Id), Math.Max(link.From.Id, link.To.Id)))
            .OrderBy(ways => ways.Key).Select(ways => Join([.. ways])).ToList();
        var listed = pairs.Select(pair => pair.Lqi).OfType<int>().Order().ToList();
        var weak = listed.ElementAtOrDefault((int)(WeakShare * listed.Count));
        var tables = links.Where(link => link.ListedLqi is not null)
            .GroupBy(link => link.To.Id, link => LqiScale.Step(link.ListedLqi!.Value))
            .ToDictionary(table => table.Key, table => (int?)Math.Max(weak, table.OrderDescending().ElementAtOrDefault(TableSize - 1)));
        var furthestM = FurthestOverHeard * pairs.Where(pair => pair.IsHeard).Max(pair => (double?)pair.DistanceM);
        return
        [
            .. pairs.Where(pair => pair.DistanceM <= furthestM)
                .Select(pair => pair with { LeastLqi = new[] { pair.One, pair.Other }.Min(node => tables.GetValueOrDefault(node.Id)) })
                .Where(pair => pair.IsHeard || pair.LeastLqi is not null),
        ];
    }

    /// <summary>A pair that lacks a position is taken as on flat ground.</summary>
    public NodePair Over(Ground ground, double wavelengthM)
    {
        if ((One.Position, Other.Position) is not ({ } from, { } to))
        {
            return this;
        }

        var relief = ground.Relief;
        var obstruction = relief.Between(relief.At(from), relief.At(to), DistanceM, ground.AntennaM, wavelengthM);
        var edgeDb = obstruction.IsKnown
            ? Diffraction.KnifeEdgeDb(obstruction.EdgeNu)
            : throw ground.Void($"between {One.Name} and {Other.Name}");
        return this with { EdgeDb = edgeDb, FurtherDb = obstruction.LossDb(DistanceM) - edgeDb };
    }

    private static NodePair Join(MeshLink[] ways)
    {
        // The distance of a link that was heard is the gateway's own, which may have been taped.
        var first = ways.MaxBy(link => link.MeanDbm is not null || link.Lqi is not null)!;
        var (one, other) = first.From.Id < first.To.Id ? (first.From, first.To) : (first.To, first.From);
        var samples = ways.Sum(link => link.MeanDbm is null ? 0 : link.Samples);
        return new NodePair(one, other, first.DistanceM!.Value)
        {
            Samples = samples,
            MeanDbm = samples > 0 ? ways.Sum(link => link.MeanDbm * link.Samples) / samples : null,
            Lqi = ways.Average(link => link.ListedLqi) is { } lqi ? LqiScale.Step(lqi) : null,
        };
    }
}
