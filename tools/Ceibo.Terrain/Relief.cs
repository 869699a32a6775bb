using Ceibo.Propagation;
using Ceibo.Terrain.Grids;

namespace Ceibo.Terrain;

/// <summary>
/// A place in a relief: its column and row, counted between the centres of cells, and its height, which is NaN in a void.
/// </summary>
internal readonly record struct GroundPoint(double Column, double Row, double HeightM)
{
    public bool IsKnown => !double.IsNaN(HeightM);
}

/// <summary>The ground's heights around one site. Between the centres of four cells the surface is bilinear.</summary>
/// <param name="name">The file, as messages call it.</param>
/// <param name="layout">At least two cells each way.</param>
/// <param name="projection">Of the layout's coordinates.</param>
/// <param name="heightsM">Row after row, with NaN for a void.</param>
internal sealed class Relief(string name, GridLayout layout, Projection projection, float[] heightsM)
{
    /// <summary>With the usual allowance of four thirds for refraction.</summary>
    public const double EarthRadiusM = 6_371_000.0 * 4 / 3;

    private const int FewestSamples = 12;
    private const double ToleranceM = 0.01;
    private const double Tiny = 1e-9;

    private readonly int columns = layout.Columns;
    private readonly int rows = layout.Rows;

    public string Name => name;

    /// <summary>The shorter side of a cell.</summary>
    public double CellM => Math.Min(CentreOf(0, 0).DistanceM(CentreOf(1, 0)), CentreOf(0, 0).DistanceM(CentreOf(0, 1)));

    /// <summary>What the reader had to assume, for the user to know.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The centre of every cell that has no height.</summary>
    public IEnumerable<GeoPoint> Voids() => Enumerable.Range(0, heightsM.Length)
        .Where(cell => float.IsNaN(heightsM[cell]))
        .Select(cell => CentreOf(cell % columns, cell / columns));

    public (double Column, double Row) Locate(GeoPoint place) => layout.Locate(projection.ToFile(place));

    public GroundPoint At(GeoPoint place)
    {
        var (column, row) = Locate(place);
        return At(column, row);
    }

    /// <summary>The outermost cells' heights hold out to the grid's rim. Beyond it the height is unknown.</summary>
    public GroundPoint At(double column, double row)
    {
        if (!layout.Holds((column, row)))
        {
            return new GroundPoint(column, row, double.NaN);
        }

        (column, row) = (Math.Clamp(column, 0, columns - 1), Math.Clamp(row, 0, rows - 1));
        var (left, top) = (Math.Min((int)column, columns - 2), Math.Min((int)row, rows - 2));
        var cell = (top * columns) + left;
        var upper = double.Lerp(heightsM[cell], heightsM[cell + 1], column - left);
        var lower = double.Lerp(heightsM[cell + columns], heightsM[cell + columns + 1], column - left);
        return new GroundPoint(column, row, double.Lerp(upper, lower, row - top));
    }

    /// <summary>
    /// Follows a path from cell to cell. A ridge shows as a kink where the path crosses a line of centres, so even steps would
    /// step over it. Between two crossings the ground is a parabola, which is sampled until the error is under a centimetre.
    /// </summary>
    public Obstruction Between(GroundPoint from, GroundPoint to, double distanceM, double antennaM, double wavelengthM)
    {
        if (!from.IsKnown || !to.IsKnown)
        {
            return Obstruction.Unknown;
        }

        if (distanceM < ToleranceM)
        {
            return Obstruction.None;
        }

        // The samples depend a little on the direction, and a link must have one loss.
        (from, to) = (from.Column == to.Column ? from.Row > to.Row : from.Column > to.Column) ? (to, from) : (from, to);

        // With t running from 0 to 1 along the path, the ground stands c0 + c1 t + c2 t² above the line of sight.
        var (across, down) = (to.Column - from.Column, to.Row - from.Row);
        var bulgeM = distanceM * distanceM / (2 * EarthRadiusM);
        var (nextColumn, columnStep) = FirstCrossing(from.Column, across);
        var (nextRow, rowStep) = FirstCrossing(from.Row, down);
        var horizons = new Horizons();
        for (double start = 0, end; start < 1; start = end)
        {
            end = Math.Min(1, Math.Min(nextColumn, nextRow));
            nextColumn += nextColumn <= end ? columnStep : 0;
            nextRow += nextRow <= end ? rowStep : 0;

            var middle = (start + end) / 2;
            var left = Math.Min((int)(from.Column + (across * middle)), columns - 2);
            var top = Math.Min((int)(from.Row + (down * middle)), rows - 2);
            var cell = (top * columns) + left;
            double corner = heightsM[cell], east = heightsM[cell + 1] - corner, south = heightsM[cell + columns] - corner;
            var twist = heightsM[cell + columns + 1] - corner - east - south;
            if (double.IsNaN(twist))
            {
                return Obstruction.Unknown;
            }

            var (u, v) = (from.Column - left, from.Row - top);
            var c0 = corner + (east * u) + (south * v) + (twist * u * v) - from.HeightM - antennaM;
            var c1 = (east * across) + (south * down) + (twist * ((u * down) + (v * across))) - (to.HeightM - from.HeightM) + bulgeM;
            horizons.Sample(start, end, c0, c1, (twist * across * down) - bulgeM);
        }

        return horizons.Result(distanceM, wavelengthM);
    }

    private static (double First, double Step) FirstCrossing(double start, double change) => Math.Abs(change) < Tiny
        ? (double.PositiveInfinity, 0)
        : (((change > 0 ? Math.Floor(start) + 1 : Math.Ceiling(start) - 1) - start) / change, 1 / Math.Abs(change));

    private GeoPoint CentreOf(int column, int row)
    {
        var (x, y) = layout.Place(column, row);
        return projection.ToDegrees(x, y);
    }

    /// <summary>What the Bullington construction needs of a profile: the steepest rise seen from each end, and the worst edge.</summary>
    private struct Horizons()
    {
        private double fromStart;
        private double fromEnd;

        // The height squared, with its sign, over t (1 − t). It orders edges as ν does, and takes no square root.
        private double worst = double.NegativeInfinity;

        [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
        public void Sample(double start, double end, double c0, double c1, double c2)
        {
            var crest = double.MaxNative(0, -c2);
            var pieces = 1 + (int)((end - start) * double.MaxNative(FewestSamples, Math.Sqrt(crest / (4 * ToleranceM))));
            var step = (end - start) / pieces;

            // The most that the ground can rise between two samples is added to each, so that none is too low.
            c0 += crest * step * step / 4;
            for (var t = start + step; pieces-- > 0 && t < 1 - Tiny; t += step)
            {
                var height = c0 + (t * (c1 + (t * c2)));
                var scaled = height / (t * (1 - t));
                worst = double.MaxNative(worst, scaled * Math.Abs(height));
                fromStart = double.MaxNative(fromStart, scaled * (1 - t));
                fromEnd = double.MaxNative(fromEnd, scaled * t);
            }
        }

        public readonly Obstruction Result(double distanceM, double wavelengthM)
        {
            var scale = 2 / (wavelengthM * distanceM);
            var edgeNu = Math.CopySign(Math.Sqrt(Math.Abs(worst) * scale), worst);
            return new Obstruction(edgeNu, worst > 0 ? Math.Sqrt(fromStart * fromEnd * scale) : edgeNu);
        }
    }
}
