namespace Ceibo.Planning.Search;

/// <summary>
/// Simulated annealing with a fixed number of routers. Its cost is uncovered ground plus a spring on
/// every link that is not usable. Redundancy is never traded: a change that would break it is refused.
/// </summary>
internal sealed class Annealer(Problem problem, Backbone backbone, CoverageGrid grid, Dice dice)
{
    private const int SweepsPerStage = 20;
    private const double NearbyLinks = 1.7;

    // A move takes about as long as the redundancy check spends on this many devices, or a path on this many cells.
    private const int VisitsPerMove = 20;
    private const double CellsPerMove = 15;
    private const double CellsOfSetUp = 5;

    // In temperatures. It keeps spare links few, since each one hinders its ends.
    private const double LinkCost = 2;
    private const int MovesPerRewire = 2;

    private readonly Redundancy redundancy = new(backbone);
    private readonly List<int>[] nearby = [.. backbone.Spots.Select(_ => new List<int>())];
    private readonly Springs springs = new(problem, backbone);
    private double temperature;
    private double stiffness;
    private double crowding;

    /// <summary>A sweep offers one move to each router. Returns the work done, in moves.</summary>
    public long Run(Schedule schedule, int sweeps, CancellationToken cancellation)
    {
        grid.Reset(backbone.RelaySpots());
        crowding = schedule.Crowding;
        var stages = Math.Max(2, sweeps / SweepsPerStage);
        for (var stage = 0; stage < stages; stage++)
        {
            cancellation.ThrowIfCancellationRequested();
            temperature = schedule.Temperature(stage / (stages - 1.0));
            stiffness = schedule.Stiffness(stage / (stages - 1.0));

            // Routers range further when hot.
            var longestStepM = Math.Min(problem.LinkM, problem.ReachM) * 4 * Math.Sqrt(temperature);
            FindNearby();
            for (var sweep = 0; sweep < SweepsPerStage; sweep++)
            {
                for (var router = backbone.FixedCount; router < backbone.Count; router++)
                {
                    Nudge(router, longestStepM);
                }

                for (var move = 0; move < backbone.Count; move += MovesPerRewire)
                {
                    Rewire(dice.Below(backbone.Count));
                }
            }
        }

        var cells = springs.Paths * (CellsOfSetUp + (problem.Obstacles?.CellsPerLink ?? 0));
        return ((long)stages * SweepsPerStage * backbone.MovableCount) + (redundancy.Visits / VisitsPerMove) + (long)(cells / CellsPerMove);
    }

    private void FindNearby()
    {
        var limit = Math.Pow(NearbyLinks * problem.LinkM, 2);
        Array.ForEach(nearby, list => list.Clear());
        for (var a = 0; a < backbone.Count; a++)
        {
            for (var b = 0; b < a; b++)
            {
                if (backbone.Spots[a].SquaredDistance(backbone.Spots[b]) < limit && (backbone.Relays(a) || backbone.Relays(b)))
                {
                    nearby[a].Add(b);
                    nearby[b].Add(a);
                }
            }
        }
    }

    /// <summary>The most that the next change may cost. Drawing it first lets cheap tests refuse early.</summary>
    private double Allowance() => -temperature * Math.Log(1 - dice.Fraction());

    private void Nudge(int router, double longestStepM)
    {
        // Mixing sizes suits both the tightly held and the loose.
        var stepM = longestStepM * dice.Fraction();
        var from = backbone.Spots[router];
        var to = new Spot(from.X + dice.Between(-stepM, stepM), from.Y + dice.Between(-stepM, stepM));
        var budget = Allowance() + (stiffness * springs.Energy(router)) + Crowding(router, from) - Crowding(router, to);
        var leastTension = stiffness * springs.FlatEnergy(router, to);
        var greatestGain = problem.ReachM * from.Distance(to) / problem.RouterWorthM2;
        if (budget + greatestGain <= leastTension)
        {
            return;
        }

        budget -= grid.LossM2(from, to) / problem.RouterWorthM2;
        if (budget > leastTension && springs.TryMove(router, to, budget / stiffness))
        {
            grid.Move(from, to);
        }
    }

    private void Rewire(int a)
    {
        var links = backbone.Links[a];
        if (links.Count == 0 || nearby[a].Count == 0)
        {
            return;
        }

        var b = links[dice.Below(links.Count)];
        var c = nearby[a][dice.Below(nearby[a].Count)];
        switch (dice.Below(4))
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
                Cross(a, b, c, backbone.Links[c][dice.Below(backbone.Links[c].Count)]);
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

    /// <summary>What a router's close neighbours would cost if it stood at this spot.</summary>
    private double Crowding(int router, Spot spot)
    {
        var cost = 0.0;
        for (var index = 0; crowding > 0 && index < nearby[router].Count; index++)
        {
            var shortfall = Math.Max(0, 1 - (spot.Distance(backbone.Spots[nearby[router][index]]) / problem.SpacingM));
            cost += backbone.Relays(nearby[router][index]) ? crowding * shortfall * (1 + shortfall) / 2 : 0;
        }

        return cost;
    }

    private double Spring(int a, int b) => stiffness * springs.Energy(a, b);
}
