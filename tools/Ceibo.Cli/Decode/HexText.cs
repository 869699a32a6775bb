using System.Text.RegularExpressions;
using Ceibo.Common;

namespace Ceibo.Cli.Decode;

/// <summary>Reads bytes as people paste them: from XCTU, a capture, an Arduino's serial monitor or a C array.</summary>
internal static partial class HexText
{
    private const string SignExtension = "FFFFFF";

    public static byte[] Parse(string text, string source, int apiMode)
    {
        var bytes = new List<byte>();
        var log = new XctuLog(apiMode);
        var lines = new StringReader(text.ReplaceLineEndings("\n"));

        // Serial.print(b, HEX) drops a leading zero, and widens a char above 7F to FFFFFF92.
        bool isArduino = WidenedByte().IsMatch(text) && LoneDigit().IsMatch(text);
        for (int lineNumber = 1; lines.ReadLine() is { } line; lineNumber++)
        {
            if (log.Read(line) is { } logged)
            {
                bytes.AddRange(logged);
                continue;
            }

            for (var word = Word().Match(line.Split('#')[0], MonitorTime().Match(line).Length); word.Success; word = word.NextMatch())
            {
                string digits = word.Value.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? word.Value[2..] : word.Value;
                digits = isArduino && digits.Length == 8 && digits.StartsWith(SignExtension, StringComparison.OrdinalIgnoreCase)
                    ? digits[SignExtension.Length..]
                    : digits.Length == 1 ? "0" + digits : digits;
                if (digits.Length == 0 || digits.Length % 2 != 0 || !digits.All(char.IsAsciiHexDigit))
                {
                    string shown = string.Concat(word.Value.Take(24).Select(letter => char.IsControl(letter) ? '?' : letter));
                    throw new InputException(
                        $"{source}, line {lineNumber}, column {word.Index + 1}: '{shown}' is not hex. "
                            + "Write two digits for each byte or a space between bytes, as in 7E 00 04, and start comments with #.");
                }

                bytes.AddRange(Convert.FromHexString(digits));
            }
        }

        return [.. bytes, .. log.SentBytes];
    }

    // Besides the usual separators: the invisible marks that joined files and web pages bring along, and DOS's end of file.
    [GeneratedRegex(@"[^\s,;:\-\uFEFF\u200B\x1A]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^[0-9]{1,2}:[0-9]{2}:[0-9]{2}\.[0-9]{3} ->")]
    private static partial Regex MonitorTime();

    [GeneratedRegex(@"\bFFFFFF[89A-F][0-9A-F]\b", RegexOptions.IgnoreCase)]
    private static partial Regex WidenedByte();

    [GeneratedRegex(@"^[^#\n]*\b[0-9A-F]\b", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex LoneDigit();
}
