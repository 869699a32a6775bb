using System.Globalization;
using System.Text.RegularExpressions;
using Ceibo.Propagation;

namespace Ceibo.Common;

/// <summary>
/// Reads positions as people type and paste them: decimal degrees, or degrees, minutes and seconds
/// with a hemisphere letter. O is oeste, west. Text that can be read in two ways is refused.
/// </summary>
internal static partial class Coordinates
{
    private const string PairExample = "Write it as -2.152275,-79.976367 or as 2°9'8.19\"S 79°58'34.92\"W.";
    private const int LongestText = 120;

    private static readonly Axis LatitudeAxis = new("latitude", LimitDegrees: 90, Letters: "NS");
    private static readonly Axis LongitudeAxis = new("longitude", LimitDegrees: 180, Letters: "EWO");

    public static double ParseLatitude(string text) => ParseOne(text, LatitudeAxis);

    public static double ParseLongitude(string text) => ParseOne(text, LongitudeAxis);

    /// <summary>Reads a latitude and a longitude, in that order unless hemisphere letters say otherwise.</summary>
    public static GeoPoint ParsePair(string text)
    {
        var readings = Splits(Normalise(text).Trim('(', ')', '[', ']')).Distinct().ToList();
        if (readings.Count == 0)
        {
            throw new InputException($"'{text}' is not a latitude and a longitude. {PairExample}");
        }

        if (readings.Count > 1)
        {
            throw new InputException($"'{text}' can be read as more than one position. {PairExample}");
        }

        var (first, second) = readings[0];
        if (first.Letter is { } letter && LongitudeAxis.Letters.Contains(letter))
        {
            (first, second) = (second, first);
        }

        return new GeoPoint(ToDegrees(first, LatitudeAxis, text), ToDegrees(second, LongitudeAxis, text));
    }

    private static double ParseOne(string text, Axis axis)
    {
        var angle = Match(Normalise(text))
            ?? throw new InputException(
                $"'{text}' is not a {axis.Name}. Write decimal degrees, or degrees, minutes and seconds with a hemisphere letter.");
        return ToDegrees(angle, axis, text);
    }

    // Commas and spaces occur inside an angle as well as between two, so every cut is tried.
    private static IEnumerable<(Angle First, Angle Second)> Splits(string text)
    {
        for (var cut = 1; cut < text.Length && text.Length <= LongestText; cut++)
        {
            var atSeparator = text[cut] is ',' or ';' or ' ' or '/';
            var atLetter = char.IsLetter(text[cut - 1]) || char.IsLetter(text[cut]);
            if ((atSeparator || atLetter)
                && Match(text[..cut]) is { } first
                && Match(text[(atSeparator ? cut + 1 : cut)..]) is { } second
                && first.Letter.HasValue == second.Letter.HasValue)
            {
                yield return (first, second);
            }
        }
    }

    private static string Normalise(string text)
    {
        var plain = text.Select(character => character switch
        {
            '−' or '–' or '—' or '‐' or '‑' => '-',
            'º' or '˚' => '°',
            '′' or '’' or '‘' or '´' or '`' or 'ʼ' => '\'',
            '″' or '”' or '“' => '"',
            _ when char.IsWhiteSpace(character) => ' ',
            _ => char.ToUpperInvariant(character),
        });
        return string.Concat(plain).Replace("''", "\"", StringComparison.Ordinal).Trim();
    }

    private static Angle? Match(string text)
    {
        var match = text.Length <= LongestText ? AnglePattern().Match(text.Trim()) : null;
        if (match is not { Success: true } || match.Groups["letter"].Captures.Count > 1)
        {
            return null;
        }

        char? letter = match.Groups["letter"].Success ? match.Groups["letter"].Value[0] : null;
        var minutes = Number(match.Groups["minutes"]);

        // With no mark and no letter, "2 9" could as well be two angles.
        if (minutes.HasValue && letter is null && !text.Contains('\''))
        {
            return null;
        }

        return new Angle(
            match.Groups["sign"].Value, Number(match.Groups["degrees"])!.Value, minutes, Number(match.Groups["seconds"]), letter);
    }

    private static double? Number(Group group) =>
        group.Success ? double.Parse(group.Value.Replace(',', '.'), CultureInfo.InvariantCulture) : null;

    private static double ToDegrees(Angle angle, Axis axis, string text)
    {
        var size = angle.Degrees + ((angle.Minutes ?? 0) / 60) + ((angle.Seconds ?? 0) / 3600);
        var fault = angle switch
        {
            { Letter: { } letter } when !axis.Letters.Contains(letter) => $"{letter} does not mark a {axis.Name}",
            { Letter: not null, Sign: not "" } => "give a sign or a hemisphere letter, not both",
            { Minutes: >= 60 } or { Seconds: >= 60 } => "minutes and seconds must be under 60",
            { Minutes: not null } when !double.IsInteger(angle.Degrees) => "only the last part of an angle may have decimals",
            { Minutes: { } minutes, Seconds: not null } when !double.IsInteger(minutes) =>
                "only the last part of an angle may have decimals",
            { Minutes: not null, Letter: null, Sign: "" } => $"the {axis.Name} needs a hemisphere letter or a sign",
            _ when size > axis.LimitDegrees => $"a {axis.Name} is at most {axis.LimitDegrees}°",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException($"'{text}': {fault}.");
        }

        return angle.Sign == "-" || angle.Letter is 'S' or 'W' or 'O' ? -size : size;
    }

    [GeneratedRegex(
        """
        ^ (?<letter>[NSEWO])? \s* (?<sign>[-+])? \s* (?<degrees>[0-9]+([.,][0-9]+)?)
        ( \s*°? | (\s*[°:]\s* | \s+) (?<minutes>[0-9]+([.,][0-9]+)?)
          ( \s*'? | (\s*[':]\s* | \s+) (?<seconds>[0-9]+([.,][0-9]+)?) \s*"? ) )
        \s* (?<letter>[NSEWO])? $
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex AnglePattern();

    private sealed record Axis(string Name, int LimitDegrees, string Letters);

    private sealed record Angle(string Sign, double Degrees, double? Minutes, double? Seconds, char? Letter);
}
