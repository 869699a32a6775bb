namespace Ceibo.Planning.Audit;

/// <summary>The routes from the coordinators over a set of links. No link joins two meshes, and no route passes through a sensor.</summary>
internal sealed class Routes
{
    // Above this many devices, a router that is itself beyond the hop limit is not failed in turn: it is a fault already.
    private const int LargestExhaustive = 2048;

    private readonly IReadOnlyList<Device> devices;
    private readonly List<AuditedLink>[] links;
    private readonly int[] coordinators;
    private readonly List<int>[] meshes;

    public Routes(IReadOnlyList<Device> devices, IEnumerable<AuditedLink> usable)
    {
        this.devices = devices;
        coordinators =
        [
            .. Enumerable.Range(0, devices.Count).Where(device => device == 0 || devices[device].Role == DeviceRole.Coordinator),
        ];
        links = [.. devices.Select(_ => new List<AuditedLink>())];
        foreach (var link in usable)
        {
            links[link.From].Add(link);
            links[link.To].Add(link);
        }

        Hops = new int?[devices.Count];
        meshes = [.. coordinators.Select(CountHops)];
    }

    /// <summary>From each device to its coordinator; null without a route.</summary>
    public int?[] Hops { get; }

    /// <summary>For each device, its hops after the worst failure of another, and those whom its own failure cuts off.</summary>
    public (int?[] WorstHops, List<int>[] Dependants) FailEachRouter()
    {
        int?[] worst = [.. Hops];
        List<int>[] dependants = [.. devices.Select(_ => new List<int>())];
        int[] parents = [.. Enumerable.Range(0, devices.Count).Select(device => Relays(device).Count(relay => Hops[relay] < Hops[device]))];
        var routers = meshes.SelectMany(mesh =>
            mesh.Skip(1).Where(router => mesh.Count <= LargestExhaustive || Hops[router] <= RadioLimits.MaxHops));
        foreach (var failed in routers)
        {
            foreach (var (device, hops) in HopsWithout(failed, parents).OrderBy(rerouted => rerouted.Key))
            {
                worst[device] = worst[device] is { } soFar && hops is { } now ? Math.Max(soFar, now) : null;
                if (Hops[device] <= RadioLimits.MaxHops && hops is null or > RadioLimits.MaxHops)
                {
                    dependants[failed].Add(device);
                }
            }
        }

        return (worst, dependants);
    }

    /// <summary>For each device, the share of packets that cross every link of its best route; null without a route.</summary>
    public double?[] Delivery(Func<AuditedLink, double> ofLink)
    {
        var shares = new double?[devices.Count];
        var best = new PriorityQueue<int, double>(coordinators.Select(coordinator => (coordinator, -1.0)));
        while (best.TryDequeue(out var device, out var negated))
        {
            if (shares[device] is null)
            {
                shares[device] = -negated;
                best.EnqueueRange(Onward(device).Where(link => shares[Other(link, device)] is null)
                    .Select(link => (Other(link, device), negated * ofLink(link))));
            }
        }

        return shares;
    }

    private static int Other(AuditedLink link, int device) => link.From == device ? link.To : link.From;

    private List<AuditedLink> Onward(int device) => devices[device].Role == DeviceRole.Sensor ? [] : links[device];

    private IEnumerable<int> Relays(int device) =>
        links[device].Select(link => Other(link, device)).Where(other => devices[other].Role != DeviceRole.Sensor);

    /// <summary>The new hops of the devices whose every shortest route passes through the failed router. No other's change.</summary>
    private Dictionary<int, int?> HopsWithout(int failed, int[] parents)
    {
        var (after, lostParents) = (new Dictionary<int, int?>(), new Dictionary<int, int>());
        var orphans = new Queue<int>([failed]);
        while (orphans.TryDequeue(out var lost))
        {
            foreach (var child in Onward(lost).Select(link => Other(link, lost)).Where(other => Hops[other] > Hops[lost]))
            {
                if ((lostParents[child] = lostParents.GetValueOrDefault(child) + 1) == parents[child])
                {
                    after[child] = null;
                    orphans.Enqueue(child);
                }
            }
        }

        var detours = new PriorityQueue<int, int>(
            from device in after.Keys
            from relay in Relays(device)
            where relay != failed && !after.ContainsKey(relay)
            select (device, Hops[relay]!.Value + 1));
        while (detours.TryDequeue(out var device, out var hops))
        {
            if (after[device] is null)
            {
                after[device] = hops;
                detours.EnqueueRange(Onward(device).Select(link => Other(link, device)).Where(after.ContainsKey), hops + 1);
            }
        }

        return after;
    }

    /// <summary>Fills in the hops of every device that it reaches, and returns those devices.</summary>
    private List<int> CountHops(int coordinator)
    {
        Hops[coordinator] = 0;
        List<int> reached = [coordinator];
        for (var next = 0; next < reached.Count; next++)
        {
            foreach (var link in Onward(reached[next]))
            {
                if (Other(link, reached[next]) is var neighbour && Hops[neighbour] is null)
                {
                    Hops[neighbour] = Hops[reached[next]] + 1;
                    reached.Add(neighbour);
                }
            }
        }

        return reached;
    }
}
