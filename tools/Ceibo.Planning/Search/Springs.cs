using Ceibo.Terrain;

namespace Ceibo.Planning.Search;

/// <summary>
/// How far each link of a backbone is from usable, as the stretch of a spring: its length beyond the limit, and the height
/// of the ground in its way. Following a path over the ground is dear, so each link's last result is kept.
/// </summary>
internal sealed class Springs(Problem problem, Backbone backbone)
{
    // Springs start a little short of the limit, so that a stiff one ends within it.
    private const double RestShare = 0.998;
    private const double RestNu = 0.03;

    // A metre of ground in the way of a 75 m link adds about 1 to ν, and pulls as hard as this share of extra length.
    private const double StretchPerNu = 0.1;
    private const int KnownLinks = 2048;

    private readonly Obstacles? obstacles = problem.Obstacles;
    private readonly GroundPoint[] feet = problem.Obstacles is { } ground ? [.. backbone.Spots.Select(ground.Quickly)] : [];
    private readonly (Spot A, Spot B, double Stretch)[] known = new (Spot, Spot, double)[problem.Obstacles is null ? 0 : KnownLinks];
    private readonly List<double> tried = [];

    /// <summary>The paths followed so far, as a measure of work.</summary>
    public long Paths { get; private set; }

    /// <summary>The square of a link's stretch.</summary>
    public double Energy(int a, int b)
    {
        if (obstacles is null || backbone.AreFixed(a, b))
        {
            return Square(Overlength(backbone.Length(a, b), backbone.AreFixed(a, b) ? problem.LinkM : problem.LimitM(backbone, a, b)));
        }

        (a, b) = (Math.Min(a, b), Math.Max(a, b));
        ref var entry = ref known[Slot(a, b)];
        if (entry.A != backbone.Spots[a] || entry.B != backbone.Spots[b])
        {
            entry = (backbone.Spots[a], backbone.Spots[b], Stretch(backbone.Spots[a], feet[a], b, problem.LimitM(backbone, a, b)));
        }

        return Square(entry.Stretch);
    }

    /// <summary>The energy of all the links of a router.</summary>
    public double Energy(int router)
    {
        var energy = 0.0;
        foreach (var neighbour in backbone.Links[router])
        {
            energy += Energy(router, neighbour);
        }

        return energy;
    }

    /// <summary>What their energy would be with the router at this spot, if the ground were flat. It is never less on hills.</summary>
    public double FlatEnergy(int router, Spot spot)
    {
        var energy = 0.0;
        foreach (var neighbour in backbone.Links[router])
        {
            energy += Square(Overlength(spot.Distance(backbone.Spots[neighbour]), problem.LimitM(backbone, router, neighbour)));
        }

        return energy;
    }

    /// <summary>Moves the router, unless the ground there would take the energy of its links past the most that is allowed.</summary>
    public bool TryMove(int router, Spot spot, double mostEnergy)
    {
        var links = backbone.Links[router];
        var foot = obstacles?.Quickly(spot) ?? default;
        if (obstacles is not null)
        {
            tried.Clear();
            foreach (var neighbour in links)
            {
                tried.Add(Stretch(spot, foot, neighbour, problem.LimitM(backbone, router, neighbour)));
                if ((mostEnergy -= Square(tried[^1])) < 0)
                {
                    return false;
                }
            }
        }

        if (!problem.Allows(spot))
        {
            return false;
        }

        backbone.Spots[router] = spot;
        for (var index = 0; obstacles is not null && index < links.Count; index++)
        {
            var (a, b) = (Math.Min(router, links[index]), Math.Max(router, links[index]));
            (feet[router], known[Slot(a, b)]) = (foot, (backbone.Spots[a], backbone.Spots[b], tried[index]));
        }

        return true;
    }

    private static int Slot(int a, int b) => ((a * 181) + b) % KnownLinks;

    private static double Square(double value) => value * value;

    private static double Overlength(double lengthM, double limitM) => double.MaxNative(0, (lengthM / (limitM * RestShare)) - 1);

    private double Stretch(Spot spot, GroundPoint foot, int other, double limitM)
    {
        Paths++;
        var lengthM = spot.Distance(backbone.Spots[other]);
        return Overlength(lengthM, limitM)
            + (StretchPerNu * double.MaxNative(0, obstacles!.Excess(foot, feet[other], lengthM, limitM) + RestNu));
    }
}
