using Ceibo.Propagation;
using Ceibo.Terrain;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace Ceibo.Planning.Input;

/// <summary>Reads the terrain under a site, and refuses one that does not give a height for all of its area.</summary>
internal static class SiteGround
{
    // In links. Routers may stand a little way off a trail, and the map shows the ground around the area.
    private const double Margin = 3;

    /// <returns>The limits with their ground, or as they were if no terrain was chosen.</returns>
    public static RadioLimits Add(RadioLimits limits, TerrainChoice? choice, Geometry area, IEnumerable<Device> devices, List<string> notes)
    {
        if (choice is null)
        {
            return limits;
        }

        List<GeoPoint> places =
        [
            .. area.ConvexHull().Coordinates.Select(corner => new GeoPoint(corner.Y, corner.X)),
            .. devices.Select(device => device.Position),
        ];
        var ground = new Ground(
            TerrainFile.Read(choice.Path, places, Margin * limits.LinkMaxM),
            choice.AntennaM ?? limits.RecordedTerrain?.AntennaM ?? Ground.DefaultAntennaM);
        notes.AddRange(ground.Relief.Notes);

        var locator = new IndexedPointInAreaLocator(area);
        var inside = ground.Relief.Voids().Where(cell => locator.Locate(new Coordinate(cell.Lon, cell.Lat)) != Location.Exterior);
        return !area.IsEmpty && inside.FirstOrDefault() is { } first
            ? throw ground.Void($"inside the area, at {Units.Position(first)}")
            : limits with { Ground = ground };
    }
}
