using Ceibo.Terrain;
using ScottPlot;
using Envelope = NetTopologySuite.Geometries.Envelope;

namespace Ceibo.Planning.Output;

/// <summary>The ground under a map: shaded as if lit from the north-west, with contour lines.</summary>
internal static class ReliefLayer
{
    private const int LongerSide = 300;
    private const int MostContours = 16;

    private static readonly double[] IntervalsM = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];
    private static readonly Color Brown = Color.FromHex("#8A6A3C");

    public static void Draw(Plot plot, Relief relief, LocalPlane plane, Envelope box)
    {
        var stepM = box.MaxExtent / LongerSide;
        var (columns, rows) = ((int)(box.Width / stepM) + 2, (int)(box.Height / stepM) + 2);
        var heightsM = new double[rows, columns];
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
            {
                heightsM[row, column] = relief.At(plane.ToDegrees(box.MinX + (column * stepM), box.MaxY - (row * stepM))).HeightM;
            }
        }

        var shading = plot.Add.Heatmap(Shade(heightsM, stepM));
        shading.Colormap = new ScottPlot.Colormaps.Grayscale();
        shading.ManualRange = new ScottPlot.Range(-1, 1);
        shading.Smooth = true;
        shading.Rectangle = new CoordinateRect(box.MinX, box.MinX + ((columns - 1) * stepM), box.MaxY - ((rows - 1) * stepM), box.MaxY);

        var known = heightsM.Cast<double>().Where(double.IsFinite).DefaultIfEmpty().ToList();
        var intervalM = IntervalsM.First(interval => (known.Max() - known.Min()) / interval <= MostContours);
        var strokes = Contours(heightsM, intervalM)
            .Select(point => new Coordinates(box.MinX + (point.X * stepM), box.MaxY - (point.Y * stepM)))
            .ToArray();
        var contours = plot.Add.ScatterLine(strokes, Brown.WithAlpha(0.7));
        contours.LineWidth = 1;
        contours.LegendText = $"Contours every {intervalM} m ({known.Min():0} to {known.Max():0} m)";
    }

    /// <summary>The cosine between each cell's slope and a sun 45° above the north-west.</summary>
    private static double[,] Shade(double[,] heightsM, double stepM)
    {
        var light = new double[heightsM.GetLength(0) - 1, heightsM.GetLength(1) - 1];
        for (var row = 0; row < light.GetLength(0); row++)
        {
            for (var column = 0; column < light.GetLength(1); column++)
            {
                var east = (heightsM[row, column + 1] - heightsM[row, column]) / stepM;
                var south = (heightsM[row + 1, column] - heightsM[row, column]) / stepM;
                light[row, column] = (Math.Sqrt(0.5) + ((east + south) / 2)) / Math.Sqrt(1 + (east * east) + (south * south));
            }
        }

        return light;
    }

    /// <summary>A short stroke wherever a contour crosses a triangle of the grid, in columns and rows. NaN parts the strokes.</summary>
    private static IEnumerable<(double X, double Y)> Contours(double[,] heightsM, double intervalM)
    {
        var triangles =
            from row in Enumerable.Range(0, heightsM.GetLength(0) - 1)
            from column in Enumerable.Range(0, heightsM.GetLength(1) - 1)
            from half in Enumerable.Range(0, 2)
            select new[] { (X: column + half, Y: row + half), (X: column + 1, Y: row), (X: column, Y: row + 1) };
        foreach (var corners in triangles)
        {
            var (a, b, c) = (Corner(corners[0]), Corner(corners[1]), Corner(corners[2]));
            var (lowest, highest) = (Math.Min(a.Z, Math.Min(b.Z, c.Z)), Math.Max(a.Z, Math.Max(b.Z, c.Z)));
            for (var level = Math.Floor(lowest) + 1; level <= highest; level++)
            {
                foreach (var (from, to) in new[] { (a, b), (b, c), (c, a) }.Where(edge => edge.Item1.Z < level != edge.Item2.Z < level))
                {
                    var share = (level - from.Z) / (to.Z - from.Z);
                    yield return (double.Lerp(from.X, to.X, share), double.Lerp(from.Y, to.Y, share));
                }

                yield return (double.NaN, double.NaN);
            }
        }

        (double X, double Y, double Z) Corner((int X, int Y) cell) => (cell.X, cell.Y, heightsM[cell.Y, cell.X] / intervalM);
    }
}
