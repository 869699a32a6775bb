using System.Globalization;
using System.Text.RegularExpressions;
using Ceibo.Cli.Calibrate;
using Ceibo.Common;

namespace Ceibo.Cli.RangeTest;

/// <summary>Asks for each stop's distance. A person is asked again after a slip; a script is stopped.</summary>
internal static partial class DistancePrompt
{
    public static bool IsInteractive => !Console.IsInputRedirected;

    /// <summary>The distance in metres, or null when the walk is over.</summary>
    public static async Task<double?> AskAsync(double suggestedM, CancellationToken cancellation)
    {
        while (true)
        {
            if (IsInteractive)
            {
                Console.Error.Write($"Place the node. Distance in metres (Enter for {suggestedM:0.##}, q to finish): ");
            }

            var line = (await ReadLineAsync(cancellation))?.Trim().TrimStart('\uFEFF').ToLowerInvariant();
            if (line is null or "q" or "quit")
            {
                return null;
            }

            if (line.Length == 0 && !IsInteractive)
            {
                continue;
            }

            if ((line.Length == 0 ? suggestedM : Parse(line)) is { } distanceM)
            {
                return distanceM;
            }

            var complaint =
                $"'{TerminalTable.Printable(line)}' is not a distance. Give metres with at most two decimals, such as 25 or 12.5.";
            Console.Error.WriteLine(IsInteractive ? complaint : throw new InputException(complaint));
        }
    }

    /// <summary>Null at the end of the input, and for Ctrl+C at the prompt, where nothing is under way.</summary>
    private static async Task<string?> ReadLineAsync(CancellationToken cancellation)
    {
        try
        {
            // Reading the console cannot be cancelled, so it is left behind on its thread.
            return await Task.Run(Console.ReadLine, cancellation).WaitAsync(cancellation);
        }
        catch (OperationCanceledException) when (IsInteractive)
        {
            Console.Error.WriteLine();
            return null;
        }
    }

    private static double? Parse(string line) =>
        Metres().Match(line) is { Success: true } match
        && double.Parse(match.Groups["number"].Value.Replace(',', '.'), CultureInfo.InvariantCulture) is > 0 and var distanceM
        ? distanceM
        : null;

    // Two decimals at most, so that 1,200 is never taken for 1.2.
    [GeneratedRegex(@"^(?<number>[0-9]{1,5}([.,][0-9]{1,2})?)\s*m?$")]
    private static partial Regex Metres();
}
