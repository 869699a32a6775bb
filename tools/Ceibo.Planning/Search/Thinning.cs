namespace Ceibo.Planning.Search;

/// <summary>
/// The search: take routers out of a sound layout, anneal the rest, and keep the result if it is
/// sound again. It counts work and never reads a clock, so a seed gives the same plan on any machine load.
/// </summary>
internal sealed class Thinning
{
    // Fixed, rather than the number of cores, so that the plan does not depend on the machine.
    private const int Workers = 2;

    private const int QuickSweeps = 200;
    private const int ThoroughSweeps = 6000;
    private const double MoreSweeps = 1.4;
    private const int MovesPerRouter = 150_000;
    private const int SpreadSweeps = 600;
    private const int SettleSweeps = 240;
    private const int AlwaysFundedRouters = 100;

    // What the checks of one attempt cost for each device, and what an attempt costs at the least, in moves.
    private const int CheckMoves = 60;
    private const int LeastMoves = 2000;

    // Settling gains little, so an attempt that is further off than this is dropped without it.
    private const double HopelessShortfall = 0.01;

    private readonly Problem problem;
    private readonly CancellationToken cancellation;
    private readonly Worker[] workers;

    public Thinning(Problem problem, int seed, CancellationToken cancellation)
    {
        this.problem = problem;
        this.cancellation = cancellation;

        var coarse = new CoverageGrid(problem, problem.ScaleM / 6);
        var fine = new CoverageGrid(problem, problem.ScaleM / 30);
        var seeds = new Dice((ulong)seed);
        workers = [.. Enumerable.Range(0, Workers).Select(_ => new Worker(coarse.Twin(), fine.Twin(), seeds.Fork()))];
    }

    public Backbone Run(Backbone first, double effort, Action<int, double>? report)
    {
        var best = Weeded(first);
        var sweeps = QuickSweeps;
        var share = 0.25;

        // The hop limit makes a large mesh denser. Work is allowed for its ground alone, which keeps time in step with the area.
        var fundedRouters = Math.Max(AlwaysFundedRouters, problem.Area.Area / problem.RouterWorthM2);
        while (best.MovableCount > 0 && Done(best) is < 1 and var done)
        {
            report?.Invoke(best.Count, done);
            var removals = Math.Max(1, (int)(best.MovableCount * share));
            if (FirstResult(worker => Attempt(worker, best, removals, sweeps)) is { } smaller)
            {
                best = smaller;
            }
            else
            {
                share = Math.Max(share / 2, 0.015);
                sweeps = Math.Min((int)(sweeps * MoreSweeps), ThoroughSweeps);
            }
        }

        return Weeded(Spread(best));

        double Done(Backbone layout) =>
            workers.Sum(worker => worker.Moves) / (effort * MovesPerRouter * Math.Min(layout.MovableCount, fundedRouters));
    }

    private Backbone Weeded(Backbone sound) =>
        Weeding.Run(sound, problem, workers[0].Fine, cancellation) is var weeded && IsSound(weeded) ? weeded : sound;

    private Backbone? FirstResult(Func<Worker, Backbone?> job) =>
        Array.Find(
            Task.WhenAll(workers.Select(worker => Task.Run(() => job(worker)))).GetAwaiter().GetResult(), result => result is not null);

    private Backbone? Attempt(Worker worker, Backbone sound, int removals, int sweeps)
    {
        var backbone = sound.Copy();
        worker.Coarse.Reset(backbone.RelaySpots());
        for (var removed = 0; removed < removals; removed++)
        {
            // Chance has a say, so that repeated attempts start differently.
            var router = Enumerable.Range(backbone.FixedCount, backbone.MovableCount).MinBy(router =>
                (worker.Coarse.SoleCoverM2(backbone.Spots[router]) / problem.RouterWorthM2) + BypassStretch(backbone, router)
                + (worker.Dice.Fraction() / 2));
            worker.Coarse.Stamp(backbone.Spots[router], -1);
            backbone.Bypass(router);
        }

        Weeding.Relink(backbone, problem);
        worker.Moves += LeastMoves + (CheckMoves * backbone.Count);
        worker.Moves += Anneal(worker, backbone, worker.Coarse, Schedule.Explore, sweeps);
        if (worker.Coarse.UncoveredM2 > problem.SpareM2 + (HopelessShortfall * problem.Area.Area))
        {
            worker.Soften();
            return null;
        }

        worker.Moves += Anneal(worker, backbone, worker.Fine, Schedule.Settle, Math.Min(sweeps / 2, SettleSweeps));
        if (!problem.IsCoveredBy(backbone))
        {
            worker.Soften();
            return null;
        }

        // Routers may have come within range of others, whose links can stand in for one that is still too long.
        if (!LinksFit(backbone))
        {
            Weeding.Relink(backbone, problem);
        }

        if (!LinksFit(backbone))
        {
            worker.Stiffen();
            return null;
        }

        return backbone;
    }

    private long Anneal(Worker worker, Backbone backbone, CoverageGrid grid, Schedule schedule, int sweeps) =>
        new Annealer(problem, backbone, grid, worker.Dice).Run(schedule.Stiffened(worker.Stiffening), sweeps, cancellation);

    /// <summary>By what share the longest of the links that would take a router's place is too long.</summary>
    private double BypassStretch(Backbone backbone, int router)
    {
        var longestM = problem.LinkM;
        foreach (var a in backbone.Links[router])
        {
            foreach (var b in backbone.Links[router])
            {
                longestM = Math.Max(longestM, backbone.Spots[a].Distance(backbone.Spots[b]));
            }
        }

        return (longestM / problem.LinkM) - 1;
    }

    /// <summary>Pushes close neighbours apart, as hard as the layout can bear.</summary>
    private Backbone Spread(Backbone sound)
    {
        for (var crowding = 1.0; crowding > 0.001 && problem.SpacingM > 0; crowding /= 4)
        {
            var spread = FirstResult(worker =>
            {
                var backbone = sound.Copy();
                new Annealer(problem, backbone, worker.Fine, worker.Dice)
                    .Run(Schedule.Spread with { Crowding = crowding }, SpreadSweeps, cancellation);
                return IsSound(backbone) ? backbone : null;
            });
            if (spread is not null)
            {
                return spread;
            }
        }

        return sound;
    }

    private bool IsSound(Backbone backbone) => LinksFit(backbone) && problem.IsCoveredBy(backbone);

    private bool LinksFit(Backbone backbone) => backbone.AllLinks().All(link => problem.Fits(backbone, link.A, link.B));

    private sealed record Worker(CoverageGrid Coarse, CoverageGrid Fine, Dice Dice)
    {
        private const double Softest = 3;
        private const double Stiffest = 96;

        public long Moves { get; set; }

        /// <summary>Rises while attempts fail on a long link, and falls while they fail on coverage.</summary>
        public double Stiffening { get; private set; } = Softest;

        public void Stiffen() => Stiffening = Math.Min(Stiffening * 2, Stiffest);

        public void Soften() => Stiffening = Math.Max(Stiffening / 2, Softest);
    }
}
