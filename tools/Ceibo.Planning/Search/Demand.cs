using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Operation.Overlay;

namespace Ceibo.Planning.Search;

/// <summary>Something that a gateway's mesh must serve: a tile of the area, or a sensor.</summary>
/// <param name="Spot">The middle of the tile, or the sensor.</param>
/// <param name="Weight">A tile's share of the area.</param>
/// <param name="Servers">Places of the lattice from which a router would serve it.</param>
/// <param name="Tile">Null for a sensor.</param>
internal sealed record Demand(Spot Spot, double Weight, int[] Servers, Geometry? Tile)
{
    private const int Tiles = 4000;
    private const int MostServers = 200;

    public static List<Demand> OfArea(Problem problem, Lattice lattice)
    {
        var area = problem.Area;
        var sideM = Math.Max(Math.Sqrt(area.Area / Tiles), 2 * lattice.SpacingM);
        var prepared = PreparedGeometryFactory.Prepare(area);

        // Only tiles near a place of the lattice, since the box around scattered woods is mostly empty.
        var tiles = lattice.Places
            .SelectMany(place => from east in (int[])[-1, 0, 1]
                                 from north in (int[])[-1, 0, 1]
                                 select (X: Math.Floor(place.X / sideM) + east, Y: Math.Floor(place.Y / sideM) + north))
            .Distinct()
            .Select(tile =>
                area.Factory.ToGeometry(new Envelope(tile.X * sideM, (tile.X + 1) * sideM, tile.Y * sideM, (tile.Y + 1) * sideM)))
            .Where(square => !area.IsEmpty && prepared.Intersects(square))
            .Select(square => prepared.ContainsProperly(square) ? square : Shapes.Overlay(area, square, SpatialFunction.Intersection));
        return [.. tiles.Where(tile => !tile.IsEmpty).Select(tile =>
        {
            var middle = Spot.Of(tile.InteriorPoint.Coordinate);
            var servers = lattice.Within(middle, problem.ReachM);
            var stride = 1 + (servers.Count / MostServers);
            return new Demand(middle, tile.Area / area.Area, [.. servers.Where((_, index) => index % stride == 0)], tile);
        })];
    }
}
