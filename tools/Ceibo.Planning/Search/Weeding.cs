namespace Ceibo.Planning.Search;

/// <summary>
/// Takes out the routers that can simply go, with no other moving. The first layout has several times
/// too many, and annealing them away would be most of the work on a large area.
/// </summary>
internal static class Weeding
{
    public static Backbone Run(Backbone sound, Problem problem, CoverageGrid grid, CancellationToken cancellation)
    {
        var backbone = sound.Copy();
        LinkAll(backbone, problem);

        // Half of what may stay uncovered, since the grid only estimates it.
        grid.Reset(backbone.RelaySpots());
        var spareM2 = Math.Max(0, (problem.SpareM2 / 2) - grid.UncoveredM2);

        // Backwards, because later routers were added for ever smaller gaps.
        for (var router = backbone.Count - 1; router >= backbone.FixedCount; router--)
        {
            cancellation.ThrowIfCancellationRequested();
            var lostM2 = grid.SoleCoverM2(backbone.Spots[router]);
            if (lostM2 > spareM2)
            {
                continue;
            }

            var fewer = backbone.Copy();
            fewer.Remove(router);
            if (new Redundancy(fewer).Holds())
            {
                grid.Stamp(backbone.Spots[router], -1);
                spareM2 -= lostM2;
                backbone = fewer;
            }
        }

        new Redundancy(backbone).Prune(problem);
        return backbone;
    }

    /// <summary>Chooses the backbone's links afresh from all that are usable, and keeps one that is not only where it must.</summary>
    public static void Relink(Backbone backbone, Problem problem)
    {
        LinkAll(backbone, problem);
        new Redundancy(backbone).Prune(problem);
    }

    private static void LinkAll(Backbone backbone, Problem problem)
    {
        for (var a = 0; a < backbone.Count; a++)
        {
            for (var b = 0; b < a; b++)
            {
                if (problem.Fits(backbone, a, b) && backbone.CanLink(a, b))
                {
                    backbone.Link(a, b);
                }
            }
        }
    }
}
