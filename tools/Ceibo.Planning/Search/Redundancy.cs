using System.Runtime.InteropServices;

namespace Ceibo.Planning.Search;

/// <summary>
/// Tells whether a backbone keeps the hop limit after any one router fails. The search asks this
/// very often, so each failure reroutes only the routers whose every shortest route it cuts.
/// </summary>
internal sealed class Redundancy(Backbone backbone)
{
    private const int TooFar = RadioLimits.MaxHops + 1;

    private readonly int[] hops = new int[backbone.Count];
    private readonly int[] parents = new int[backbone.Count];
    private readonly int[] lostParents = new int[backbone.Count];
    private readonly int[] lostIn = new int[backbone.Count];
    private readonly int[] queue = new int[backbone.Count];
    private readonly int[] usualHops = new int[backbone.Count];

    // For each device, the failure that last ruled out a change to its links. It usually does so again.
    private readonly int[] lastCulprit = new int[backbone.Count];
    private int trial;

    /// <summary>The devices visited so far, as a measure of work.</summary>
    public long Visits { get; private set; }

    public int[] Hops()
    {
        CountHops();
        return [.. hops];
    }

    public bool Holds() => HoldsWithout(Backbone.Coordinator, Backbone.Coordinator);

    /// <summary>Drops the links that are not usable and then the longest, for as long as the rest suffice.</summary>
    public void Prune(Problem problem)
    {
        var worstFirst = backbone.AllLinks()
            .OrderBy(link => problem.Fits(backbone, link.A, link.B))
            .ThenByDescending(link => backbone.Length(link.A, link.B));
        foreach (var (a, b) in worstFirst.ToList())
        {
            backbone.Unlink(a, b);
            if (!HoldsWithout(a, b))
            {
                backbone.Link(a, b);
            }
        }
    }

    /// <summary>Judges the backbone just after the link between these two was taken out.</summary>
    public bool HoldsWithout(int a, int b)
    {
        if (!HasSpareLink(a) || !HasSpareLink(b) || !CountHops() || !Survives(lastCulprit[a]) || !Survives(lastCulprit[b]))
        {
            return false;
        }

        for (var router = 1; router < backbone.Count; router++)
        {
            if (!Survives(router))
            {
                lastCulprit[a] = router;
                return false;
            }
        }

        return true;
    }

    private ReadOnlySpan<int> Onward(int device) => backbone.Relays(device) ? CollectionsMarshal.AsSpan(backbone.Links[device]) : [];

    private bool HasSpareLink(int device) =>
        device == Backbone.Coordinator || backbone.Links[device] is { Count: > 1 } or [Backbone.Coordinator];

    private bool CountHops()
    {
        Array.Fill(hops, TooFar);
        Array.Clear(parents);
        hops[Backbone.Coordinator] = 0;
        queue[0] = Backbone.Coordinator;
        var reached = 1;
        for (var next = 0; next < reached && hops[queue[next]] < RadioLimits.MaxHops; next++)
        {
            var childHops = hops[queue[next]] + 1;
            foreach (var child in Onward(queue[next]))
            {
                if (hops[child] >= childHops && parents[child]++ == 0)
                {
                    hops[child] = childHops;
                    queue[reached++] = child;
                }
            }
        }

        Visits += reached;
        return reached == backbone.Count;
    }

    private bool Survives(int failed)
    {
        if (failed == Backbone.Coordinator)
        {
            return true;
        }

        var count = QueueDependants(failed);
        Visits += 2 * count;
        for (var index = 0; index < count; index++)
        {
            usualHops[index] = hops[queue[index]];
            hops[queue[index]] = TooFar;
        }

        Reroute(count);

        var survives = true;
        for (var index = 0; index < count; index++)
        {
            survives &= index == 0 || hops[queue[index]] < TooFar;
            hops[queue[index]] = usualHops[index];
        }

        return survives;
    }

    /// <summary>Queues the failed router, then every router that has no parent left without it.</summary>
    private int QueueDependants(int failed)
    {
        trial++;
        queue[0] = failed;
        var count = 1;
        for (var next = 0; next < count; next++)
        {
            foreach (var child in Onward(queue[next]))
            {
                if (hops[child] == hops[queue[next]] + 1)
                {
                    lostParents[child] = lostIn[child] == trial ? lostParents[child] + 1 : 1;
                    lostIn[child] = trial;
                    if (lostParents[child] == parents[child])
                    {
                        queue[count++] = child;
                    }
                }
            }
        }

        return count;
    }

    // A detour comes in from the far end of a loop, so going backwards settles most in one pass.
    private void Reroute(int count)
    {
        for (var improved = true; improved;)
        {
            improved = false;
            for (var index = count - 1; index > 0; index--)
            {
                var router = queue[index];
                foreach (var neighbour in backbone.Links[router])
                {
                    if (hops[neighbour] + 1 < hops[router] && backbone.Relays(neighbour))
                    {
                        hops[router] = hops[neighbour] + 1;
                        improved = true;
                    }
                }
            }
        }
    }
}
