using Ceibo.Common;
using Ceibo.Propagation;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Noding;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.Valid;

namespace Ceibo.Planning.Input;

/// <summary>
/// Joins polygons into one area, and drops the small loops that a GPS or a slip of the mouse leaves in an outline.
/// A large loop is refused, since nothing tells which side of it was meant.
/// </summary>
internal sealed class OutlineRepair(string path, List<string> notes)
{
    private const double LargestLoopM2 = 2500;
    private const double MostShareInLoops = 0.02;

    public Geometry Union(List<Polygon> polygons)
    {
        new Tangle(path).Require(polygons);
        var faults = polygons.ConvertAll(polygon => new IsValidOp(polygon).ValidationError);
        if (faults.Find(fault => fault is not null) is not { } first)
        {
            return Shapes.Union(polygons);
        }

        List<double> loops = [];
        var area = Shapes.Union(polygons.Zip(faults, (polygon, fault) => fault is null ? polygon : Repair(polygon, fault, loops)));
        if (area.IsEmpty || loops.Sum() > MostShareInLoops * area.Area)
        {
            throw Refusal(first);
        }

        var dropped = loops.Count == 0
            ? ""
            : $" by ignoring {Units.Count(loops.Count, "small loop")}, of {Math.Ceiling(SquareMetres(loops.Sum(), first)):N0} m² or less";
        notes.Add($"{path}: the outline was faulty {Describe(first)}. It was repaired{dropped}.");
        return area;
    }

    private static string Describe(TopologyValidationError fault) =>
        $"near {fault.Coordinate.Y:0.######},{fault.Coordinate.X:0.######} ({fault.Message.ToLowerInvariant()})";

    private static double SquareMetres(double squareDegrees, TopologyValidationError near) =>
        squareDegrees * GeoPoint.MetresPerDegreeLon(near.Coordinate.Y) * GeoPoint.MetresPerDegreeLat(near.Coordinate.Y);

    private Geometry Repair(Polygon polygon, TopologyValidationError fault, List<double> loops)
    {
        bool IsSmall(double area) => SquareMetres(area, fault) <= LargestLoopM2;

        Geometry Inside(LinearRing ring)
        {
            var parts = Shapes.Polygons(GeometryFixer.Fix(new Polygon(ring))).OrderByDescending(part => part.Area).ToList();
            if (parts is not [var main, ..])
            {
                return Shapes.Nothing;
            }

            // A ring that touches itself around a real clearing is how ArcGIS writes a hole at the edge.
            var holes = main.Holes.ToLookup(hole => IsSmall(Area.OfRing(hole.CoordinateSequence)));
            loops.AddRange(holes[true].Select(hole => Area.OfRing(hole.CoordinateSequence)));
            loops.AddRange(parts.Skip(1).Select(part => IsSmall(part.Area) ? part.Area : throw Refusal(fault)));
            return new Polygon(main.Shell, [.. holes[false]]);
        }

        var (shell, clearings) = (Inside(polygon.Shell), polygon.Holes.Select(Inside).Where(hole => !hole.IsEmpty).ToList());
        return clearings.TrueForAll(hole => hole.EnvelopeInternal.Intersects(shell.EnvelopeInternal))
            ? Shapes.Overlay(shell, Shapes.Union(clearings), SpatialFunction.Difference)
            : throw Refusal(fault);
    }

    private InputException Refusal(TopologyValidationError fault) =>
        new($"{path}: the outline is faulty {Describe(fault)}. Redraw it there.");

    /// <summary>Stops at a scribble, whose sides cross or crowd each other so often that no overlay of it would finish.</summary>
    private sealed class Tangle(string path) : ISegmentIntersector
    {
        private const int MostCrossings = 20_000;
        private const int MostPairs = 10_000_000;

        private readonly RobustLineIntersector lines = new();
        private int crossings;
        private int pairs;

        public bool IsDone => false;

        public void Require(List<Polygon> polygons) => new MCIndexNoder(this).ComputeNodes(
            [
                .. polygons.SelectMany(polygon => polygon.Holes.Append(polygon.Shell))
                .Select(ring => new BasicSegmentString(ring.Coordinates, null)),
            ]);

        public void ProcessIntersections(ISegmentString e0, int segIndex0, ISegmentString e1, int segIndex1)
        {
            lines.ComputeIntersection(
                e0.Coordinates[segIndex0], e0.Coordinates[segIndex0 + 1], e1.Coordinates[segIndex1], e1.Coordinates[segIndex1 + 1]);
            crossings += lines.IsProper ? 1 : 0;
            if (++pairs > MostPairs || crossings > MostCrossings)
            {
                throw new InputException(
                    $"{path}: the outline is too tangled. The limits are {MostCrossings:N0} crossings and {MostPairs:N0} pairs of sides "
                        + "that run close together. Check the order of its corners, or simplify it.");
            }
        }
    }
}
