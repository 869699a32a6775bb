using System.Globalization;
using System.Text.RegularExpressions;
using Ceibo.Flashing.Images;

namespace Ceibo.Flashing;

/// <summary>What the runtime on a board says of itself, through <c>nanoff --nanodevice --devicedetails</c>.</summary>
/// <param name="Assemblies">The managed assemblies that it has loaded.</param>
internal sealed partial record InstalledRuntime(
    string Name, bool CanUsePsram, IReadOnlySet<string> Assemblies, ILookup<string, uint> NativeChecksums)
{
    /// <summary>Null when the output lists no native assemblies, as when the board was still starting.</summary>
    public static InstalledRuntime? Parse(string output)
    {
        var checksums = NativeLine().Matches(output).ToLookup(
            line => line.Groups[1].Value, line => uint.Parse(line.Groups[2].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture));
        return checksums.Count == 0 ? null : new InstalledRuntime(
            string.Join(' ', NameLine().Matches(output).Select(line => line.Groups[1].Value)),
            !output.Contains("without support for PSRAM", StringComparison.Ordinal),
            ManagedLine().Matches(output).Select(line => line.Groups[1].Value).ToHashSet(),
            checksums);
    }

    /// <summary>The assemblies that this runtime would pass over, or that would fail at their first native call.</summary>
    public IEnumerable<string> Mismatches(IEnumerable<PeAssembly> assemblies) =>
        from assembly in assemblies
        let onBoard = NativeChecksums[assembly.Name].Cast<uint?>().FirstOrDefault()
        where assembly.NativeChecksum != (onBoard ?? 0)
        select $"{assembly.Name} needs native checksum 0x{assembly.NativeChecksum:X8}, and the board has "
            + (onBoard is null ? "no such native assembly" : $"0x{onBoard:X8}");

    [GeneratedRegex(@"^ +(\S+) v\S+, checksum 0x([0-9A-Fa-f]{8})", RegexOptions.Multiline)]
    private static partial Regex NativeLine();

    [GeneratedRegex(@"^ +(\S+), [0-9]+\.[0-9.]+\s*$", RegexOptions.Multiline)]
    private static partial Regex ManagedLine();

    [GeneratedRegex(@"^ +(?:Target|CLR Version): +(\S+)", RegexOptions.Multiline)]
    private static partial Regex NameLine();
}
