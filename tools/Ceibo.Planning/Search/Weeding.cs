namespace Ceibo.Planning.Search;

/// <summary>
/// Takes out the routers that can simply go, with no other moving. The first layout has several times
/// too many, and annealing them away would be most of the work on a large area.
/// </summary>
internal static class Weeding
{
    // Half of what may stay uncovered, since the grid only estimates it.
    private const double UncoveredShare = (1 - Problem.CoverageGoal) / 2;

    public static Backbone Run(Backbone sound, Problem problem, CoverageGrid grid, CancellationToken cancellation)
    {
        var backbone = sound.Copy();
        for (var a = 0; a < backbone.Count; a++)
        {
            for (var b = 0; b < a; b++)
            {
                if (backbone.Length(a, b) <= problem.LinkM && backbone.CanLink(a, b))
                {
                    backbone.Link(a, b);
                }
            }
        }

        grid.Reset(backbone.Spots);
        var spareM2 = Math.Max(0, (UncoveredShare * problem.Area.Area) - grid.UncoveredM2);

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

        new Redundancy(backbone).Prune();
        return backbone;
    }
}
