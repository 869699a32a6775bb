namespace Ceibo.Terrain;

/// <summary>
/// Diffraction loss by Recommendation ITU-R P.526. Its parameter ν is an edge's height above the line of sight, in units of
/// the first Fresnel zone's radius over √2: zero when the edge grazes the line, and negative while the line passes over it.
/// </summary>
internal static class Diffraction
{
    /// <summary>An edge this far under the line of sight, or further, costs nothing.</summary>
    public const double ClearNu = -0.78;

    /// <summary>The loss of one knife edge, J(ν), by the recommendation's approximation.</summary>
    public static double KnifeEdgeDb(double nu) =>
        nu <= ClearNu ? 0 : 6.9 + (20 * Math.Log10(Math.Sqrt(((nu - 0.1) * (nu - 0.1)) + 1) + nu - 0.1));

    /// <summary>The loss by the Bullington method: that of the equivalent edge, and a correction because real hills are round.</summary>
    public static double BullingtonDb(double nu, double distanceM)
    {
        var edgeDb = KnifeEdgeDb(nu);
        return edgeDb + ((1 - Math.Exp(-edgeDb / 6)) * (10 + (0.02 * distanceM / 1000)));
    }
}

/// <summary>How far the ground reaches into a radio path. Both values are NaN if the path crosses a void.</summary>
/// <param name="EdgeNu">Of the worst single edge.</param>
/// <param name="Nu">Of the edge that stands for the whole profile, where the two horizons meet. It is never less than the worst.</param>
internal readonly record struct Obstruction(double EdgeNu, double Nu)
{
    public static readonly Obstruction None = new(double.NegativeInfinity, double.NegativeInfinity);
    public static readonly Obstruction Unknown = new(double.NaN, double.NaN);

    public bool IsKnown => !double.IsNaN(Nu);

    public double LossDb(double distanceM) => Diffraction.BullingtonDb(Nu, distanceM);
}
