using System.Text.RegularExpressions;
using Ceibo.Common;

namespace Ceibo.Cli.Decode;

/// <summary>Reads bytes as people paste them: from XCTU, a capture, a terminal or a C array.</summary>
internal static partial class HexText
{
    public static byte[] Parse(string text, string source)
    {
        var bytes = new List<byte>();
        int lineNumber = 0;
        foreach (string line in text.ReplaceLineEndings("\n").Split('\n'))
        {
            lineNumber++;
            foreach (Match word in Word().Matches(line.Split('#')[0]))
            {
                bool prefixed = word.Value.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
                string digits = prefixed ? word.Value[2..] : word.Value;
                digits = prefixed && digits.Length == 1 ? "0" + digits : digits;
                if (digits.Length == 0 || digits.Length % 2 != 0 || !digits.All(char.IsAsciiHexDigit))
                {
                    string shown = string.Concat(word.Value.Take(24).Select(letter => char.IsControl(letter) ? '?' : letter));
                    throw new InputException(
                        $"{source}, line {lineNumber}, column {word.Index + 1}: '{shown}' is not hex. "
                            + "Write two digits for each byte, as in 7E 00 04, and start comments with #.");
                }

                bytes.AddRange(Convert.FromHexString(digits));
            }
        }

        return [.. bytes];
    }

    // Besides the usual separators: the invisible marks that joined files and web pages bring along, and DOS's end of file.
    [GeneratedRegex(@"[^\s,;:\-\uFEFF\u200B\x1A]+")]
    private static partial Regex Word();
}
