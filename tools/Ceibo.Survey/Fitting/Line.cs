namespace Ceibo.Survey.Fitting;

/// <summary>A least-squares line, kept as sums so that a point can be left out without a pass over the others.</summary>
internal readonly record struct Line(int Count, double MeanX, double MeanY, double SpreadX, double Slope, double SquaredErrors)
{
    // Taking away a point that holds the line nearly alone would leave little but rounding errors.
    private const double MostLeverage = 0.99;

    public double Intercept => MeanY - (Slope * MeanX);

    public int Freedom => Count - 2;

    public double Variance => SquaredErrors / Freedom;

    public static Line Through((double X, double Y)[] points)
    {
        var (meanX, meanY) = (points.Average(point => point.X), points.Average(point => point.Y));
        var spreadX = points.Sum(point => (point.X - meanX) * (point.X - meanX));
        var line = new Line(points.Length, meanX, meanY, spreadX, points.Sum(point => (point.X - meanX) * (point.Y - meanY)) / spreadX, 0);
        return line with { SquaredErrors = points.Sum(point => line.Error(point.X, point.Y) * line.Error(point.X, point.Y)) };
    }

    public double Error(double x, double y) => y - MeanY - (Slope * (x - MeanX));

    public double Leverage(double x) => (1.0 / Count) + ((x - MeanX) * (x - MeanX) / SpreadX);

    /// <summary>Null if the others have to be fitted afresh, which is so for at most two of the points.</summary>
    public Line? Without((double X, double Y) point)
    {
        var leverage = Leverage(point.X);
        if (leverage > MostLeverage)
        {
            return null;
        }

        var (dx, dy, error, rest) = (point.X - MeanX, point.Y - MeanY, Error(point.X, point.Y), Count - 1);
        return new Line(
            rest,
            MeanX - (dx / rest),
            MeanY - (dy / rest),
            SpreadX - (dx * dx * Count / rest),
            Slope - (dx * error / (SpreadX * (1 - leverage))),
            Math.Max(0, SquaredErrors - (error * error / (1 - leverage))));
    }
}
