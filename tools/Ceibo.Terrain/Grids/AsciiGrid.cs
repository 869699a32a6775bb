using System.Globalization;

namespace Ceibo.Terrain.Grids;

/// <summary>An ESRI ASCII grid: a few named numbers, then the heights from the north-west. It is read as a stream of words.</summary>
internal sealed class AsciiGrid : IGridFile
{
    // GDAL writes the usual no-data value of a float grid in full, with 39 digits.
    private const int LongestWord = 400;

    private static readonly string[] Keys =
        ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];

    private readonly TextReader reader;
    private readonly Dictionary<string, double> header = [];
    private readonly char[] block = new char[1 << 16];
    private readonly char[] word = new char[LongestWord];
    private int blockLength;
    private int position;
    private int wordLength;

    public AsciiGrid(TextReader reader, Projection? projection)
    {
        this.reader = reader;
        Projection = projection;
        while (NextWord() && Word.ToString().ToLowerInvariant() is var key && Keys.Contains(key))
        {
            header[key] = NextWord() && Number() is { } value
                ? value
                : throw new InvalidDataException($"{key} is not followed by a number");
        }

        var (columns, rows) = (Count("ncols"), Count("nrows"));
        var (width, height) = header.ContainsKey("dx") ? (Need("dx"), Need("dy")) : (Need("cellsize"), Need("cellsize"));
        if (!(width > 0 && height > 0))
        {
            throw new InvalidDataException("its cellsize must be above zero");
        }

        var x = header.TryGetValue("xllcenter", out var centreX) ? centreX : Need("xllcorner") + (width / 2);
        var y = header.TryGetValue("yllcenter", out var centreY) ? centreY : Need("yllcorner") + (height / 2);
        Layout = new GridLayout(columns, rows, x, y + ((rows - 1) * height), width, -height);
    }

    public GridLayout Layout { get; }

    public Projection? Projection { get; }

    private ReadOnlySpan<char> Word => word.AsSpan(0, wordLength);

    public static bool Starts(string text) =>
        Array.Exists(Keys, key => text.AsSpan().TrimStart().StartsWith(key, StringComparison.OrdinalIgnoreCase));

    /// <summary>Counts the heights to the end, because one too few or too many would shift the ground without any other sign.</summary>
    public void Read(Window window, float[] heightsM)
    {
        var noData = (float)header.GetValueOrDefault("nodata_value", double.NaN);
        var (column, row) = (0, 0);
        for (var more = wordLength > 0; more && row < int.MaxValue; more = NextWord())
        {
            if (row >= window.Top && row < window.Bottom && column >= window.Left && column < window.Right)
            {
                var height = (float)(Number()
                    ?? throw new InvalidDataException($"the height in row {row + 1}, column {column + 1} is not a number: '{Word}'"));
                heightsM[window.IndexOf(column, row)] = height == noData ? float.NaN : height;
            }

            (column, row) = column + 1 < Layout.Columns ? (column + 1, row) : (0, row + 1);
        }

        if (row != Layout.Rows || column != 0)
        {
            throw new InvalidDataException(
                $"it has {((long)row * Layout.Columns) + column} heights, where its header promises {Layout.Columns} × {Layout.Rows}");
        }
    }

    public void Dispose() => reader.Dispose();

    private double Need(string key) =>
        header.TryGetValue(key, out var value) ? value : throw new InvalidDataException($"its header has no {key}");

    private int Count(string key) => Need(key) is >= 0 and <= int.MaxValue and var count && double.IsInteger(count)
        ? (int)count
        : throw new InvalidDataException($"its {key} must be a whole number");

    private double? Number()
    {
        // ArcGIS writes decimal commas where Windows is set to Spanish.
        var text = word.AsSpan(0, wordLength);
        text.Replace(',', '.');
        text.Replace('−', '-');
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;
    }

    private bool NextWord()
    {
        wordLength = 0;
        while (true)
        {
            if (position == blockLength)
            {
                (position, blockLength) = (0, reader.Read(block));
                if (blockLength == 0)
                {
                    return wordLength > 0;
                }
            }

            var character = block[position++];
            if (character > ' ' && !char.IsWhiteSpace(character) && character != '\uFEFF')
            {
                word[wordLength < LongestWord ? wordLength++ : throw new InvalidDataException("its heights are not parted by spaces")] =
                    character;
            }
            else if (wordLength > 0)
            {
                return true;
            }
        }
    }
}
