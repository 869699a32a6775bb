using Ceibo.Propagation;

namespace Ceibo.Planning;

/// <summary>Spells quantities the same way in messages, reports and maps.</summary>
internal static class Units
{
    public const double SquareMetresPerHectare = 10_000;

    /// <summary>About a centimetre.</summary>
    public const int DegreeDecimals = 7;

    private const int NamesInASentence = 5;

    public static string Hectares(double squareMetres) => $"{squareMetres / SquareMetresPerHectare:0.00} ha";

    /// <summary>Rounded down, so that a share that misses a limit never reads as meeting it.</summary>
    public static string Percent(double share) => $"{Math.Floor(share * 10_000) / 100:0.00}%";

    public static GeoPoint Rounded(GeoPoint point) => new(Math.Round(point.Lat, DegreeDecimals), Math.Round(point.Lon, DegreeDecimals));

    public static string Position(GeoPoint point) => $"{point.Lat:0.######},{point.Lon:0.######}";

    /// <summary>The first few names, and how many more there are.</summary>
    public static string Few(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(NamesInASentence))
        + (names.Count > NamesInASentence ? $" and {names.Count - NamesInASentence} more" : "");

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
