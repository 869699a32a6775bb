using BitMiracle.LibTiff.Classic;

namespace Ceibo.Terrain.Grids;

/// <summary>
/// A look at a TIFF's list of tags before the library reads it. The library makes room for as many values and tiles
/// as the list claims, so one wrong byte there would cost gigabytes.
/// </summary>
internal sealed class TiffDirectory(Stream stream)
{
    private const int BigTiff = 43;
    private const int Short = 3;

    private bool isBigEndian;

    /// <summary>Whether the file is long enough to hold all that it lists.</summary>
    public bool IsPlausible()
    {
        isBigEndian = stream.ReadByte() == 'M';
        stream.Position = 2;
        var isBig = Number(2) == BigTiff;
        if (isBig && isBigEndian)
        {
            throw new InvalidDataException("a big-endian BigTIFF is not supported. Save it again with gdal_translate");
        }

        var width = isBig ? 8 : 4;
        stream.Position = width;
        stream.Position = (long)Math.Min(Number(width), stream.Length);
        var values = new Dictionary<double, double>();
        for (var entries = Number(isBig ? 8 : 2); entries > 0; entries--)
        {
            var (tag, type, count) = (Number(2), Number(2), Number(width));
            var size = type == Short ? 2 : width;
            values.TryAdd(tag, Number(size));
            stream.Position += width - size;
            if (count > stream.Length)
            {
                return false;
            }
        }

        stream.Position = 0;
        double Value(TiffTag tag) => Math.Max(1, values.GetValueOrDefault((int)tag));

        var (columns, rows) = (Value(TiffTag.IMAGEWIDTH), Value(TiffTag.IMAGELENGTH));
        var blocks = values.ContainsKey((int)TiffTag.TILEWIDTH)
            ? Math.Ceiling(columns / Value(TiffTag.TILEWIDTH)) * Math.Ceiling(rows / Value(TiffTag.TILELENGTH))
            : Math.Ceiling(rows / values.GetValueOrDefault((int)TiffTag.ROWSPERSTRIP, rows));
        return Math.Max(columns, rows) <= GridLayout.LongestSide && blocks * Value(TiffTag.SAMPLESPERPIXEL) <= stream.Length;
    }

    private double Number(int size)
    {
        Span<byte> bytes = stackalloc byte[size];
        stream.ReadExactly(bytes);
        return (double)new System.Numerics.BigInteger(bytes, isUnsigned: true, isBigEndian);
    }
}
