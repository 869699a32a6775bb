using Ceibo.Board;
using Ceibo.Common;
using Ceibo.Flashing;
using Ceibo.Flashing.Images;
using Ceibo.Simulation;
using Ceibo.Simulation.Updates;
using Ceibo.TestSupport;
using Ceibo.Update.Loading;
using Ceibo.Update.Packages;

namespace Ceibo.EndToEnd.Tests.Flash;

/// <summary>What <c>ceibo flash</c> makes of the board and the image in front of it.</summary>
[TestClass]
public sealed class BoardTests : IDisposable
{
    private readonly MockNanoff nanoff = new();

    public void Dispose() => nanoff.Dispose();

    [TestMethod]
    public async Task A_board_with_PSRAM_and_8_MB_gets_the_loader_a_slot_and_a_key_that_it_keeps()
    {
        nanoff.WriteChip(flashMb: 8, psram: "4MB");
        nanoff.WriteRelease();

        var result = await nanoff.FlashAsync();

        Assert.AreEqual(0, result.ExitCode, result.Error);
        Assert.Contains("can be updated over MQTT, because the board has PSRAM and 8 MB of flash", result.Error);
        Assert.Contains(call => call.Contains($"--fwversion {RuntimeChoice.PinnedVersion} ", StringComparison.Ordinal), nanoff.Calls);
        CollectionAssert.AreEqual(
            PeAssembly.Join(MadeUpImages.Release("1.0.0").Flashed), await File.ReadAllBytesAsync(nanoff.Folder.PathOf("deployed")));
        Assert.Contains("app-b.current", await File.ReadAllTextAsync(nanoff.Seen("--filedeployment", "deletions.json")));
        var board = CopiedFiles();
        Assert.HasCount(3, Launch.Choose(board).TakeAssemblies());
        Assert.AreEqual(2048, VolumeRecord.ReadKb(board));

        var keyFile = Directory.GetFiles(nanoff.Folder.Path, "hill.key", SearchOption.AllDirectories).Single();
        var key = (await File.ReadAllTextAsync(keyFile)).Trim();
        Assert.Contains(keyFile, result.Output);
        Assert.AreEqual(key, Convert.ToHexStringLower(UpdateKey.Read(board)));
        Assert.DoesNotContain(key, result.Output + result.Error + string.Concat(nanoff.Calls));
        Assert.IsTrue(OperatingSystem.IsWindows() || File.GetUnixFileMode(keyFile) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));

        // Looking for PSRAM would cost the runtime that is to be kept.
        var again = await nanoff.FlashAsync("--keep-runtime");
        Assert.Contains("because the board already has it", again.Error);
        Assert.AreEqual(key, Convert.ToHexStringLower(UpdateKey.Read(CopiedFiles())));
    }

    [TestMethod]
    [DataRow(4, "4MB", "support", "needs 8 MB of flash, and the board has 4", 256)]
    [DataRow(16, "not available", "support", "needs PSRAM, and the board has none", 3072)]
    [DataRow(8, "4MB", "without support", "uses none", 2048)]
    [DataRow(8, "undetermined", "support", "--layout loader", 2048)]
    public async Task Any_other_board_gets_the_single_image_and_is_told_why(
        int flashMb, string psram, string support, string why, int volumeKb)
    {
        nanoff.WriteChip(flashMb, psram);
        nanoff.Folder.Write("support", support);
        nanoff.WriteRelease();

        var result = await nanoff.FlashAsync();

        Assert.MatchesRegex($"single image, because .*{why}", result.Output);
        CollectionAssert.AreEqual(MadeUpImages.Single(), await File.ReadAllBytesAsync(nanoff.Folder.PathOf("deployed")));
        Assert.AreEqual(volumeKb, VolumeRecord.ReadKb(CopiedFiles()));
        Assert.IsNull(UpdateKey.Read(CopiedFiles()));
    }

    [TestMethod]
    [DataRow(0xCE9FFEB8u, "0xCE9FFEB8")]
    [DataRow(null, "no such native assembly")]
    public async Task A_runtime_that_does_not_match_is_named_before_anything_is_deployed(uint? checksum, string onBoard)
    {
        nanoff.WriteNatives(checksum);

        var result = await nanoff.FlashAsync();

        Assert.AreEqual(1, result.ExitCode);
        Assert.Contains($"System.Net needs native checksum 0x8EFB9944, and the board has {onBoard}", result.Error);
        Assert.DoesNotContain(call => call.Contains("deploy", StringComparison.Ordinal), nanoff.Calls);
    }

    [TestMethod]
    public async Task An_Ethernet_board_needs_no_Wi_Fi_and_gets_the_newest_runtime_where_the_pinned_one_was_not_built()
    {
        nanoff.WriteConfig(
            "\"tls\": false", """ "ethernet": "ESP32_OLIMEX", "radio_rx": 36, "radio_tx": 4, "radio_reset": 13, "watchdog": 14 """);
        nanoff.Folder.Write("published", "1.17.0.9");

        var result = await nanoff.FlashAsync("--erase");

        Assert.AreEqual(0, result.ExitCode, result.Error);
        Assert.Contains("warning: ESP32_OLIMEX is not published in the pinned version", result.Error);
        Assert.StartsWith("--update --target ESP32_OLIMEX --masserase", nanoff.Calls[2]);
        Assert.DoesNotContain("Wi-Fi", result.Error);
    }

    [TestMethod]
    public async Task A_board_of_2_MB_is_left_alone_and_an_odd_chip_gets_its_own_runtime()
    {
        nanoff.WriteChip(flashMb: 2);
        Assert.Contains("The board has 2 MB of flash", (await nanoff.FlashAsync()).Error);
        Assert.HasCount(1, nanoff.Calls);

        var usual = new RuntimeChoice(null, null, Erase: false);
        Assert.AreEqual("ESP32_PICO", usual.TargetFor(Chip.Parse("ESP32 (ESP32-PICO-D4 (revision v1.0))\nCrystal 40MHz")));
        Assert.AreEqual("ESP32_PSRAM_XTAL26_REV0", usual.TargetFor(Chip.Parse("ESP32 (ESP32-D0WDQ6 (revision v1.0))\nCrystal 26MHz")));
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("--dry-run")]
    public async Task One_assembly_for_v2_among_the_others_is_refused(string option)
    {
        var image = MadeUpImages.Single();
        image[image.AsSpan().LastIndexOf("NFMRK1"u8) + 5] = (byte)'2';
        await File.WriteAllBytesAsync(nanoff.Folder.PathOf("app.bin"), image);

        var result = await nanoff.FlashAsync(option.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.AreEqual(2, result.ExitCode);
        Assert.Contains("nanoFramework v2", result.Error);
        Assert.IsEmpty(nanoff.Calls);
    }

    [TestMethod]
    public void An_image_that_the_runtime_would_pass_over_in_silence_is_refused()
    {
        static string Refusal(byte[] image) => Assert.ThrowsExactly<InputException>(() => ApplicationImage.Parse("app.bin", image)).Message;
        var whole = MadeUpImages.Single();
        Assert.Contains("cut short after the assembly Ceibo.Firmware", Refusal(whole[..^1]));
        Assert.Contains("damaged", Refusal([.. whole[..^1], (byte)~whole[^1]]));
        Assert.Contains("it lacks mscorlib", Refusal(MadeUpImages.Assembly("Ceibo.Firmware", "1.0.0.0", ["mscorlib"])));

        nanoff.WriteRelease("1.1.0");
        var single = ApplicationImage.LoadSingle(nanoff.Folder.PathOf("app.bin"));
        Assert.Contains("different builds", Assert.ThrowsExactly<InputException>(() => Release.FindBeside(single)).Message);
        Assert.ThrowsExactly<InputException>(() => ApplicationImage.LoadSingle(nanoff.Folder.PathOf(Release.FileName)));
    }

    [TestMethod]
    [DataRow("Connected to the broker at b:1883.", 0, "came up and reached the broker")]
    [DataRow("Cannot reach the broker: the broker refused the password.", 0, "has not reached the broker.*refused the password")]
    [DataRow("The gateway failed: out of memory", 1, "did not come up. The gateway failed: out of memory")]
    public async Task It_ends_by_saying_what_the_boards_log_shows(string line, int exitCode, string verdict)
    {
        using var terminals = await PseudoTerminalPair.StartAsync();
        nanoff.Port = terminals.HostPath;
        using var flash = nanoff.Start("--keep-runtime");
        await flash.WaitForTextAsync("Follow the board's log");

        await using var console = new FileStream(terminals.RadioPath, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        await console.WriteAsync(
            (byte[])[0xFE, 0x1B, 0x80, .. System.Text.Encoding.UTF8.GetBytes($"\r\nStarting the gateway hill.\r\n{line}\r\n")]);
        var result = await flash.WaitForExitAsync();

        Assert.AreEqual(exitCode, result.ExitCode, result.Error);
        Assert.MatchesRegex(verdict, result.Output + result.Error);
    }

    [TestMethod]
    public async Task A_board_that_logs_nothing_and_has_loaded_nothing_is_a_failure()
    {
        nanoff.Folder.Write("mischief", "has --devicedetails && rm -f deployed");

        var result = await nanoff.FlashAsync();

        Assert.AreEqual(1, result.ExitCode);
        Assert.Contains("the gateway did not come up", result.Error);
    }

    [TestMethod]
    public void The_words_that_it_waits_for_are_those_that_the_gateway_logs()
    {
        static BootStage StageOf(GatewayRig rig)
        {
            var log = new BootLog();
            Array.ForEach(rig.RunSeconds(5).Log.ToString()!.Split('\n'), log.Take);
            return log.Stage;
        }

        var (cutOff, bare) = (GatewayRig.CalmStudy(), GatewayRig.CalmStudy());
        cutOff.Broker.GoDown();
        bare.InstalledConfig = null;

        Assert.AreEqual(BootStage.Online, StageOf(GatewayRig.CalmStudy()));
        Assert.AreEqual(BootStage.Started, StageOf(cutOff));
        Assert.AreEqual(BootStage.Failed, StageOf(bare));
    }

    private StagedFiles CopiedFiles() => new(nanoff.Copied.Select(file => KeyValuePair.Create(file.Key[@"I:\".Length..], file.Value)));
}
