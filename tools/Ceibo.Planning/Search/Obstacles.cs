using Ceibo.Terrain;
using NetTopologySuite.Geometries;

namespace Ceibo.Planning.Search;

/// <summary>
/// The ground as the search sees it. It compares a path's diffraction parameter ν with the most that a link of that length
/// can bear. Unlike the loss in dB, ν goes on growing with the height of a hill, so it shows which way a router should move.
/// </summary>
internal sealed class Obstacles
{
    /// <summary>The excess of a path over a void: as bad as a hill of some metres.</summary>
    private const double VoidExcess = 5;

    // The plane overstates distances by up to 0.7%, which these allow for.
    private const double MarginNu = 0.01;
    private const double MarginShare = 0.01;

    private const int Lengths = 256;
    private const int ShortestLength = Lengths / 16;
    private const int Patches = 16;

    private readonly Ground ground;
    private readonly LocalPlane plane;
    private readonly Envelope box;
    private readonly double wavelengthM;
    private readonly double[] bearableNu;
    private readonly (double Column, double Row)[,] corners = new (double, double)[Patches + 1, Patches + 1];

    /// <param name="ground">The relief and the antennas' height.</param>
    /// <param name="limits">For the model.</param>
    /// <param name="plane">Of the search.</param>
    /// <param name="box">Where routers may go.</param>
    public Obstacles(Ground ground, RadioLimits limits, LocalPlane plane, Envelope box)
    {
        (this.ground, this.plane, this.box, wavelengthM) = (ground, plane, box, limits.Model.WavelengthM);
        CellsPerLink = limits.LinkMaxM / ground.Relief.CellM;
        bearableNu = [.. Enumerable.Range(0, Lengths + 2).Select(length => NuOfLoss(
            10 * limits.Model.Exponent * Math.Log10((double)Lengths / Math.Max(length, ShortestLength)), limits.LinkMaxM))];
        for (var x = 0; x <= Patches; x++)
        {
            for (var y = 0; y <= Patches; y++)
            {
                corners[x, y] = ground.Relief.Locate(
                    plane.ToDegrees(box.MinX + (x * box.Width / Patches), box.MinY + (y * box.Height / Patches)));
            }
        }
    }

    /// <summary>What following one path costs.</summary>
    public double CellsPerLink { get; }

    /// <summary>The ground under the coordinates that will be written for this spot.</summary>
    public GroundPoint Exactly(Spot spot) => ground.Relief.At(Units.Rounded(plane.ToDegrees(spot.X, spot.Y)));

    /// <summary>The same to within a centimetre, without the cost of a map projection.</summary>
    public GroundPoint Quickly(Spot spot)
    {
        var (u, v) = ((spot.X - box.MinX) * Patches / box.Width, (spot.Y - box.MinY) * Patches / box.Height);
        var (x, y) = (Math.Clamp((int)u, 0, Patches - 1), Math.Clamp((int)v, 0, Patches - 1));
        var (a, b, c, d) = (corners[x, y], corners[x + 1, y], corners[x, y + 1], corners[x + 1, y + 1]);
        return ground.Relief.At(Blend(a.Column, b.Column, c.Column, d.Column), Blend(a.Row, b.Row, c.Row, d.Row));

        double Blend(double southWest, double southEast, double northWest, double northEast) =>
            southWest + ((u - x) * (southEast - southWest))
            + ((v - y) * (northWest - southWest + ((u - x) * (northEast - northWest - southEast + southWest))));
    }

    /// <summary>By how much the path's ν is too high for a link of this length. A usable link has zero or less.</summary>
    public double Excess(GroundPoint a, GroundPoint b, double distanceM, double limitM)
    {
        var obstruction = ground.Relief.Between(a, b, distanceM, ground.AntennaM, wavelengthM);
        if (!obstruction.IsKnown)
        {
            return VoidExcess;
        }

        var length = double.MinNative(distanceM / limitM, 1) * Lengths;
        var (index, nu) = ((int)length, obstruction.Nu);
        var bearable = bearableNu[index] + ((length - index) * (bearableNu[index + 1] - bearableNu[index]));
        return (nu > 0 ? nu * (1 + MarginShare) : nu) + MarginNu - bearable;
    }

    private static double NuOfLoss(double lossDb, double distanceM)
    {
        var (low, high) = (Diffraction.ClearNu, 1e4);
        while (high - low > 1e-4)
        {
            var middle = (low + high) / 2;
            (low, high) = Diffraction.BullingtonDb(middle, distanceM) <= lossDb ? (middle, high) : (low, middle);
        }

        return low;
    }
}
