namespace Ceibo.Flashing;

/// <summary>How the application goes on a board.</summary>
internal enum Layout
{
    /// <summary>The loader where the board can hold it, and otherwise the single image.</summary>
    Auto,

    /// <summary>The loader and the libraries are flashed, and the application is a file that an update can replace.</summary>
    Loader,

    /// <summary>Everything is flashed as one image, which runs from flash and changes only by cable.</summary>
    Single,
}
