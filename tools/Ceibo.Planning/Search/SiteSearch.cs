using System.Collections.Concurrent;

namespace Ceibo.Planning.Search;

/// <summary>
/// Chooses the fewest gateway sites that it can find from which nearly all the ground is a comfortable number of hops away.
/// For each number of sites it starts from an even split, and from the last answer with one site more, and moves a site at a time.
/// </summary>
internal sealed class SiteSearch(
    Problem problem, Lattice lattice, List<Demand> demands, List<Spot>? listed, Dice dice, CancellationToken cancellation)
{
    public const int MostGateways = 40;

    /// <summary>Of the area, which may be further out than is comfortable. One sensor must weigh more than this.</summary>
    public const double FarShare = 0.006;

    // A detour around a failed router takes more hops. With fewer than two in hand, the outer ring needs so many
    // routers that another gateway is the cheaper.
    private const int ComfortableHops = RadioLimits.MaxHops - 2;
    private const int TooFarHops = RadioLimits.MaxHops + 3;
    private const double FarCost = 2000;
    private const int TriesPerMove = 8;

    // A gateway's share of the devices that it can track, which leaves room for an uneven split.
    private const double FairLoad = 0.6;

    private static readonly double[] MoveLinks = [4, 2, 2, 1, 1, 0.5, 0.5];

    private readonly ConcurrentDictionary<Spot, byte[]> hopsBySite = new();

    /// <summary>Null if the listed sites together, or the most gateways allowed, do not serve everything.</summary>
    public List<Spot>? Find()
    {
        // A listed site cannot be moved to suit, so the hops in hand are given up if there is no other way.
        var hopLimit = Enumerable.Range(ComfortableHops, RadioLimits.MaxHops - ComfortableHops + 1)
            .FirstOrDefault(hops => listed is null || Serves(listed, hops));
        var rangeM = (hopLimit * problem.LinkM) + problem.ReachM;
        var devices = (problem.Area.Area / problem.RouterWorthM2) + (2 * demands.Count(demand => demand.Tile is null));
        var fewest = Math.Max(
            (1 - FarShare) * problem.Area.Area / (Math.PI * rangeM * rangeM), devices / (FairLoad * RadioLimits.MostDevices));
        var most = hopLimit == 0 ? 0 : Math.Min(listed?.Count ?? MostGateways, MostGateways);

        List<Spot> last = [];
        for (var count = Math.Max(1, Math.Min((int)Math.Ceiling(fewest), listed?.Count ?? int.MaxValue)); count <= most; count++)
        {
            var sites = Improve(Extend(EvenSplit(count), count), hopLimit);
            if (!Serves(sites, hopLimit) && last.Count > 0)
            {
                sites = new[] { sites, Improve(Extend(last, count), hopLimit) }.MinBy(tried => Cost(Nearest(tried), hopLimit))!;
            }

            if (Serves(last = sites, hopLimit))
            {
                return [.. sites.OrderByDescending(site => site.Y).ThenBy(site => site.X)];
            }
        }

        return null;
    }

    /// <summary>For each demand, the hops from this site to the router that would serve it. A sensor's own link counts as one.</summary>
    public byte[] HopsFrom(Spot site) => hopsBySite.GetOrAdd(site, _ =>
    {
        var hops = lattice.HopsFrom(site);
        var rangeM = (RadioLimits.MaxHops * problem.LinkM) + problem.ReachM;
        return [.. demands.Select(demand =>
        {
            var distanceM = demand.Spot.Distance(site);
            var isDirect = demand.Tile is null ? problem.Fits(site, demand.Spot, problem.SensorLinkM) : distanceM <= problem.ReachM;
            var fewest = isDirect ? 0 : TooFarHops;
            foreach (var server in distanceM <= rangeM ? demand.Servers : [])
            {
                fewest = Math.Min(fewest, hops[server]);
            }

            return (byte)(fewest + (demand.Tile is null ? 1 : 0));
        })];
    });

    /// <summary>For each demand, the hops from the nearest of these sites.</summary>
    public byte[] Nearest(IEnumerable<Spot> sites) =>
        sites.Select(HopsFrom).Aggregate(Enumerable.Repeat((byte)TooFarHops, demands.Count).ToArray(), Lesser);

    private static byte[] Lesser(byte[] first, byte[] second)
    {
        var lesser = new byte[first.Length];
        for (var index = 0; index < lesser.Length; index++)
        {
            lesser[index] = Math.Min(first[index], second[index]);
        }

        return lesser;
    }

    private bool Serves(List<Spot> sites, int hopLimit) =>
        demands.Zip(Nearest(sites)).Where(pair => pair.Second > hopLimit).Sum(pair => pair.First.Weight) <= FarShare;

    /// <summary>Ground beyond the limit costs most. The square of the hops then draws each site to the middle of its ground.</summary>
    private double Cost(byte[] hops, int hopLimit)
    {
        var cost = 0.0;
        for (var index = 0; index < hops.Length; index++)
        {
            cost += demands[index].Weight * ((hops[index] * hops[index]) + (FarCost * Math.Max(0, hops[index] - hopLimit)));
        }

        return cost;
    }

    private List<Spot> EvenSplit(int count)
    {
        var samples = demands.Where((_, index) => index % (1 + (demands.Count / 1000)) == 0).Select(demand => demand.Spot).ToList();
        return [.. GatewaySites.Cluster(samples, samples[0], count).Select(centre => SiteNear(centre, [])).Distinct()];
    }

    /// <summary>Adds sites near what is served worst, until there are so many.</summary>
    private List<Spot> Extend(List<Spot> sites, int count)
    {
        List<Spot> more = [.. sites];
        while (more.Count < count)
        {
            var worst = demands.Zip(Nearest(more)).MaxBy(pair => (pair.Second, more.Min(pair.First.Spot.SquaredDistance))).First;
            more.Add(SiteNear(worst.Spot, more));
        }

        return more;
    }

    private Spot SiteNear(Spot spot, List<Spot> taken) => (listed ?? lattice.Places).Except(taken).MinBy(spot.SquaredDistance);

    private List<Spot> Improve(List<Spot> sites, int hopLimit)
    {
        foreach (var links in MoveLinks)
        {
            for (var index = 0; index < sites.Count; index++)
            {
                var others = Nearest(sites.Where((_, other) => other != index));
                List<Spot> tries = [sites[index], .. (listed ?? PlacesAround(sites[index], links)).Except(sites)];
                var costs = new double[tries.Count];
                Parallel.For(0, tries.Count, new ParallelOptions { CancellationToken = cancellation }, tried =>
                    costs[tried] = Cost(Lesser(others, HopsFrom(tries[tried])), hopLimit));
                sites[index] = tries[Array.IndexOf(costs, costs.Min())];
            }
        }

        return sites;
    }

    private List<Spot> PlacesAround(Spot site, double links)
    {
        var places = lattice.Within(site, links * problem.LinkM);
        return [.. Enumerable.Range(0, TriesPerMove).Select(_ => lattice.Places[places[dice.Below(places.Count)]])];
    }
}
