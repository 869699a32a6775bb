using Ceibo.Common;
using Ceibo.Emulator;

namespace Ceibo.EndToEnd.Tests.Radio;

[TestClass]
public sealed class RadioSearchTests
{
    [TestMethod]
    public void A_radio_is_found_at_every_speed_in_every_mode_and_left_as_it_was()
    {
        int[] bauds = [1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600];
        string[] modes = ["transparent mode", "API mode 1", "API mode 2"];
        foreach (var (bd, baud) in bauds.Index())
        {
            foreach (var (ap, mode) in modes.Index())
            {
                var bench = new VirtualBench("XBee 3");
                bench.Settings.Preset("BD", bd);
                bench.Settings.Preset("AP", ap);

                Assert.Contains($"XBee 3 0013A200417D0000, firmware 1014: router, {baud} baud, {mode}", bench.Show());
                Assert.AreEqual(0, bench.Settings.Writes);
            }
        }
    }

    [TestMethod]
    public void A_factory_radio_is_read_within_five_seconds()
    {
        var bench = new VirtualBench("S2");

        Assert.Contains("XBee Series 2 0013A200417D0000, firmware 22A7: router, 9600 baud, transparent mode", bench.Show());
        Assert.IsLessThan(5000, bench.Mesh.NowMs);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void A_working_coordinator_is_read_between_the_samples_of_its_mesh(int apiMode)
    {
        var bench = new VirtualBench(new EmulatedMesh(Scenarios.Study() with { SampleIntervalMs = 50 }));
        bench.Settings.Preset("AP", apiMode);

        var printed = bench.Show();

        Assert.Contains($"{Scenarios.C}, firmware 21A7: coordinator, 115200 baud, API mode {apiMode}", printed);
        Assert.MatchesRegex(@"NI +Coordinador ", printed);
        Assert.IsGreaterThan(0, bench.Mesh.Truth.SampleCount);
    }

    [TestMethod]
    [DataRow(1, "\u007E\u0001\u0020\u0008", DisplayName = "half a frame")]
    [DataRow(0, "+++", DisplayName = "command mode")]
    public void A_radio_that_an_interrupted_program_left_waiting_is_found_without_a_reset(int apiMode, string lastBytes)
    {
        var bench = new VirtualBench("S2C");
        bench.Settings.Preset("AP", apiMode);
        bench.Mesh.Open(9600);
        bench.Mesh.Write([.. lastBytes.Select(character => (byte)character)], lastBytes.Length);
        bench.Mesh.AdvanceTo(1500);

        Assert.Contains("XBee S2C", bench.Show());
        Assert.DoesNotContain("reset button", bench.Printed.ToString());
    }

    [TestMethod]
    public void A_sleeping_sensor_is_found_once_its_reset_button_is_pressed_as_asked()
    {
        var bench = new VirtualBench("S2C");
        foreach (var (command, value) in new[] { ("AP", 2), ("SP", 2800), ("SN", 100), ("SO", 6), ("ST", 2000), ("SM", 4) })
        {
            bench.Settings.Preset(command, value);
        }

        bench.Mesh.AdvanceTo(10_000);
        PressWhenAsked();

        Assert.MatchesRegex("(?s)reset button.*end device, 9600 baud, API mode 2", bench.Show());

        void PressWhenAsked() =>
            bench.Mesh.At(
                bench.Mesh.NowMs + 5000, bench.Printed.ToString().Contains("reset button") ? bench.Mesh.ResetCoordinator : PressWhenAsked);
    }

    [TestMethod]
    public void A_dead_radio_is_given_up_in_about_a_minute()
    {
        var bench = new VirtualBench("S2C");
        bench.Mesh.HangCoordinator();

        Assert.StartsWith("No radio answers at any speed.", Assert.ThrowsExactly<FailureException>(() => bench.Show()).Message);
        Assert.IsLessThan(75_000, bench.Mesh.NowMs);
    }

    [TestMethod]
    public void A_name_with_escape_codes_cannot_steer_the_terminal()
    {
        var bench = new VirtualBench("S2C");
        bench.Settings.Preset("NI", "a\e[2Jb"u8.ToArray());

        Assert.Contains("a [2Jb", bench.Show());
    }
}
