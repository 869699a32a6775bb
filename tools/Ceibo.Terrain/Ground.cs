using Ceibo.Common;
using Ceibo.Propagation;

namespace Ceibo.Terrain;

/// <summary>A site's relief, and how high above it the antennas hang. Together they decide what the ground costs a link.</summary>
internal sealed record Ground(Relief Relief, double AntennaM)
{
    /// <summary>As high as a person reaches without a ladder.</summary>
    public const double DefaultAntennaM = 2;

    public const double LowestAntennaM = 0.1;
    public const double HighestAntennaM = 200;

    public Obstruction Between(GroundPoint from, GroundPoint to, double distanceM, LeeModel model) =>
        Relief.Between(from, to, distanceM, AntennaM, model.WavelengthM);

    /// <param name="where">Such as "under Router 3".</param>
    public InputException Void(string where) =>
        new($"{Relief.Name} has a void (no data) {where}. Fill the voids, for example with gdal_fillnodata, or use another grid.");
}
