namespace Ceibo.Planning.Audit;

/// <summary>The routes from the coordinators over a set of links. No link joins two meshes, and no route passes through a sensor.</summary>
internal sealed class Routes
{
    private const int NoFailure = -1;

    // Above this many devices, a router that is itself beyond the hop limit is not failed in turn: it is a fault already.
    private const int LargestExhaustive = 2048;

    private readonly IReadOnlyList<Device> devices;
    private readonly List<AuditedLink>[] links;
    private readonly int[] coordinators;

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
        Array.ForEach(coordinators, coordinator => CountHops(coordinator, NoFailure, Hops));
    }

    /// <summary>From each device to its coordinator; null without a route.</summary>
    public int?[] Hops { get; }

    /// <summary>For each device, its hops after the worst failure of another, and those whom its own failure cuts off.</summary>
    public (int?[] WorstHops, List<int>[] Dependants) FailEachRouter()
    {
        int?[] worst = [.. Hops];
        List<int>[] dependants = [.. devices.Select(_ => new List<int>())];
        var after = new int?[devices.Count];
        foreach (var coordinator in coordinators)
        {
            var mesh = CountHops(coordinator, NoFailure, after).Order().ToList();

            // A failure lengthens a route only if some device has no other neighbour as close to the coordinator.
            var soleParents = mesh.Select(SoleParent).OfType<int>().Distinct()
                .Where(router => router != coordinator && (mesh.Count <= LargestExhaustive || Hops[router] <= RadioLimits.MaxHops));
            foreach (var failed in soleParents)
            {
                mesh.ForEach(device => after[device] = null);
                CountHops(coordinator, failed, after);
                foreach (var device in mesh.Where(device => device != failed))
                {
                    worst[device] = worst[device] is null || after[device] is null
                        ? null
                        : Math.Max(worst[device]!.Value, after[device]!.Value);
                    if (Hops[device] <= RadioLimits.MaxHops && after[device] is null or > RadioLimits.MaxHops)
                    {
                        dependants[failed].Add(device);
                    }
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

    private int? SoleParent(int device) =>
        links[device].Select(link => Other(link, device))
            .Where(other => Hops[other] < Hops[device] && devices[other].Role != DeviceRole.Sensor).Take(2).ToList() is [var only]
            ? only
            : null;

    /// <summary>Fills in the hops of every device that it reaches, and returns those devices.</summary>
    private List<int> CountHops(int coordinator, int failed, int?[] hops)
    {
        hops[coordinator] = 0;
        List<int> reached = [coordinator];
        for (var next = 0; next < reached.Count; next++)
        {
            foreach (var link in Onward(reached[next]))
            {
                if (Other(link, reached[next]) is var neighbour && neighbour != failed && hops[neighbour] is null)
                {
                    hops[neighbour] = hops[reached[next]] + 1;
                    reached.Add(neighbour);
                }
            }
        }

        return reached;
    }
}
