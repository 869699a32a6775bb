using Ceibo.Common;
using Ceibo.Flashing.Images;
using Ceibo.Update.Packages;

namespace Ceibo.Flashing;

/// <summary>Takes one board from any state to a running gateway, and tells each step as it begins.</summary>
internal sealed class Flasher(FlashRequest request, Nanoff nanoff, TextWriter progress, CancellationToken cancellation)
{
    // A runtime that was just installed formats its volume before it answers.
    private const int ReadRuntimeAttempts = 3;

    /// <summary>Returns what can be said of the gateway, in sentences.</summary>
    /// <exception cref="FailureException">A step failed, the runtime does not fit the image, or the gateway did not come up.</exception>
    public async Task<string> RunAsync()
    {
        // It is open to its owner alone.
        var folder = Directory.CreateTempSubdirectory("ceibo-flash-");
        try
        {
            var plan = new FlashPlan(request.Port, folder.FullName);
            var chip = await ReadChipAsync(plan);
            if (request.Runtime is { } choice)
            {
                await InstallRuntimeAsync(plan, choice, chip);
            }

            var runtime = await ReadRuntimeAsync(plan);
            var layout = LayoutChoice.Make(request, chip, runtime);
            RequireMatch(runtime, layout.Release?.Flashed ?? request.Image.Assemblies);
            await progress.WriteLineAsync(layout.ToString());
            await InstallAsync(plan, chip, layout.Release, hadLoader: runtime.Assemblies.Contains(Release.LoaderName));
            return await JudgeBootAsync(plan) + Environment.NewLine + (layout.Release is null
                ? $"It has the single image, because {layout.Reason}."
                : $"It has the loader. Keep a copy of {request.Keys.PathOf(request.Files.Config.Name)}: ceibo update needs that key.");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void RequireMatch(InstalledRuntime runtime, IEnumerable<PeAssembly> assemblies)
    {
        if (runtime.Mismatches(assemblies).ToArray() is [_, ..] mismatches)
        {
            throw new FailureException(
                $"The runtime {runtime.Name} does not match the image, so the application was not installed: "
                    + $"{string.Join("; ", mismatches)}. Install a runtime of the libraries' date with --runtime-version, "
                    + "or build the image with packages that match this one.");
        }
    }

    private async Task<Chip> ReadChipAsync(FlashPlan plan)
    {
        // A board that needs its BOOT button held can still be given a new application, so this step may fail.
        var chip = Chip.Parse((await TryAsync(plan.ReadChip())).Output);
        if (chip.FlashMb < Chip.SmallestFlashMb)
        {
            throw new FailureException(
                $"The board has {chip.FlashMb} MB of flash, and Ceibo needs {Chip.SmallestFlashMb}. It is unchanged.");
        }

        var dependsOnPsram = chip is { FlashMb: >= LayoutChoice.LoaderFlashMb, HasPsram: null }
            && request is { Layout: Layout.Auto, Release: not null, Runtime: not null };
        return dependsOnPsram ? chip with { HasPsram = Chip.Parse((await TryAsync(plan.FindPsram())).Output).HasPsram } : chip;
    }

    private async Task InstallRuntimeAsync(FlashPlan plan, RuntimeChoice choice, Chip chip)
    {
        var target = choice.TargetFor(chip);
        var result = await TryAsync(plan.InstallRuntime(target, choice.Version ?? RuntimeChoice.PinnedVersion, choice.Erase));

        // Targets are not all built under the same numbers. The comparison of checksums is what makes another one safe.
        if (result.ErrorCode == NanoffResult.UnknownRuntime && choice.Version is null)
        {
            await WarnAsync($"{target} is not published in the pinned version {RuntimeChoice.PinnedVersion}, so the newest is tried.");
            result = await TryAsync(plan.InstallRuntime(target, version: null, choice.Erase));
        }

        if (!result.Succeeded)
        {
            throw result.Failure();
        }
    }

    private async Task<InstalledRuntime> ReadRuntimeAsync(FlashPlan plan)
    {
        for (var attempt = 1; ; attempt++)
        {
            var result = await TryAsync(plan.ReadRuntime());
            if (InstalledRuntime.Parse(result.Output) is { } runtime)
            {
                return runtime;
            }

            if (attempt == ReadRuntimeAttempts)
            {
                await progress.WriteAsync(result.Output);
                throw result.Failure();
            }
        }
    }

    private async Task InstallAsync(FlashPlan plan, Chip chip, Release? release, bool hadLoader)
    {
        var config = request.Files.Config;
        var files = new StagedFiles(request.Files.Contents);
        if (chip.VolumeKb is { } volumeKb)
        {
            files.AddVolume(volumeKb);
            var roomKb = volumeKb - (release is null ? 0 : 2 * PackageHeader.SlotKb);
            if (config.Limits.IsOutboxKbGiven && config.Limits.OutboxKb >= roomKb)
            {
                await WarnAsync(
                    $"limits.outbox_kb is {config.Limits.OutboxKb}, and the board has {roomKb} KB for all its files. Leave it out.");
            }
        }

        if (release is not null)
        {
            var key = request.Keys.ReadOrCreate(config.Name);
            files.AddApplication(release.Pack(config.Name, key), key);
        }

        // Old markers would start an old version, and under the single image old slots would take the outbox's room.
        if (request.Runtime is not { Erase: true } && (hadLoader || release is not null || chip.FlashMb >= LayoutChoice.LoaderFlashMb))
        {
            await RunAsync(plan.DeleteFiles(StagedFiles.LoaderFiles()));
        }

        await RunAsync(plan.CopyFiles(files.Contents));
        if (request.Wifi is not null)
        {
            await RunAsync(plan.StoreWifi(request.Wifi));
        }

        // Last, because it restarts the board, which reads its config and Wi-Fi settings only then.
        await RunAsync(
            release is null ? plan.InstallApplication(request.Image.Path) : plan.InstallLoader(PeAssembly.Join(release.Flashed)));
    }

    private async Task<string> JudgeBootAsync(FlashPlan plan)
    {
        await progress.WriteLineAsync($"== Follow the board's log for up to {request.BootWait.TotalSeconds:0} s");
        var log = await BootLog.FollowAsync(request.Port, request.BootWait, progress, cancellation);
        var topic = $"ceibo/{request.Files.Config.Name}/state";
        return log.Stage switch
        {
            BootStage.Online => $"The gateway came up and reached the broker. It says so on {topic}.",
            BootStage.Started =>
                $"The gateway came up, but has not reached the broker. Once it does, it says so on {topic}. {log.Obstacle}".Trim(),
            BootStage.Failed => throw new FailureException($"The board was flashed, but the gateway did not come up. {log.Obstacle}"),
            _ => await AskRuntimeAsync(plan, topic),
        };
    }

    // Only after the log, since a board that a debugger has talked to sends its log in the debugger's frames.
    private async Task<string> AskRuntimeAsync(FlashPlan plan, string topic)
    {
        var result = await TryAsync(plan.ReadRuntime() with { Title = "Ask the runtime what it has loaded" });
        return InstalledRuntime.Parse(result.Output)?.Assemblies.Contains(ApplicationImage.FirmwareName) == true
            ? $"The runtime has loaded the gateway, but its log was not seen, so it is not known to have come up. Watch {topic}."
            : throw new FailureException(
                "The board was flashed, but the gateway did not come up: it logs nothing, and the runtime has not loaded it. "
                    + $"Open {request.Port} at {BootLog.Baud} baud and press the board's reset button to see why.");
    }

    private Task WarnAsync(string message) => progress.WriteLineAsync($"ceibo: warning: {message}");

    private async Task<NanoffResult> TryAsync(FlashStep step)
    {
        await progress.WriteLineAsync($"== {step.Title}");
        return await nanoff.RunAsync(step, progress, cancellation);
    }

    private async Task RunAsync(FlashStep step)
    {
        if (await TryAsync(step) is { Succeeded: false } result)
        {
            throw result.Failure();
        }
    }
}
