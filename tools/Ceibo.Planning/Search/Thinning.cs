namespace Ceibo.Planning.Search;

/// <summary>
/// The search: take routers out of a sound layout, anneal the rest, and keep the result if it is
/// sound again. It counts work and never reads a clock, so a seed gives the same plan on any machine load.
/// </summary>
internal sealed class Thinning
{
    // Fixed, rather than the number of cores, so that the plan does not depend on the machine.
    private const int Workers = 2;

    private const int QuickSweeps = 300;
    private const int ThoroughSweeps = 6000;
    private const int MovesPerRouter = 150_000;
    private const int SettleSweeps = 600;

    // Annealed whole, a layout larger than this nearly always keeps a long link somewhere, and all its gains are lost.
    private const int LargestWhole = 100;
    private const int PatchRouters = 36;
    private const int MostPatchRemovals = 6;

    // What the checks of one attempt cost for each device, in moves.
    private const int CheckMoves = 200;

    // Settling gains little, so an attempt that is further off than this is dropped without it.
    private const double HopelessShortfall = 0.01;

    private readonly Problem problem;
    private readonly CancellationToken cancellation;
    private readonly Worker[] workers;

    public Thinning(Problem problem, int seed, CancellationToken cancellation)
    {
        this.problem = problem;
        this.cancellation = cancellation;

        // Cells must be small beside a disc, and beside the area itself if that is small or thin.
        var scaleM = Math.Min(problem.ReachM, Math.Max(problem.ReachM / 8, 4 * problem.Area.Area / problem.Area.Length));
        var coarse = new CoverageGrid(problem, scaleM / 8);
        var fine = new CoverageGrid(problem, scaleM / 30);
        var seeds = new Random(seed);
        workers = [.. Enumerable.Range(0, Workers).Select(_ => new Worker(coarse.Twin(), fine.Twin(), new Random(seeds.Next())))];
    }

    public Backbone Run(Backbone first, double effort, Action<int, double>? report)
    {
        var best = Weeding.Run(first, problem, workers[0].Fine, cancellation) is var weeded && IsSound(weeded) ? weeded : first;
        var sweeps = QuickSweeps;
        var share = 0.25;

        // The hop limit makes a large mesh denser. Work is allowed for its ground alone, which keeps time in step with the area.
        var fundedRouters = Math.Max(LargestWhole, problem.Area.Area / problem.RouterWorthM2);
        var patchRemovals = MostPatchRemovals;
        while (best.MovableCount > LargestWhole && Done(best) is < 1 and var spent)
        {
            report?.Invoke(best.Count, spent);
            var thinner = Array.Find(
                OnEachWorker(worker => Attempt(worker, best, patchRemovals, QuickSweeps, CrowdedSpot(best, worker))),
                result => result is not null);
            patchRemovals = Math.Clamp(patchRemovals + (thinner is null ? -1 : 1), 1, MostPatchRemovals);
            best = thinner ?? best;
        }

        while (best.MovableCount > 0 && Done(best) is < 1 and var done)
        {
            report?.Invoke(best.Count, done);
            var removals = Math.Max(1, (int)(best.MovableCount * share));
            var results = OnEachWorker(worker => Attempt(worker, best, removals, sweeps));
            if (results.FirstOrDefault(result => result is not null) is { } smaller)
            {
                best = smaller;
            }
            else
            {
                share = Math.Max(share / 2, 0.02);
                sweeps = Math.Min(sweeps * 2, ThoroughSweeps);
            }
        }

        return Spread(best);

        double Done(Backbone layout) =>
            workers.Sum(worker => worker.Moves) / (effort * MovesPerRouter * Math.Min(layout.MovableCount, fundedRouters));
    }

    private Backbone?[] OnEachWorker(Func<Worker, Backbone?> job) =>
        Task.WhenAll(workers.Select(worker => Task.Run(() => job(worker)))).GetAwaiter().GetResult();

    /// <summary>Of a few routers picked by chance, the one that covers least by itself.</summary>
    private static Spot CrowdedSpot(Backbone backbone, Worker worker)
    {
        worker.Coarse.Reset(backbone.Spots);
        return Enumerable.Range(0, 3)
            .Select(_ => backbone.Spots[worker.Random.Next(backbone.FixedCount, backbone.Count)])
            .MinBy(worker.Coarse.SoleCoverM2);
    }

    private static int[]? Nearest(Backbone backbone, Spot? centre, int count) => centre is { } spot
        ?
        [
            .. Enumerable.Range(backbone.FixedCount, backbone.MovableCount)
            .OrderBy(router => backbone.Spots[router].SquaredDistance(spot))
            .Take(count),
        ]
        : null;

    /// <summary>With a centre, only the routers around it are taken out or moved.</summary>
    private Backbone? Attempt(Worker worker, Backbone sound, int removals, int sweeps, Spot? centre = null)
    {
        var backbone = sound.Copy();
        worker.Coarse.Reset(backbone.Spots);
        for (var removed = 0; removed < removals; removed++)
        {
            // Chance has a say, so that repeated attempts start differently.
            var router = (Nearest(backbone, centre, PatchRouters / 3) ?? Enumerable.Range(backbone.FixedCount, backbone.MovableCount))
                .MinBy(router =>
                    worker.Coarse.SoleCoverM2(backbone.Spots[router]) + (worker.Random.NextDouble() * problem.RouterWorthM2 / 2));
            worker.Coarse.Stamp(backbone.Spots[router], -1);
            backbone.Bypass(router);
        }

        new Redundancy(backbone).Prune();
        var patch = Nearest(backbone, centre, PatchRouters);
        worker.Moves += patch is null ? 0 : CheckMoves * backbone.Count;
        worker.Moves += new Annealer(problem, backbone, worker.Coarse, worker.Random)
            .Run(Schedule.Explore.Stiffened(worker.Stiffening), sweeps, cancellation, patch);
        if (worker.Coarse.UncoveredM2 / problem.Area.Area > 1 - Problem.CoverageGoal + HopelessShortfall)
        {
            worker.Soften();
            return null;
        }

        worker.Moves += new Annealer(problem, backbone, worker.Fine, worker.Random)
            .Run(Schedule.Settle.Stiffened(worker.Stiffening), Math.Min(sweeps, SettleSweeps), cancellation, patch);
        if (!Covers(backbone))
        {
            worker.Soften();
            return null;
        }

        if (!LinksFit(backbone))
        {
            worker.Stiffen();
            return null;
        }

        // The next patch is elsewhere, and may not need the springs that this one did.
        if (patch is not null)
        {
            worker.Soften();
        }

        return backbone;
    }

    /// <summary>Pushes close neighbours apart, as hard as the layout can bear.</summary>
    private Backbone Spread(Backbone sound)
    {
        for (var crowding = 1.0; crowding > 0.001 && problem.SpacingM > 0; crowding /= 4)
        {
            var results = OnEachWorker(worker =>
            {
                var backbone = sound.Copy();
                new Annealer(problem, backbone, worker.Fine, worker.Random)
                    .Run(Schedule.Spread with { Crowding = crowding }, SettleSweeps, cancellation);
                return IsSound(backbone) ? backbone : null;
            });
            if (results.FirstOrDefault(result => result is not null) is { } spread)
            {
                return spread;
            }
        }

        return sound;
    }

    private bool IsSound(Backbone backbone) => LinksFit(backbone) && Covers(backbone);

    private bool LinksFit(Backbone backbone) => backbone.AllLinks().All(link => backbone.Length(link.A, link.B) <= problem.LinkM);

    private bool Covers(Backbone backbone) => problem.CoveredShare(backbone.Spots) >= Problem.CoverageGoal;

    private sealed record Worker(CoverageGrid Coarse, CoverageGrid Fine, Random Random)
    {
        public long Moves { get; set; }

        /// <summary>Rises while attempts fail on a long link, and falls while they fail on coverage.</summary>
        public double Stiffening { get; private set; } = 1;

        public void Stiffen() => Stiffening = Math.Min(Stiffening * 2, 64);

        public void Soften() => Stiffening = Math.Max(Stiffening / 2, 1);
    }
}
