using System.Runtime.InteropServices;
using Ceibo.Common;
using Ceibo.Terrain;
using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace Ceibo.Planning.Search;

/// <summary>
/// Thousands of places where a router could stand, with every usable link between them. Counting hops over it
/// answers what geometry cannot: how far a gateway reaches over hills, and that for a thousand trial sites.
/// </summary>
internal sealed class Lattice
{
    public const byte Unreached = byte.MaxValue;

    // At this spacing a hop gains at least 94% of a link in every direction.
    private const double PlacesPerLink = 5.3;

    // A small site affords a closer lattice, which finds more of the narrow ways over a ridge.
    private const double AffordableLinks = 400_000;
    private const double MostLinks = 12e6;

    private readonly Problem problem;
    private readonly ILookup<(int, int), int> blocks;
    private readonly GroundPoint[] feet;
    private readonly List<int>[] neighbours;

    /// <param name="problem">Its links and its ground.</param>
    /// <param name="ground">The part of the buildable ground to lay it over.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Lattice(Problem problem, Geometry ground, CancellationToken cancellation)
    {
        this.problem = problem;

        // A lattice with a spacing of s has about this many links, over s to the fourth power.
        var density = ground.Area * Math.Min(ground.Area, Math.PI * problem.LinkM * problem.LinkM) / 1.5;
        var widestM = Math.Min(problem.LinkM / PlacesPerLink, Math.Min(problem.ReachM, problem.SensorLinkM));
        SpacingM = Math.Min(widestM, Math.Max(Math.Pow(density / AffordableLinks, 0.25), widestM / 8));
        if (density / Math.Pow(SpacingM, 4) > MostLinks)
        {
            throw new FailureException(
                $"No plan: with these links and this reach, the limit is about "
                    + $"{Units.Hectares(ground.Area * MostLinks * Math.Pow(SpacingM, 4) / density)} "
                + $"in one plan, and the site has {Units.Hectares(ground.Area)}. Split it and plan each part.");
        }

        Places = [.. Inside(ground).Concat(AlongTheRim(ground))];
        blocks = Enumerable.Range(0, Places.Count).ToLookup(place => Block(Places[place].X, Places[place].Y));
        feet = problem.Obstacles is { } obstacles ? [.. Places.Select(obstacles.Exactly)] : new GroundPoint[Places.Count];
        neighbours = new List<int>[Places.Count];
        Parallel.For(0, Places.Count, new ParallelOptions { CancellationToken = cancellation }, place =>
            neighbours[place] = [.. Within(Places[place], problem.LinkM)
                .Where(other => other < place && IsClear(Places[place], feet[place], other, problem.LinkM))]);
        for (var place = 0; place < Places.Count; place++)
        {
            neighbours[place].ForEach(earlier => neighbours[earlier].Add(place));
        }
    }

    public IReadOnlyList<Spot> Places { get; }

    public double SpacingM { get; }

    public List<int> Within(Spot spot, double radiusM)
    {
        var ((west, south), (east, north)) = (Block(spot.X - radiusM, spot.Y - radiusM), Block(spot.X + radiusM, spot.Y + radiusM));
        List<int> found = [];
        for (var x = west; x <= east; x++)
        {
            for (var y = south; y <= north; y++)
            {
                found.AddRange(blocks[(x, y)].Where(place => Places[place].SquaredDistance(spot) <= radiusM * radiusM));
            }
        }

        return found;
    }

    /// <summary>The places that have a usable link to a spot.</summary>
    public List<int> Heard(Spot spot, double limitM)
    {
        var foot = problem.Obstacles?.Exactly(spot) ?? default;
        return Within(spot, limitM).FindAll(place => IsClear(spot, foot, place, limitM));
    }

    /// <summary>The hops from a coordinator to each place, as far as the hop limit.</summary>
    public byte[] HopsFrom(Spot coordinator)
    {
        var hops = new byte[Places.Count];
        Array.Fill(hops, Unreached);
        var queue = Heard(coordinator, problem.LinkM);
        queue.ForEach(place => hops[place] = 1);
        for (var next = 0; next < queue.Count && hops[queue[next]] < RadioLimits.MaxHops; next++)
        {
            foreach (var neighbour in CollectionsMarshal.AsSpan(neighbours[queue[next]]))
            {
                if (hops[neighbour] == Unreached)
                {
                    hops[neighbour] = (byte)(hops[queue[next]] + 1);
                    queue.Add(neighbour);
                }
            }
        }

        return hops;
    }

    private (int, int) Block(double x, double y) => ((int)Math.Floor(x / problem.LinkM), (int)Math.Floor(y / problem.LinkM));

    private bool IsClear(Spot spot, GroundPoint foot, int place, double limitM) => spot.Distance(Places[place]) is var distanceM
        && distanceM <= limitM && !(problem.Obstacles?.Excess(foot, feet[place], distanceM, limitM) > 0);

    /// <summary>Rows of equilateral triangles.</summary>
    private IEnumerable<Spot> Inside(Geometry ground)
    {
        var lines = new Scanlines(ground, SpacingM * Math.Sqrt(3) / 2);
        for (var line = 0; line < lines.Count; line++)
        {
            var shift = line % 2 / 2.0;
            foreach (var (west, east) in lines.Stretches(line))
            {
                for (var step = Math.Ceiling((west / SpacingM) - shift) + shift; step * SpacingM < east; step++)
                {
                    yield return new Spot(step * SpacingM, lines.FirstY + (line * lines.StepM));
                }
            }
        }
    }

    /// <summary>These keep a strip joined up where it is narrower than the spacing.</summary>
    private IEnumerable<Spot> AlongTheRim(Geometry ground) => LinearComponentExtracter.GetLines(ground)
        .SelectMany(ring => Densifier.Densify(ring, SpacingM / 2).Coordinates)
        .Select(Spot.Of)
        .DistinctBy(spot => (Math.Floor(spot.X / SpacingM), Math.Floor(spot.Y / SpacingM)));
}
