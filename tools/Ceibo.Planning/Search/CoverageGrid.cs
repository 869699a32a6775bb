using System.Runtime.CompilerServices;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace Ceibo.Planning.Search;

/// <summary>
/// Counts the devices that reach each cell of the area. Moving a disc changes only the two ends of
/// each row that it crosses, so the price of a move does not depend on the size of the area.
/// </summary>
internal sealed class CoverageGrid
{
    // Cells outside the area start with this count, so they never look uncovered or covered once.
    private const short Outside = 10_000;
    private const double MostCells = 16e6;

    private readonly short[] empty;
    private readonly short[] counts;
    private readonly int columns;
    private readonly int rows;
    private readonly double cellM;
    private readonly double radius;
    private readonly Spot corner;

    public CoverageGrid(Problem problem, double wantedCellM)
    {
        var box = problem.Area.EnvelopeInternal;
        cellM = Math.Max(wantedCellM, Math.Sqrt(box.Area / MostCells));
        columns = (int)Math.Ceiling(box.Width / cellM);
        rows = (int)Math.Ceiling(box.Height / cellM);
        corner = new Spot(box.Centre.X - ((columns - 1) * cellM / 2), box.Centre.Y - ((rows - 1) * cellM / 2));
        radius = problem.ReachM / cellM;
        empty = new short[columns * rows];
        counts = new short[empty.Length];

        var locator = new IndexedPointInAreaLocator(problem.Area);
        for (var cell = 0; cell < empty.Length; cell++)
        {
            var centre = new Coordinate(corner.X + (cell % columns * cellM), corner.Y + (cell / columns * cellM));
            empty[cell] = locator.Locate(centre) == Location.Exterior ? Outside : (short)0;
        }
    }

    private CoverageGrid(CoverageGrid other)
    {
        (empty, columns, rows, cellM, radius, corner) = (other.empty, other.columns, other.rows, other.cellM, other.radius, other.corner);
        counts = new short[empty.Length];
    }

    public double UncoveredM2 => counts.AsSpan().Count((short)0) * cellM * cellM;

    /// <summary>A grid of the same cells for another thread.</summary>
    public CoverageGrid Twin() => new(this);

    public void Reset(IEnumerable<Spot> spots)
    {
        empty.CopyTo(counts, 0);
        foreach (var spot in spots)
        {
            Stamp(spot, 1);
        }
    }

    /// <summary>The ground that only the device at this spot covers.</summary>
    public double SoleCoverM2(Spot spot)
    {
        var centre = ToCells(spot);
        var cells = 0;
        for (var row = FirstRow(centre); row < EndRow(centre); row++)
        {
            var (start, end) = Chord(centre, row);
            cells += Count(start, end, 1);
        }

        return cells * cellM * cellM;
    }

    /// <summary>The ground that this move would uncover, less the ground that it would gain.</summary>
    public double LossM2(Spot from, Spot to)
    {
        var (before, after) = (ToCells(from), ToCells(to));
        var endRow = Math.Max(EndRow(before), EndRow(after));
        var cells = 0;
        for (var row = Math.Min(FirstRow(before), FirstRow(after)); row < endRow; row++)
        {
            var (oldStart, oldEnd) = Chord(before, row);
            var (newStart, newEnd) = Chord(after, row);
            if (oldStart != newStart || oldEnd != newEnd)
            {
                cells += Count(oldStart, Math.Min(oldEnd, newStart), 1) + Count(Math.Max(oldStart, newEnd), oldEnd, 1);
                cells -= Count(newStart, Math.Min(newEnd, oldStart), 0) + Count(Math.Max(newStart, oldEnd), newEnd, 0);
            }
        }

        return cells * cellM * cellM;
    }

    public void Move(Spot from, Spot to)
    {
        var (before, after) = (ToCells(from), ToCells(to));
        var endRow = Math.Max(EndRow(before), EndRow(after));
        for (var row = Math.Min(FirstRow(before), FirstRow(after)); row < endRow; row++)
        {
            var (oldStart, oldEnd) = Chord(before, row);
            var (newStart, newEnd) = Chord(after, row);
            Add(oldStart, Math.Min(oldEnd, newStart), -1);
            Add(Math.Max(oldStart, newEnd), oldEnd, -1);
            Add(newStart, Math.Min(newEnd, oldStart), 1);
            Add(Math.Max(newStart, oldEnd), newEnd, 1);
        }
    }

    /// <summary>Adds a device with 1, or takes one away with −1.</summary>
    public void Stamp(Spot spot, short change)
    {
        var centre = ToCells(spot);
        for (var row = FirstRow(centre); row < EndRow(centre); row++)
        {
            var (start, end) = Chord(centre, row);
            Add(start, end, change);
        }
    }

    private Spot ToCells(Spot spot) => new((spot.X - corner.X) / cellM, (spot.Y - corner.Y) / cellM);

    private int FirstRow(Spot centre) => Math.Max(0, (int)(centre.Y - radius));

    private int EndRow(Spot centre) => Math.Min(rows, (int)(centre.Y + radius) + 1);

    /// <summary>The cells of one row that a disc holds, the end excluded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Start, int End) Chord(Spot centre, int row)
    {
        var squared = (radius * radius) - ((row - centre.Y) * (row - centre.Y));
        var half = squared > 0 ? Math.Sqrt(squared) : 0;
        var start = Math.Clamp(double.ConvertToIntegerNative<int>(centre.X - half + 1), 0, columns);
        var end = Math.Clamp(double.ConvertToIntegerNative<int>(centre.X + half + 1), 0, columns);
        return ((row * columns) + start, (row * columns) + end);
    }

    private int Count(int start, int end, short count)
    {
        var found = 0;
        for (var cell = start; cell < end; cell++)
        {
            found += counts[cell] == count ? 1 : 0;
        }

        return found;
    }

    private void Add(int start, int end, short change)
    {
        for (var cell = start; cell < end; cell++)
        {
            counts[cell] += change;
        }
    }
}
