namespace Ceibo.Planning.Search;

/// <summary>
/// Devices and the links that a layout relies on. Device 0 is the coordinator, and the installed routers and then
/// the sensors follow it. During the search a link may be too long; it then pulls its ends together.
/// </summary>
internal sealed class Backbone
{
    public const int Coordinator = 0;

    private readonly double[][] fixedLengthsM;
    private readonly int sensorCount;

    /// <param name="fixedSpots">The coordinator, the installed routers and the sensors.</param>
    /// <param name="fixedLengthsM">For each two of them, the length on flat ground of a link as good as theirs.</param>
    /// <param name="sensorCount">How many of them are sensors.</param>
    public Backbone(IEnumerable<Spot> fixedSpots, double[][] fixedLengthsM, int sensorCount = 0)
    {
        this.sensorCount = sensorCount;
        this.fixedLengthsM = fixedLengthsM;
        foreach (var spot in fixedSpots)
        {
            Add(spot);
        }

        FixedCount = Count;
    }

    private Backbone(Backbone other)
    {
        Spots = [.. other.Spots];
        Links = [.. other.Links.Select(links => new List<int>(links))];
        fixedLengthsM = other.fixedLengthsM;
        sensorCount = other.sensorCount;
        FixedCount = other.FixedCount;
    }

    public List<Spot> Spots { get; } = [];

    public List<List<int>> Links { get; } = [];

    /// <summary>The devices below this index may be neither moved nor removed.</summary>
    public int FixedCount { get; }

    public int Count => Spots.Count;

    public int MovableCount => Count - FixedCount;

    public Backbone Copy() => new(this);

    public int Add(Spot spot)
    {
        Spots.Add(spot);
        Links.Add([]);
        return Count - 1;
    }

    /// <summary>False for a sensor, which sleeps.</summary>
    public bool Relays(int device) => (uint)(FixedCount - 1 - device) >= (uint)sensorCount;

    public IEnumerable<Spot> RelaySpots() => Spots.Where((_, device) => Relays(device));

    public bool AreFixed(int a, int b) => a < FixedCount && b < FixedCount;

    public bool CanLink(int a, int b) => a != b && (Relays(a) || Relays(b)) && !Links[a].Contains(b);

    public void Link(int a, int b)
    {
        Links[a].Add(b);
        Links[b].Add(a);
    }

    public void Unlink(int a, int b)
    {
        Links[a].Remove(b);
        Links[b].Remove(a);
    }

    public double Length(int a, int b) => AreFixed(a, b) ? fixedLengthsM[a][b] : Spots[a].Distance(Spots[b]);

    public IEnumerable<(int A, int B)> AllLinks() =>
        Links.SelectMany((links, a) => links.Where(b => a < b).Select(b => (a, b)));

    /// <summary>Takes a router out and joins its neighbours to each other, so that no route gains a hop.</summary>
    public void Bypass(int router)
    {
        foreach (var a in Links[router])
        {
            foreach (var b in Links[router].Where(b => CanLink(a, b)))
            {
                Link(a, b);
            }
        }

        Remove(router);
    }

    public void Remove(int router)
    {
        Links[router].ForEach(neighbour => Links[neighbour].Remove(router));
        Spots.RemoveAt(router);
        Links.RemoveAt(router);
        foreach (var links in Links)
        {
            for (var index = 0; index < links.Count; index++)
            {
                links[index] -= links[index] > router ? 1 : 0;
            }
        }
    }
}
