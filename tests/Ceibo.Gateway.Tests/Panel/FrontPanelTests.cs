using Ceibo.Simulation;
using static Ceibo.Emulator.Scenarios;

namespace Ceibo.Tests.Panel;

[TestClass]
public sealed class FrontPanelTests
{
    [TestMethod]
    [DataRow(null, null, R1)]
    [DataRow(R2, null, R2)]
    [DataRow(R2, R4, R4)]
    public void A_short_press_tests_the_commissioned_node_else_the_configured_else_the_weakest(
        string? configured, string? commissioned, string tested)
    {
        var rig = ShortTests();
        if (configured is not null)
        {
            rig.Configure($$$"""{"range_test":{"node":"{{{configured}}}"}}""");
        }

        rig.RunMinutes(3);
        if (commissioned is not null)
        {
            rig.Mesh.Node(R3).PressCommissioningButton();
            rig.RunSeconds(5).Mesh.Node(commissioned).PressCommissioningButton();
        }

        rig.RunSeconds(5).PressButton();

        var result = rig.RunUntilPublished("range-test/result");
        Assert.AreEqual((tested, "button"), ((string?)result["node"], (string?)result["trigger"]));
    }

    [TestMethod]
    public void A_long_press_tests_every_router_once()
    {
        var rig = ShortTests().RunMinutes(1);

        rig.PressButton(2500);

        CollectionAssert.AreEquivalent(
            new[] { R1, R2, R3, R4 }, rig.RunMinutes(2).Published("range-test/result").ConvertAll(result => (string?)result["node"]));
    }

    [TestMethod]
    [DataRow(200)]
    [DataRow(3000)]
    public void A_press_of_any_length_during_a_round_cancels_it_and_starts_nothing(int holdMs)
    {
        var rig = GatewayRig.CalmStudy().RunMinutes(1);
        rig.PressButton(2500);

        rig.RunSeconds(5).PressButton(holdMs);

        Assert.IsTrue((bool)rig.RunMinutes(2).Published("range-test/result").Single()["cancelled"]!);
    }

    [TestMethod]
    public void A_test_with_the_uplink_down_is_delivered_later_even_after_a_power_cut()
    {
        var rig = ShortTests().RunMinutes(3);
        rig.Broker.GoDown();

        rig.PressButton();
        rig.RunSeconds(4).Reboot();
        rig.Broker.GoUp();

        Assert.AreEqual(3, (int)rig.RunUntilPublished("range-test/result")["received"]!);
    }

    [TestMethod]
    public void The_led_shows_each_packets_fate_and_then_a_marginal_verdict()
    {
        var rig = GatewayRig.CalmStudy().Configure("""{"range_test":{"count":4,"interval_ms":6000}}""").RunMinutes(3);
        rig.PressButton();

        // The first packet is on its way already.
        long startMs = rig.NowMs - 100;
        rig.RunSeconds(9).Mesh.Options.CorruptEchoChance = 1;
        rig.RunSeconds(6).Mesh.Node(R1).Kill();
        rig.RunSeconds(18);

        int[] shown = [400, 400, 100, 100, 100, 100, 100, 500, 500, 500, 500, 500];
        CollectionAssert.AreEqual(
            shown, Flashes(rig, startMs + 40).Take(shown.Length).ToList(), string.Join(' ', Flashes(rig, startMs + 40)));
    }

    [TestMethod]
    [DataRow(true, 1, 5000)]
    [DataRow(false, 25, 100)]
    public void A_pass_is_a_steady_light_and_a_failure_a_fast_blink(bool alive, int flashes, int litMs)
    {
        var rig = ShortTests().RunMinutes(3);
        rig.Mesh.Options.CorruptEchoChance = alive ? 0 : 1;
        rig.PressButton();

        long endMs = rig.RunUntilPublished("range-test/result").TimeMs;
        rig.RunSeconds(7);

        CollectionAssert.AreEqual(Enumerable.Repeat(litMs, flashes).ToList(), Flashes(rig, endMs + 700));
    }

    [TestMethod]
    [DataRow("working", 1)]
    [DataRow("uplink down", 2)]
    [DataRow("alarm", 3)]
    [DataRow("radio down", 4)]
    [DataRow("no config", 5)]
    [DataRow("bad config", 6)]
    public void At_rest_the_led_counts_out_the_gateways_state(string state, int blinks)
    {
        var rig = GatewayRig.CalmStudy();
        Action cause = state switch
        {
            "uplink down" => rig.Broker.GoDown,
            "alarm" => () => rig.Mesh.Node(R2).Settings.Preset("NJ", 0xFF),
            "radio down" => rig.Mesh.Unplug,
            "no config" => () => rig.InstalledConfig = null,
            "bad config" => () => rig.Configure("""{"gatewya":"x"}"""),
            _ => () => rig.RunSeconds(1),
        };
        cause();

        var starts = rig.RunMinutes(2).Board.LedChanges.Where(change => change.Lit).Select(change => change.TimeMs).ToList();

        var afterPauses = Enumerable.Range(1, starts.Count - 1).Where(index => starts[index] - starts[index - 1] > 1500).ToList();
        Assert.AreEqual(blinks, afterPauses[^1] - afterPauses[^2]);
    }

    [TestMethod]
    public void With_no_config_the_button_still_works_and_the_result_waits_for_one()
    {
        var rig = GatewayRig.CalmStudy();
        byte[]? config = rig.InstalledConfig;
        rig.InstalledConfig = null;

        rig.RunMinutes(3).PressButton();
        rig.RunMinutes(1);
        Assert.AreEqual(0, rig.Broker.ConnectAttempts);
        rig.InstalledConfig = config;
        rig.Reboot();

        Assert.AreEqual(50, (int)rig.RunUntilPublished("range-test/result")["received"]!);
    }

    [TestMethod]
    public void A_press_with_no_radio_gives_a_flicker()
    {
        var rig = GatewayRig.CalmStudy();
        rig.Mesh.Unplug();

        rig.RunSeconds(10).PressButton();

        long pressedMs = rig.NowMs;
        Assert.IsGreaterThan(7, rig.RunSeconds(1).Board.LedChanges.Count(change => change.Lit && change.TimeMs >= pressedMs));
    }

    [TestMethod]
    public void Holding_the_button_for_ten_seconds_opens_the_mesh_with_no_uplink_and_the_led_shows_each_node_that_joins()
    {
        var rig = GatewayRig.CalmStudy();
        rig.Broker.GoDown();
        rig.RunMinutes(1);
        var beside = rig.Mesh.Node(R4).Position;
        var newcomers = Enumerable.Range(8, 2)
            .Select(index =>
                rig.Mesh.AddNode(new(GeneratedAddress(index), "New", Ceibo.Emulator.NodeRole.Router, Offset(beside, index, 40))))
            .ToList();

        rig.PressButton(10_200);
        long openedMs = rig.NowMs;
        rig.RunMinutes(1);

        Assert.IsTrue(newcomers.TrueForAll(node => node.Joined));
        Assert.AreEqual(2 * 5, Flashes(rig, openedMs).Count(litMs => litMs == 200));
        Assert.AreEqual(1800, Flashes(rig, openedMs)[^1]);
        Assert.IsTrue(rig.RunMinutes(28).Mesh.Nodes.All(rig.Mesh.PermitsJoining));
        Assert.IsFalse(rig.RunSeconds(65).Mesh.Nodes.Any(rig.Mesh.PermitsJoining));
        Assert.AreEqual(100, Flashes(rig.RunSeconds(5), openedMs)[^1]);
    }

    [TestMethod]
    public void The_same_hold_closes_the_mesh_again_and_neither_leaves_a_round_running()
    {
        var rig = GatewayRig.CalmStudy().RunMinutes(1);

        rig.PressButton(10_200);
        rig.RunMinutes(2).PressButton(10_200);

        Assert.IsFalse(rig.RunMinutes(2).Mesh.Nodes.Any(rig.Mesh.PermitsJoining));
        Assert.AreEqual("True True", string.Join(' ', rig.Published("range-test/result").Select(result => (bool)result["cancelled"]!)));
    }

    [TestMethod]
    [DataRow(200)]
    [DataRow(2500)]
    [DataRow(9000)]
    public void No_shorter_press_opens_the_mesh(int holdMs)
    {
        var rig = GatewayRig.CalmStudy().RunMinutes(1);

        rig.PressButton(holdMs);

        Assert.IsFalse(rig.TryRunUntil(() => rig.Mesh.Nodes.Any(rig.Mesh.PermitsJoining), TimeSpan.FromSeconds(20)));
    }

    private static GatewayRig ShortTests() => GatewayRig.CalmStudy().Configure("""{"range_test":{"count":3}}""");

    /// <summary>How long each flash since a time has lasted, to the nearest 100 ms.</summary>
    private static List<int> Flashes(GatewayRig rig, long sinceMs)
    {
        var changes = rig.Board.LedChanges;
        return [.. changes.Zip(changes.Skip(1))
            .Where(pair => pair.First.Lit && pair.First.TimeMs >= sinceMs)
            .Select(pair => 100 * (int)Math.Round((pair.Second.TimeMs - pair.First.TimeMs) / 100.0))];
    }
}
