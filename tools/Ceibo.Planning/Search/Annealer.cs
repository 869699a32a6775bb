namespace Ceibo.Planning.Search;

/// <summary>
/// Simulated annealing with a fixed number of routers. Its cost is uncovered ground plus a spring on
/// every link that is too long. Redundancy is never traded: a change that would break it is refused.
/// </summary>
internal sealed class Annealer(Problem problem, Backbone backbone, CoverageGrid grid, Random random)
{
    private const int SweepsPerStage = 20;
    private const double NearbyLinks = 1.7;

    // A move takes about as long as the redundancy check spends on this many devices.
    private const int VisitsPerMove = 40;

    // Springs start a little short of the limit, so that a stiff one ends within it.
    private const double RestShare = 0.998;

    // In temperatures. It keeps spare links few, since each one hinders its ends.
    private const double LinkCost = 2;
    private const int MovesPerRewire = 2;

    private readonly Redundancy redundancy = new(backbone);
    private readonly List<int>[] nearby = [.. backbone.Spots.Select(_ => new List<int>())];
    private readonly double restM = problem.LinkM * RestShare;
    private double temperature;
    private double stiffness;
    private double crowding;

    /// <summary>A sweep offers one move to each router, or to each of the patch. Returns the work done, in moves.</summary>
    public long Run(Schedule schedule, int sweeps, CancellationToken cancellation, int[]? patch = null)
    {
        var routers = patch ?? [.. Enumerable.Range(backbone.FixedCount, backbone.MovableCount)];
        grid.Reset(backbone.Spots);
        crowding = schedule.Crowding;
        var stages = Math.Max(2, sweeps / SweepsPerStage);
        for (var stage = 0; stage < stages; stage++)
        {
            cancellation.ThrowIfCancellationRequested();
            temperature = schedule.Temperature(stage / (stages - 1.0));
            stiffness = schedule.Stiffness(stage / (stages - 1.0));
            FindNearby();
            for (var move = 0; move < SweepsPerStage * routers.Length; move++)
            {
                Nudge(routers[move % routers.Length]);
                if (move % MovesPerRewire == 0)
                {
                    Rewire(patch is null ? random.Next(backbone.Count) : patch[random.Next(patch.Length)]);
                }
            }
        }

        return ((long)stages * SweepsPerStage * routers.Length) + (redundancy.Visits / VisitsPerMove);
    }

    private void FindNearby()
    {
        var limit = Math.Pow(NearbyLinks * problem.LinkM, 2);
        Array.ForEach(nearby, list => list.Clear());
        for (var a = 0; a < backbone.Count; a++)
        {
            for (var b = 0; b < a; b++)
            {
                if (backbone.Spots[a].SquaredDistance(backbone.Spots[b]) < limit)
                {
                    nearby[a].Add(b);
                    nearby[b].Add(a);
                }
            }
        }
    }

    /// <summary>The most that the next change may cost. Drawing it first lets cheap tests refuse early.</summary>
    private double Allowance() => -temperature * Math.Log(1 - random.NextDouble());

    private void Nudge(int router)
    {
        // Routers range further when hot. Mixing sizes suits both the tightly held and the loose.
        var stepM = Math.Min(problem.LinkM, problem.ReachM) * 4 * Math.Sqrt(temperature) * random.NextDouble();
        var from = backbone.Spots[router];
        var to = new Spot(from.X + (stepM * ((2 * random.NextDouble()) - 1)), from.Y + (stepM * ((2 * random.NextDouble()) - 1)));
        var allowance = Allowance() - (Tension(router, to) - Tension(router, from));
        var greatestGain = problem.ReachM * from.Distance(to) / problem.RouterWorthM2;
        if (allowance > -greatestGain && grid.LossM2(from, to) / problem.RouterWorthM2 < allowance && problem.Allows(to))
        {
            grid.Move(from, to);
            backbone.Spots[router] = to;
        }
    }

    private void Rewire(int a)
    {
        var links = backbone.Links[a];
        if (links.Count == 0 || nearby[a].Count == 0)
        {
            return;
        }

        var b = links[random.Next(links.Count)];
        var c = nearby[a][random.Next(nearby[a].Count)];
        switch (random.Next(4))
        {
            case 0 when backbone.CanLink(a, c) && Spring(a, c) + (LinkCost * temperature) < Allowance():
                backbone.Link(a, c);
                break;
            case 1:
                Drop(a, b);
                break;
            case 2 when backbone.CanLink(a, c) && Spring(a, c) - Spring(a, b) < Allowance():
                Swing(a, b, c);
                break;
            case 3 when backbone.CanLink(a, c) && c != b:
                Cross(a, b, c, backbone.Links[c][random.Next(backbone.Links[c].Count)]);
                break;
        }
    }

    private bool Drop(int a, int b)
    {
        backbone.Unlink(a, b);
        if (redundancy.HoldsWithout(a, b))
        {
            return true;
        }

        backbone.Link(a, b);
        return false;
    }

    /// <summary>Replaces a–b with a–c.</summary>
    private void Swing(int a, int b, int c)
    {
        backbone.Link(a, c);
        if (!Drop(a, b))
        {
            backbone.Unlink(a, c);
        }
    }

    /// <summary>Replaces a–b and c–d with a–c and b–d, which joins two loops or parts one.</summary>
    private void Cross(int a, int b, int c, int d)
    {
        if (!backbone.CanLink(b, d) || Spring(a, c) + Spring(b, d) - Spring(a, b) - Spring(c, d) >= Allowance())
        {
            return;
        }

        backbone.Link(a, c);
        backbone.Link(b, d);
        backbone.Unlink(c, d);
        if (!Drop(a, b))
        {
            backbone.Link(c, d);
            backbone.Unlink(a, c);
            backbone.Unlink(b, d);
        }
    }

    /// <summary>What a router's links and close neighbours would cost if it stood at this spot.</summary>
    private double Tension(int router, Spot spot)
    {
        var cost = 0.0;
        foreach (var neighbour in backbone.Links[router])
        {
            cost += Spring(spot.Distance(backbone.Spots[neighbour]));
        }

        for (var index = 0; crowding > 0 && index < nearby[router].Count; index++)
        {
            var shortfall = Math.Max(0, 1 - (spot.Distance(backbone.Spots[nearby[router][index]]) / problem.SpacingM));
            cost += crowding * shortfall * (1 + shortfall) / 2;
        }

        return cost;
    }

    private double Spring(int a, int b) => Spring(backbone.Length(a, b));

    private double Spring(double lengthM)
    {
        var stretch = Math.Max(0, (lengthM / restM) - 1);
        return stiffness * stretch * stretch;
    }
}
