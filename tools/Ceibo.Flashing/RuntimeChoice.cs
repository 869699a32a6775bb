namespace Ceibo.Flashing;

/// <summary>The nanoFramework runtime to install. A null target is chosen by the chip, and a null version is the pinned one.</summary>
internal sealed record RuntimeChoice(string? Target, string? Version, bool Erase)
{
    /// <summary>It must have the native parts of the packages in nfproj.props, so the two change together.</summary>
    public const string PinnedVersion = "1.17.0.334";
    public const string UsualTarget = "ESP32_PSRAM_REV0";

    public string TargetFor(Chip chip) =>
        Target ?? (chip.IsPico ? "ESP32_PICO" : chip.HasSlowCrystal ? "ESP32_PSRAM_XTAL26_REV0" : UsualTarget);
}
