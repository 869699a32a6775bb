namespace Ceibo.Terrain.Grids;

/// <summary>An elevation file whose header has been read. A fault in it is an <see cref="InvalidDataException"/> with the cause.</summary>
internal interface IGridFile : IDisposable
{
    GridLayout Layout { get; }

    /// <summary>Null if the file does not say.</summary>
    Projection? Projection { get; }

    /// <summary>Fills in the window's heights in metres, row after row, with NaN for a void. It may be called once.</summary>
    void Read(Window window, float[] heightsM);
}
