using System.Globalization;
using System.Text.RegularExpressions;
using Ceibo.Common;
using Ceibo.Terrain;

namespace Ceibo.Survey.Reading;

/// <summary>The names that people and files give to a coordinate system.</summary>
internal static partial class CoordinateSystems
{
    /// <summary>From an EPSG code, as in EPSG:32717 or GeoJSON's URN, or a UTM zone on WGS 84. Null if it is not known.</summary>
    public static Projection? Named(string name) => name switch
    {
        _ when name.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase) => Projection.Degrees,
        _ when EpsgCode().Match(name.Trim()) is { Success: true } code =>
            Projection.FromEpsg(int.Parse(code.Groups["code"].Value, CultureInfo.InvariantCulture)),
        _ => ZoneIn(name),
    };

    /// <summary>
    /// A zone such as 17S, 17 Sur or 17N. A GPS shows a band of latitude instead, as in 17M; those before N are south.
    /// S is always taken for south, though it is also a northern band.
    /// </summary>
    public static Projection? ZoneIn(string text)
    {
        if (Zone().Match(text) is not { Success: true } match)
        {
            return null;
        }

        var zone = int.Parse(match.Groups["zone"].Value, CultureInfo.InvariantCulture);
        var north = char.ToUpperInvariant(match.Groups["band"].Value[0]) is >= 'N' and not 'S';
        return text.Contains("PSAD", StringComparison.OrdinalIgnoreCase)
            ? Projection.FromEpsg((north ? 24800 : 24860) + zone)
                ?? throw new InputException($"PSAD56 has no zone {match.Value}.")
            : Projection.Utm(zone, north);
    }

    [GeneratedRegex(@"(^|EPSG(:[0-9.]*:|[:/ ]|/0/)?)(?<code>[0-9]{4,5})$", RegexOptions.IgnoreCase)]
    private static partial Regex EpsgCode();

    [GeneratedRegex(
        @"(?<![0-9])(?<zone>60|[1-5][0-9]|0?[1-9]) ?(?<band>south|sur|north|norte|[C-HJ-NP-X])(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex Zone();
}
