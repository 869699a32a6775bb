using System.Text;
using System.Text.RegularExpressions;

namespace Ceibo.Common;

/// <summary>Text copied from a chat or a README comes between lines of ```. Every other line keeps its number.</summary>
internal static partial class CodeFence
{
    // Nobody pastes more than this.
    private const int LongestPasteBytes = 8 << 20;

    public static byte[] Remove(byte[] utf8)
    {
        if (utf8.Length > LongestPasteBytes || (utf8.AsSpan().IndexOf("```"u8) < 0 && utf8.AsSpan().IndexOf("~~~"u8) < 0))
        {
            return utf8;
        }

        var lines = Encoding.UTF8.GetString(utf8).ReplaceLineEndings("\n").Split('\n');
        int[] fences = [.. Enumerable.Range(0, lines.Length).Where(index => Fence().IsMatch(lines[index]))];

        // A table's reader copes with the prose around it. That of JSON or XML does not.
        var (first, last) = fences is [var opening, var closing] && !StartsDocument(lines[..opening])
            && StartsDocument(lines[(opening + 1)..])
            ? (opening, closing)
            : (0, lines.Length);
        return Encoding.UTF8.GetBytes(
            string.Join('\n', lines.Select((line, index) => index < first || index > last || Fence().IsMatch(line) ? "" : line)));
    }

    private static bool StartsDocument(string[] lines) =>
        Array.Find(lines, line => !string.IsNullOrWhiteSpace(line))?.TrimStart() is ['{' or '<', ..];

    [GeneratedRegex(@"^\s*(`{3,}|~{3,})[\w +-]*\s*$", RegexOptions.NonBacktracking)]
    private static partial Regex Fence();
}
