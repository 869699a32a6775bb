using Ceibo.Common;
using Ceibo.Flashing.Images;

namespace Ceibo.Flashing;

/// <summary>Whether a board gets the loader, and why.</summary>
/// <param name="Release">Null for the single image.</param>
internal sealed record LayoutChoice(Release? Release, string Reason)
{
    public const int LoaderFlashMb = 8;

    public static LayoutChoice Make(FlashRequest request, Chip chip, InstalledRuntime runtime)
    {
        var hadLoader = runtime.Assemblies.Contains(Release.LoaderName);
        var obstacle = chip.FlashMb < LoaderFlashMb ? $"the loader needs {LoaderFlashMb} MB of flash, and the board has {chip.FlashMb}"
            : chip.HasPsram == false ? "the loader needs PSRAM, and the board has none"
            : !runtime.CanUsePsram ? $"the loader needs PSRAM, and the runtime {runtime.Name} uses none"
            : null;
        if (request.Layout == Layout.Loader)
        {
            return obstacle is null
                ? new(request.Release, "--layout asks for it")
                : throw new FailureException($"Nothing more was installed, because {obstacle}. Run the command again without --layout.");
        }

        const string Override = "If it has PSRAM and 8 MB of flash, flash it again with --layout loader";
        return request.Layout == Layout.Single ? new(null, "--layout asks for it")
            : obstacle is not null ? new(null, obstacle)
            : request.Release is null ? new(null, $"there is no {Release.FileName} beside {request.Image.Path}")
            : chip.HasPsram == true && chip.FlashMb is not null
                ? new(request.Release, $"the board has PSRAM and {chip.FlashMb} MB of flash")
            : hadLoader ? new(request.Release, "the board already has it")
            : new(
                null,
                $"nanoff could not tell {(chip.FlashMb is null ? "the size of the flash" : "whether the board has PSRAM")}. {Override}");
    }

    public override string ToString() => Release is null
        ? $"Installing the single image, which cannot be updated over MQTT, because {Reason}."
        : $"Installing the loader with version {Release.Version}, which can be updated over MQTT, because {Reason}.";
}
