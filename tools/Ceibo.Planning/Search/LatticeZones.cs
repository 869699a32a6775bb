using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Overlay;

namespace Ceibo.Planning.Search;

/// <summary>The zones on any ground, by counting hops over a lattice.</summary>
internal sealed class LatticeZones : IHopZones
{
    private readonly Problem problem;
    private readonly Lattice lattice;
    private readonly Spot coordinator;
    private readonly byte[] hops;
    private readonly Spot[] reached;

    public LatticeZones(Problem problem, Lattice lattice, Spot coordinator)
    {
        (this.problem, this.lattice, this.coordinator) = (problem, lattice, coordinator);
        hops = lattice.HopsFrom(coordinator);
        reached = [.. lattice.Places.Where((_, place) => hops[place] != Lattice.Unreached)];
        Coverable = Shapes.Overlay(problem.Area, problem.Discs(CoveringPlaces()), SpatialFunction.Intersection);
    }

    public Geometry Coverable { get; }

    public Spot? Nearest(Spot target) => reached.Length == 0 ? null : reached.MinBy(target.SquaredDistance);

    public (Spot Spot, int Hops)? RelayFor(Spot spot, double limitM, int leastHops = 0)
    {
        if (leastHops == 0 && problem.Fits(coordinator, spot, limitM))
        {
            return (coordinator, 0);
        }

        var heard = lattice.Heard(spot, limitM).FindAll(place => hops[place] < RadioLimits.MaxHops);
        if (heard.Count == 0)
        {
            return null;
        }

        var best = heard.MinBy(place => (hops[place], lattice.Places[place].SquaredDistance(coordinator)));
        return (lattice.Places[best], hops[best]);
    }

    /// <summary>
    /// A few hundred of the reached places that cover as much as all of them, which spares a union of thousands of discs.
    /// </summary>
    private List<Spot> CoveringPlaces()
    {
        List<Spot> chosen = [coordinator];
        var grid = new CoverageGrid(problem, problem.ScaleM / 30);
        grid.Reset(chosen);
        foreach (var leastShare in (double[])[0.5, 0.1, 0.01, 0])
        {
            foreach (var spot in reached.Where(spot => grid.GainM2(spot) > leastShare * problem.ReachM * problem.ScaleM))
            {
                grid.Stamp(spot, 1);
                chosen.Add(spot);
            }
        }

        return chosen;
    }
}
