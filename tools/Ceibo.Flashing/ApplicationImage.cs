namespace Ceibo.Flashing;

/// <summary>The .bin that a nanoFramework build makes of the firmware and its libraries. nanoff would write any file at all.</summary>
internal static class ApplicationImage
{
    public const string DefaultPath = "firmware/bin/Release/Ceibo.Firmware.bin";

    private const string HowToGet =
        "With the nanoFramework build tools, run: nuget restore firmware/packages.config -PackagesDirectory packages && " +
        "msbuild firmware/Ceibo.Firmware.nfproj -p:Configuration=Release. Or pass the firmware workflow's artifact with --image.";

    /// <summary>Why the file cannot be flashed and what to do about it, or null.</summary>
    public static string? FindProblem(string path)
    {
        if (!File.Exists(path))
        {
            return $"There is no application image at {path}. {HowToGet}";
        }

        // Every assembly opens with the mark. The firmware's own .pe file has it once, and lacks the libraries.
        var mark = "NFMRK1"u8;
        ReadOnlySpan<byte> image = File.ReadAllBytes(path);
        return image.StartsWith(mark) && image.Count(mark) > 1 && image.IndexOf("Ceibo.Firmware"u8) >= 0
            ? null
            : $"{path} is not a Ceibo application image. If it is a ZIP archive, unpack it. {HowToGet}";
    }
}
