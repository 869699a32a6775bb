using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;

namespace Ceibo.Terrain.Grids;

/// <summary>The tags that make a TIFF a map: where it lies, in which system, and how its numbers become metres.</summary>
internal sealed partial class GeoTiffTags
{
    private const TiffTag PixelScale = (TiffTag)33550;
    private const TiffTag TiePoint = (TiffTag)33922;
    private const TiffTag Transformation = (TiffTag)34264;
    private const TiffTag KeyDirectory = (TiffTag)34735;
    private const TiffTag GdalMetadata = (TiffTag)42112;
    private const TiffTag GdalNoData = (TiffTag)42113;

    private const int ModelTypeKey = 1024;
    private const int RasterTypeKey = 1025;
    private const int GeographicKey = 2048;
    private const int DatumKey = 2050;
    private const int ProjectedKey = 3072;
    private const int VerticalUnitKey = 4099;

    private const int Geographic = 2;
    private const int PixelIsPoint = 2;
    private const int Wgs84Datum = 6326;
    private const int UserDefined = 32767;
    private const int Foot = 9002;
    private const int SurveyFoot = 9003;
    private const double MetresPerFoot = 0.3048;

    private readonly Tiff tiff;
    private readonly Dictionary<int, int> keys = [];
    private readonly double[] scales;
    private readonly double[] ties;
    private readonly double[] matrix;
    private readonly float noData;
    private readonly double scale = 1;
    private readonly double offset;
    private readonly double unitM;

    public GeoTiffTags(Tiff tiff)
    {
        this.tiff = tiff;
        (scales, ties, matrix) = (Doubles(PixelScale), Doubles(TiePoint), Doubles(Transformation));

        // After a heading of four numbers, each key has four: its id, where its value is kept (0 for here), a count and the value.
        foreach (var key in (Value(KeyDirectory)?.ToShortArray() ?? []).Chunk(4).Skip(1).Where(key => key is [_, 0, _, _]))
        {
            keys[(ushort)key[0]] = (ushort)key[3];
        }

        noData = (float)(Number(Text(GdalNoData)) ?? double.NaN);
        var isInFeet = keys.GetValueOrDefault(VerticalUnitKey) is Foot or SurveyFoot;
        foreach (Match item in MetadataItem().Matches(Text(GdalMetadata)))
        {
            var (role, text) = (item.Groups[1].Value, item.Groups[2].Value);
            scale = role == "scale" ? Number(text) ?? scale : scale;
            offset = role == "offset" ? Number(text) ?? offset : offset;
            isInFeet |= role == "unittype" && text is "ft" or "foot" or "feet" or "US survey foot";
        }

        unitM = isInFeet ? MetresPerFoot : 1;
    }

    public float Metres(double stored) => (float)stored == noData ? float.NaN : (float)(((stored * scale) + offset) * unitM);

    public GridLayout Layout(int columns, int rows)
    {
        var (x, y, stepX, stepY) = (scales, ties, matrix) switch
        {
            ([var width, var height, ..], [var column, var row, _, var east, var north, _], _) =>
                (east - (column * width), north + (row * height), width, -height),
            (_, _, [var width, 0, _, var east, 0, var height, _, var north, ..]) => (east, north, width, height),
            (_, [], []) => throw new InvalidDataException("this TIFF does not say where it lies. Export it as a GeoTIFF"),
            _ => throw new InvalidDataException("its grid is rotated or warped. Save it again with: gdalwarp -t_srs EPSG:4326"),
        };

        var toCentre = keys.GetValueOrDefault(RasterTypeKey) == PixelIsPoint ? 0 : 0.5;
        return new GridLayout(columns, rows, x + (toCentre * stepX), y + (toCentre * stepY), stepX, stepY);
    }

    public Projection? Projection()
    {
        var isGeographic = keys.GetValueOrDefault(ModelTypeKey) == Geographic || !keys.ContainsKey(ProjectedKey);
        if (!keys.TryGetValue(isGeographic ? GeographicKey : ProjectedKey, out var code))
        {
            return null;
        }

        if (isGeographic && code == UserDefined && keys.GetValueOrDefault(DatumKey) == Wgs84Datum)
        {
            return Terrain.Projection.Degrees;
        }

        return Terrain.Projection.FromEpsg(code)
            ?? throw TerrainFile.UnknownSystem(code == UserDefined ? "one of its own" : $"EPSG:{code}");
    }

    private static double? Number(string text) =>
        double.TryParse(text.Trim('\0'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;

    [GeneratedRegex("""role="(scale|offset|unittype)"[^<>]{0,80}>([^<]{0,80})<""")]
    private static partial Regex MetadataItem();

    // The library gives a tag that it does not know as a count followed by the value.
    private FieldValue? Value(TiffTag tag) => tiff.GetField(tag) is [.., var value] ? value : null;

    private double[] Doubles(TiffTag tag) => Value(tag)?.ToDoubleArray() ?? [];

    private string Text(TiffTag tag) => Encoding.UTF8.GetString(Value(tag)?.GetBytes() ?? []);
}
