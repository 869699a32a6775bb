using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Ceibo.Terrain.Grids;

/// <summary>An SRTM .hgt: one square degree of big-endian 16-bit heights. It has no header, so its name says where it lies.</summary>
internal sealed partial class SrtmTile : IGridFile
{
    private const short Void = -32768;

    private readonly Stream stream;

    public SrtmTile(string name, Stream stream, long length)
    {
        this.stream = stream;
        if (Corner().Match(name) is not { Success: true } corner)
        {
            throw new InvalidDataException(
                "an SRTM tile is placed by its name, such as S03W080.hgt. Give it back the name that it came with");
        }

        // A whole number of cells to a minute of arc tells a tile from a download that broke off.
        var side = (int)Math.Sqrt(length / sizeof(short));
        if (side < 2 || (long)side * side * sizeof(short) != length || (side - 1) % 60 != 0)
        {
            throw new InvalidDataException($"{length} bytes are not a whole SRTM tile of 1201 or 3601 heights a side. Download it again");
        }

        var (south, west) = (Degrees(corner.Groups[1].Value), Degrees(corner.Groups[2].Value));
        Layout = new GridLayout(side, side, west, south + 1, 1.0 / (side - 1), -1.0 / (side - 1));
    }

    public GridLayout Layout { get; }

    public Projection Projection => Projection.Degrees;

    public void Read(Window window, float[] heightsM)
    {
        var line = new byte[Layout.Columns * sizeof(short)];

        // A tile inside a zip archive can only be read from its start.
        var first = stream.CanSeek ? window.Top : 0;
        if (stream.CanSeek)
        {
            stream.Position = (long)first * line.Length;
        }

        for (var row = first; row < window.Bottom; row++)
        {
            stream.ReadExactly(line);
            for (var column = window.Left; row >= window.Top && column < window.Right; column++)
            {
                var height = BinaryPrimitives.ReadInt16BigEndian(line.AsSpan(column * sizeof(short)));
                heightsM[window.IndexOf(column, row)] = height == Void ? float.NaN : height;
            }
        }
    }

    public void Dispose() => stream.Dispose();

    private static int Degrees(string text) => int.Parse(text[1..], CultureInfo.InvariantCulture) * ("SsWw".Contains(text[0]) ? -1 : 1);

    [GeneratedRegex("([NS][0-9]{2})_?([EW][0-9]{3})", RegexOptions.IgnoreCase)]
    private static partial Regex Corner();
}
