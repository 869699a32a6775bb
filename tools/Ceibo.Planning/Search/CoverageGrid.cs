using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ceibo.Planning.Search;

/// <summary>
/// Counts the devices that reach each cell of the area. Moving a disc changes only the two ends of each row that it
/// crosses, so the price of a move does not depend on the size of the area. Each end is one vector of cells, which
/// spares the branches that would otherwise take most of the search's time.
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
    private readonly Chords before;
    private readonly Chords after;

    public CoverageGrid(Problem problem, double wantedCellM)
    {
        var box = problem.Area.EnvelopeInternal;
        cellM = Math.Max(wantedCellM, Math.Sqrt(box.Area / MostCells));
        var lines = new Scanlines(problem.Area, cellM);
        (columns, rows) = ((int)Math.Ceiling(box.Width / cellM), lines.Count);
        corner = new Spot(box.MinX + ((box.Width - ((columns - 1) * cellM)) / 2), lines.FirstY);
        radius = problem.ReachM / cellM;

        // The last vector of the last row runs past its end.
        empty = new short[(columns * rows) + Vector<short>.Count];
        Array.Fill(empty, Outside);
        for (var row = 0; row < rows; row++)
        {
            foreach (var (west, east) in lines.Stretches(row))
            {
                empty.AsSpan((row * columns) + ColumnAfter(west), ColumnAfter(east) - ColumnAfter(west)).Clear();
            }
        }

        (counts, before, after) = (new short[empty.Length], new Chords(rows), new Chords(rows));

        int ColumnAfter(double x) => Math.Clamp((int)Math.Ceiling((x - corner.X) / cellM), 0, columns);
    }

    private CoverageGrid(CoverageGrid other)
    {
        (empty, columns, rows, cellM, radius, corner) = (other.empty, other.columns, other.rows, other.cellM, other.radius, other.corner);
        (counts, before, after) = (new short[empty.Length], new Chords(rows), new Chords(rows));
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
    public double SoleCoverM2(Spot spot) => GroundM2(spot, count: 1);

    /// <summary>The ground that a new device at this spot would add.</summary>
    public double GainM2(Spot spot) => GroundM2(spot, count: 0);

    /// <summary>Adds a device with 1, or takes one away with −1.</summary>
    public void Stamp(Spot spot, short change)
    {
        var (firstRow, endRow) = Trace(spot, spot);
        for (var row = firstRow; row < endRow; row++)
        {
            for (var column = after.Starts[row]; column < after.Ends[row]; column += Vector<short>.Count)
            {
                var cell = (row * columns) + column;
                (new Vector<short>(counts, cell) - (Within(column, after.Starts[row], after.Ends[row]) * change)).CopyTo(counts, cell);
            }
        }
    }

    /// <summary>The ground that this move would uncover, less the ground that it would gain.</summary>
    public double LossM2(Spot from, Spot to) => Shift(from, to, keep: false) * cellM * cellM;

    public void Move(Spot from, Spot to) => Shift(from, to, keep: true);

    /// <summary>For one vector of cells from this column on: −1 for those within a chord, and 0 for the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<short> Within(int column, int start, int end) => Vector.AsVectorInt16(
        Vector.LessThan(Vector<ushort>.Indices + new Vector<ushort>((ushort)(column - start)), new Vector<ushort>((ushort)(end - start))));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Shift(Spot from, Spot to, bool keep)
    {
        var (firstRow, endRow) = Trace(from, to);
        var (oldStarts, oldEnds, newStarts, newEnds, cells) = (before.Starts, before.Ends, after.Starts, after.Ends, counts);
        var lost = Vector<short>.Zero;
        for (var row = firstRow; row < endRow; row++)
        {
            var (oldStart, oldEnd, newStart, newEnd) = (oldStarts[row], oldEnds[row], newStarts[row], newEnds[row]);
            var (column, last) = (Math.Min(oldStart, newStart), Math.Max(oldEnd, newEnd));
            var (middle, afterMiddle) = (Math.Max(oldStart, newStart), Math.Min(oldEnd, newEnd));
            while (column < last)
            {
                // A comparison gives −1 where it holds.
                var span = cells.AsSpan((row * columns) + column, Vector<short>.Count);
                var old = new Vector<short>(span);
                var changed = old + Within(column, oldStart, oldEnd) - Within(column, newStart, newEnd);
                lost += Vector.Equals(old, Vector<short>.Zero) - Vector.Equals(changed, Vector<short>.Zero);
                if (keep)
                {
                    changed.CopyTo(span);
                }

                // Both discs hold the middle of the row.
                column += Vector<short>.Count;
                column = Math.Max(column, column >= middle ? afterMiddle : 0);
            }
        }

        Vector.Widen(lost, out var low, out var high);
        return Vector.Sum(low + high);
    }

    private double GroundM2(Spot spot, short count)
    {
        var (firstRow, endRow) = Trace(spot, spot);
        var cells = 0;
        for (var row = firstRow; row < endRow; row++)
        {
            cells += counts.AsSpan((row * columns) + after.Starts[row], after.Ends[row] - after.Starts[row]).Count(count);
        }

        return cells * cellM * cellM;
    }

    /// <summary>Works out both discs' chords, and returns the rows that either crosses.</summary>
    private (int FirstRow, int EndRow) Trace(Spot from, Spot to)
    {
        var (fromY, toY) = ((from.Y - corner.Y) / cellM, (to.Y - corner.Y) / cellM);
        var firstRow = Math.Max(0, (int)(double.MinNative(fromY, toY) - radius));
        var endRow = (int)double.MinNative(rows, double.MaxNative(fromY, toY) + radius + 1.01);
        before.Trace((float)((from.X - corner.X) / cellM), (float)fromY, (float)radius, firstRow, endRow, columns);
        after.Trace((float)((to.X - corner.X) / cellM), (float)toY, (float)radius, firstRow, endRow, columns);
        return (firstRow, endRow);
    }

    /// <summary>The cells of each row that a disc holds, the end excluded.</summary>
    private readonly struct Chords(int rows)
    {
        public int[] Starts { get; } = new int[rows + Vector<int>.Count];

        public int[] Ends { get; } = new int[rows + Vector<int>.Count];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Trace(float x, float y, float radius, int firstRow, int endRow, int columns)
        {
            var (middle, last) = (new Vector<float>(x + 1), new Vector<float>(columns));
            for (var row = firstRow; row < endRow; row += Vector<float>.Count)
            {
                var rise = Vector<float>.Indices + new Vector<float>(row) - new Vector<float>(y);
                var half = Vector.SquareRoot(Vector.MaxNative(Vector<float>.Zero, new Vector<float>(radius * radius) - (rise * rise)));
                Vector.ConvertToInt32Native(Vector.ClampNative(middle - half, Vector<float>.Zero, last)).CopyTo(Starts, row);
                Vector.ConvertToInt32Native(Vector.ClampNative(middle + half, Vector<float>.Zero, last)).CopyTo(Ends, row);
            }
        }
    }
}
