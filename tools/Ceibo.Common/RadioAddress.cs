using Ceibo.Common;

namespace Ceibo.Planning;

/// <summary>Reads a 64-bit address as it is copied from a radio's label or from XCTU.</summary>
internal static class RadioAddress
{
    private const int Digits = 16;

    public static string Parse(string text, string context = "")
    {
        var address = Normalise(text);
        if (address.Length != Digits || !address.All(char.IsAsciiHexDigit))
        {
            throw new InputException(
                $"{context}'{text}' is not a radio's address. It has {Digits} hex digits, SH then SL, such as 0013A20040E43745.");
        }

        return address is "0000000000000000" or "000000000000FFFF" or "FFFFFFFFFFFFFFFF"
            ? throw new InputException($"{context}{address} is a reserved address. Use the one printed on the radio.")
            : address;
    }

    public static string Normalise(string text)
    {
        var digits = string.Concat(text.Where(character => !char.IsWhiteSpace(character) && character is not (':' or '-')))
            .ToUpperInvariant();
        return digits.StartsWith("0X", StringComparison.Ordinal) ? digits[2..] : digits;
    }
}
