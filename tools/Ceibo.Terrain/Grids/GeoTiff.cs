using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace Ceibo.Terrain.Grids;

/// <summary>A GeoTIFF with one band of heights. Only the tiles or strips under the window are unpacked.</summary>
internal sealed class GeoTiff : IGridFile
{
    private const int LargestBlockBytes = 64 << 20;

    private readonly Tiff tiff;
    private readonly GeoTiffTags tags;
    private readonly SampleFormat format;
    private readonly int sampleBytes;
    private readonly long fileBytes;

    // The library would print a warning for each GeoTIFF tag. Its errors show in what its methods return.
    static GeoTiff() => Tiff.SetErrorHandler(new Silence());

    public GeoTiff(Stream stream)
    {
        fileBytes = stream.Length;
        tiff = Guarded(() => new TiffDirectory(stream).IsPlausible() ? Tiff.ClientOpen("terrain", "r", stream, new TiffStream()) : null)
            ?? throw Damaged();
        format = (SampleFormat)Field(TiffTag.SAMPLEFORMAT, (int)SampleFormat.UINT);
        var bits = Field(TiffTag.BITSPERSAMPLE, 1);
        sampleBytes = bits / 8;
        if (Field(TiffTag.SAMPLESPERPIXEL, 1) != 1
            || (format, bits) is not ((SampleFormat.UINT or SampleFormat.INT, 8 or 16 or 32) or (SampleFormat.IEEEFP, 32 or 64)))
        {
            throw new InvalidDataException("it is a picture or has several bands. Give a grid with one band of heights");
        }

        var compression = (Compression)Field(TiffTag.COMPRESSION, (int)Compression.NONE);
        if (compression is not (Compression.NONE or Compression.LZW or Compression.DEFLATE or Compression.ADOBE_DEFLATE
            or Compression.PACKBITS))
        {
            throw new InvalidDataException("its compression is not supported. Save it again with: gdal_translate -co COMPRESS=DEFLATE");
        }

        tags = Guarded(() => new GeoTiffTags(tiff));
        Layout = tags.Layout(Field(TiffTag.IMAGEWIDTH, 0), Field(TiffTag.IMAGELENGTH, 0));
        Projection = tags.Projection();
    }

    public GridLayout Layout { get; }

    public Projection? Projection { get; }

    public static bool Starts(ReadOnlySpan<byte> bytes) => bytes is [0x49, 0x49, 42 or 43, 0, ..] or [0x4D, 0x4D, 0, 42 or 43, ..];

    public void Read(Window window, float[] heightsM)
    {
        if (!Guarded(() => tiff.IsTiled() ? ReadTiles(window, heightsM) : ReadStrips(window, heightsM)))
        {
            throw Damaged();
        }
    }

    public void Dispose() => tiff.Dispose();

    private static InvalidDataException Damaged() => new("the GeoTIFF is damaged or incomplete");

    /// <summary>The library trusts a file's counts and offsets, and fails on wrong ones in whatever way the runtime does.</summary>
    private static T Guarded<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (SystemException error) when (error is not InvalidDataException)
        {
            throw Damaged();
        }
    }

    private int Field(TiffTag tag, int otherwise) => tiff.GetField(tag) is [var value, ..] ? value.ToInt() : otherwise;

    /// <summary>GDAL may leave out a tile or a strip that holds no data.</summary>
    private bool IsAbsent(long packedBytes) => packedBytes <= fileBytes ? packedBytes <= 0 : throw Damaged();

    private bool ReadTiles(Window window, float[] heightsM)
    {
        var (width, height) = (Field(TiffTag.TILEWIDTH, 0), Field(TiffTag.TILELENGTH, 0));
        if (width < 1 || height < 1 || (double)width * height * sampleBytes > LargestBlockBytes)
        {
            throw new InvalidDataException($"its tiles must be under {LargestBlockBytes >> 20} MB. Save it again with gdal_translate");
        }

        var tile = new byte[width * height * sampleBytes];
        for (var top = window.Top / height * height; top < window.Bottom; top += height)
        {
            for (var left = window.Left / width * width; left < window.Right; left += width)
            {
                var number = tiff.ComputeTile(left, top, 0, 0);
                var isAbsent = IsAbsent(tiff.RawTileSize(number));
                if (!isAbsent && tiff.ReadEncodedTile(number, tile, 0, tile.Length) < tile.Length)
                {
                    return false;
                }

                for (var row = Math.Max(top, window.Top); row < Math.Min(top + height, window.Bottom); row++)
                {
                    for (var column = Math.Max(left, window.Left); column < Math.Min(left + width, window.Right); column++)
                    {
                        heightsM[window.IndexOf(column, row)] = isAbsent ? float.NaN : Height(tile, ((row - top) * width) + column - left);
                    }
                }
            }
        }

        return true;
    }

    private bool ReadStrips(Window window, float[] heightsM)
    {
        // A packed strip can only be unpacked from its first row.
        var stripRows = Field(TiffTag.ROWSPERSTRIP, 0) is > 0 and var given ? given : Layout.Rows;
        var line = new byte[Layout.Columns * sampleBytes];
        for (var row = window.Top / stripRows * stripRows; row < window.Bottom; row++)
        {
            var isAbsent = IsAbsent(tiff.RawStripSize(row / stripRows));
            if (!isAbsent && !tiff.ReadScanline(line, row))
            {
                return false;
            }

            for (var column = window.Left; row >= window.Top && column < window.Right; column++)
            {
                heightsM[window.IndexOf(column, row)] = isAbsent ? float.NaN : Height(line, column);
            }
        }

        return true;
    }

    private float Height(byte[] block, int sample)
    {
        var bytes = block.AsSpan(sample * sampleBytes);
        return tags.Metres((format, sampleBytes) switch
        {
            (SampleFormat.IEEEFP, 4) => MemoryMarshal.Read<float>(bytes),
            (SampleFormat.IEEEFP, _) => MemoryMarshal.Read<double>(bytes),
            (SampleFormat.INT, 1) => (sbyte)bytes[0],
            (SampleFormat.INT, 2) => MemoryMarshal.Read<short>(bytes),
            (SampleFormat.INT, _) => MemoryMarshal.Read<int>(bytes),
            (_, 1) => bytes[0],
            (_, 2) => MemoryMarshal.Read<ushort>(bytes),
            _ => MemoryMarshal.Read<uint>(bytes),
        });
    }

    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}
