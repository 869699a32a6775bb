using Ceibo.Json;

namespace Ceibo.Common;

/// <summary>
/// Reads a 64-bit address as it is copied from a radio's label or from XCTU. The gateway's own parser decides,
/// so that no command accepts an address that the gateway would refuse.
/// </summary>
internal static class RadioAddress
{
    public static string Parse(string text, string context = "")
    {
        if (Read(text) is { } address)
        {
            return address;
        }

        var digits = string.Concat(text.Where(char.IsAsciiLetterOrDigit)).ToUpperInvariant().Replace("0X", "", StringComparison.Ordinal);
        throw new InputException(digits is "0000000000000000" or "000000000000FFFF" or "FFFFFFFFFFFFFFFF"
            ? $"{context}{digits} is a reserved address. Use the one printed on the radio."
            : $"{context}'{text}' is not a radio's address. It has 16 hex digits, SH then SL, such as 0013A20040E43745.");
    }

    /// <summary>An address in its one spelling. Any other text comes back as it is.</summary>
    public static string Normalise(string text) => Read(text) ?? text;

    private static string? Read(string text) =>
        AddressText.Parse(string.Concat(text.Where(character => !char.IsWhiteSpace(character)))) is not 0 and var address
            ? $"{address:X16}"
            : null;
}
