using System.Globalization;
using System.Text.RegularExpressions;

namespace Ceibo.Flashing;

/// <summary>What nanoff reads from the ESP32's own bootloader. Whatever it did not say is null.</summary>
internal sealed partial record Chip(int? FlashMb, bool? HasPsram, bool IsPico, bool HasSlowCrystal)
{
    public const int SmallestFlashMb = 4;

    public static readonly Chip Unknown = Parse("");

    /// <summary>The size of the files' volume in the runtime's partition table. The runtime itself does not report it.</summary>
    public int? VolumeKb => FlashMb switch { >= 16 => 3072, >= 8 => 2048, >= SmallestFlashMb => 256, _ => null };

    public static Chip Parse(string output) => new(
        FlashSize().Match(output) is { Success: true } size ? int.Parse(size.Groups[1].Value, CultureInfo.InvariantCulture) : null,
        PsramSize().IsMatch(output) ? true : output.Contains("PSRAM: not available", StringComparison.Ordinal) ? false : null,
        output.Contains("ESP32-PICO", StringComparison.Ordinal),
        output.Contains("Crystal 26", StringComparison.Ordinal));

    [GeneratedRegex(@"Flash size ([1-9][0-9]{0,2})MB")]
    private static partial Regex FlashSize();

    [GeneratedRegex(@"PSRAM: [0-9]+MB")]
    private static partial Regex PsramSize();
}
