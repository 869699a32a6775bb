namespace Ceibo.Terrain.Grids;

/// <summary>Where a grid's cells lie in the file's own coordinates.</summary>
/// <param name="Columns">Cells in a row.</param>
/// <param name="Rows">Cells in a column.</param>
/// <param name="X">Of the first cell's centre.</param>
/// <param name="Y">Of the first cell's centre.</param>
/// <param name="StepX">From one column to the next.</param>
/// <param name="StepY">From one row to the next: negative when the first row is the northernmost, as it usually is.</param>
internal sealed record GridLayout(int Columns, int Rows, double X, double Y, double StepX, double StepY)
{
    public const int LongestSide = 2_000_000;

    // Half a cell out to the rim, and half a cell more because a grid that was cut to an outline can fall that short of it.
    private const double RimCells = 1;

    public bool IsUsable => Columns is >= 2 and <= LongestSide && Rows is >= 2 and <= LongestSide
        && double.IsFinite(X + Y) && double.IsNormal(StepX) && double.IsNormal(StepY);

    public (double Column, double Row) Locate((double X, double Y) point) => ((point.X - X) / StepX, (point.Y - Y) / StepY);

    public (double X, double Y) Place(double column, double row) => (X + (column * StepX), Y + (row * StepY));

    public bool Holds((double Column, double Row) cell) =>
        cell.Column >= -RimCells && cell.Column <= Columns - 1 + RimCells && cell.Row >= -RimCells && cell.Row <= Rows - 1 + RimCells;

    public GridLayout Part(Window window) =>
        new(window.Columns, window.Rows, X + (window.Left * StepX), Y + (window.Top * StepY), StepX, StepY);
}

/// <summary>The cells to read from a grid.</summary>
internal sealed record Window(int Left, int Top, int Columns, int Rows)
{
    public int Right => Left + Columns;

    public int Bottom => Top + Rows;

    /// <summary>A cell's place in the heights that were read, from its column and row in the whole grid.</summary>
    public int IndexOf(int column, int row) => ((row - Top) * Columns) + column - Left;
}
