using System.Text;
using Ceibo.Emulator;
using Ceibo.Simulation;
using static Ceibo.Emulator.Scenarios;

namespace Ceibo.Tests.Roster;

[TestClass]
public sealed class StaleTopicTests
{
    private const string Spare = "0013A200417D0077";
    private const string Unconfigured = """{"nodes":[],"links":[]}""";

    [TestMethod]
    [DataRow(Memory.FlashAlone)]
    [DataRow(Memory.BrokerAlone)]
    public void A_radio_that_a_new_config_replaces_leaves_nothing_behind(Memory memory)
    {
        var rig = Announced().RunMinutes(2);
        rig.Mesh.Node(R2).Kill();
        rig.Mesh.AddNode(new NodePlan(Spare, "Spare", NodeRole.Router, rig.Mesh.Node(R2).Position));
        rig.InstalledConfig = Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(rig.InstalledConfig!).Replace(R2, Spare));

        rig.Restart(memory).RunSeconds(40);

        rig.AssertUnmentioned(R2);
        Assert.AreEqual("Ruteador 2", (string?)rig.Info(Spare)!["name"]);
        rig.AssertNothingStale();
    }

    [TestMethod]
    public void A_replaced_radio_that_still_works_does_not_take_its_name_back()
    {
        var rig = Announced().RunMinutes(1);
        rig.InstalledConfig = Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(rig.InstalledConfig!).Replace(R2, Spare));

        rig.Restart(Memory.Both).RunMinutes(1);

        Assert.AreEqual(("online", null), (rig.Availability(R2), (string?)rig.Info(R2)!["name"]));
        rig.AssertNothingStale();
    }

    [TestMethod]
    [DataRow(Memory.FlashAlone)]
    [DataRow(Memory.BrokerAlone)]
    public void A_coordinator_that_was_swapped_across_a_restart_leaves_nothing_behind(Memory memory)
    {
        var old = Announced().RunMinutes(2);
        var site = Study() with { Links = [] };
        site.Nodes[0] = site.Nodes[0] with { Address = Spare };
        var rig = new GatewayRig(site, 1, MeshOptions.Calm()) { PollIntervalMs = 100, InstalledConfig = old.InstalledConfig };
        old.Broker.Retained.Values.ToList().ForEach(kept => rig.Broker.Send(kept.Topic, kept.Payload, retain: true));
        Array.ForEach(old.Files.List(), name => rig.Files.Write(name, old.Files.Read(name)!, old.Files.Length(name)));
        Assert.IsNotNull(rig.Link(R1, C));

        rig.Restart(memory).RunSeconds(40);

        rig.AssertUnmentioned(C);
        Assert.AreEqual("coordinator", (string?)rig.Info(Spare)!["role"]);
        Assert.AreEqual(5, (int)rig.NextHealth()["mesh"]!["nodes"]!);
    }

    [TestMethod]
    public void A_coordinator_that_is_swapped_while_the_gateway_runs_leaves_nothing_behind()
    {
        var rig = Announced().RunMinutes(2);

        rig.Mesh.ReplaceCoordinator(Spare);
        rig.RunUntil(() => rig.Availability(Spare) == "online");

        rig.RunSeconds(20).AssertUnmentioned(C);
        rig.AssertNothingStale(withinMinutes: 30);
    }

    [TestMethod]
    public void A_broker_that_hangs_up_on_being_asked_is_asked_only_three_times()
    {
        var rig = Announced();
        int asked = 0;
        rig.Broker.ReadBackAsked += () => rig.Mesh.At(rig.NowMs + (50 * ++asked), rig.Broker.DropConnections);

        rig.RunMinutes(3);

        Assert.AreEqual((3, 4), (asked, rig.Broker.ConnectAttempts));
        Assert.HasCount(6, rig.Broker.Retained.Keys.Where(topic => topic.Contains("/device/")));
    }

    [TestMethod]
    [DataRow(Memory.FlashAlone, "{}")]
    [DataRow(Memory.FlashAlone, Unconfigured)]
    [DataRow(Memory.BrokerAlone, "{}")]
    [DataRow(Memory.BrokerAlone, Unconfigured)]
    public void A_router_that_is_never_heard_again_goes_offline_and_keeps_its_last_figures(Memory memory, string config)
    {
        var rig = Announced().Configure(config).RunMinutes(2);
        rig.Mesh.Node(R2).Kill();
        long killedMs = rig.NowMs;
        rig.RunSeconds(40).Stop();
        var before = rig.Info(R2)!;
        var infos = rig.Collect($"nodes/{R2}/info");

        rig.Restart(memory).RunUntil(() => rig.Availability(R2) == "offline");

        Assert.IsNotEmpty(infos);
        foreach (var info in infos)
        {
            Assert.AreEqual(("Ruteador 2", (int)before["supply_mv"]!), ((string?)info["name"], (int?)info["supply_mv"]));
            Assert.IsInRange(SeenMs(before), killedMs, SeenMs(info));
        }

        rig.AssertNothingStale();
    }

    [TestMethod]
    [DataRow(Memory.FlashAlone, 240, 1)]
    [DataRow(Memory.BrokerAlone, 640, 0)]
    public void A_sleeper_that_is_never_heard_again_goes_offline(Memory memory, int withinSeconds, int alarms)
    {
        var rig = new GatewayRig(Forest(3, 1, sleepingSensors: 1), 1, MeshOptions.Calm()) { PollIntervalMs = 250 };
        var sleeper = rig.Configure(Unconfigured).RunMinutes(8).Mesh.Node("Sensor 1");
        sleeper.Kill();

        rig.Restart(memory).RunUntil(() => rig.Availability(sleeper.Address) == "offline", withinSeconds);

        Assert.HasCount(alarms, rig.RunSeconds(10).Alarms("node_offline"));
        Assert.IsNotNull(rig.Info(sleeper.Address)!["last_seen"]);
    }

    [TestMethod]
    [DataRow(Memory.FlashAlone)]
    [DataRow(Memory.BrokerAlone)]
    public void A_link_that_ends_during_a_restart_is_cleared(Memory memory)
    {
        var rig = Announced().RunMinutes(6);
        Assert.IsNotNull(rig.Link(R1, R2));
        rig.PowerOff();
        rig.Mesh.Attenuate(rig.Mesh.Node(R1), rig.Mesh.Node(R2), lossDb: 60);
        rig.RunMinutes(10);

        rig.Restart(memory).RunMinutes(1);

        Assert.IsNull(rig.Link(R1, R2));
        Assert.IsNull(rig.Link(R2, R1));
        rig.AssertNothingStale();
    }

    [TestMethod]
    public void A_restart_clears_nothing_that_is_still_there()
    {
        var rig = Announced().Configure(Unconfigured).RunMinutes(6);
        rig.Broker.Publications.Clear();

        rig.Restart(Memory.Both).RunMinutes(5);

        Assert.IsEmpty(rig.Broker.Publications.Where(message => message.Payload.Length == 0).Select(message => message.Topic));
    }

    [TestMethod]
    public void A_clearing_that_is_lost_with_its_connection_is_sent_again()
    {
        var rig = Announced().Configure("""{"monitor":{"neighbor_interval_s":20}}""").RunMinutes(2);
        var link = rig.Link(R1, R2)!;
        rig.Mesh.Attenuate(rig.Mesh.Node(R1), rig.Mesh.Node(R2), lossDb: 60);
        rig.RunUntilPublished($"links/{R1}/{R2}", message => message.Payload.Length == 0, limitSeconds: 3600);

        rig.Broker.Retained[link.Topic] = link;
        rig.Broker.DropConnections();

        Assert.IsNull(rig.RunSeconds(10).Link(R1, R2));
    }

    [TestMethod]
    public void The_neighbour_table_of_a_node_that_has_been_offline_for_an_hour_is_withdrawn()
    {
        var rig = Announced().RunMinutes(2);
        rig.PollIntervalMs = 500;
        rig.Mesh.Node(R2).Kill();

        Assert.IsNotNull(rig.RunMinutes(55).Link(R1, R2)!["lqi"]);
        Assert.IsNull(rig.RunMinutes(8).Link(R1, R2));
    }

    [TestMethod]
    [DataRow("""{"enabled":false}""", 0)]
    [DataRow("""{"discovery_prefix":"casa"}""", 6)]
    public void Devices_are_withdrawn_from_a_prefix_that_is_no_longer_used(string change, int devices)
    {
        var rig = Announced().RunMinutes(1);

        rig.Configure($$"""{"home_assistant":{{change}} }""").Restart(Memory.FlashAlone).RunSeconds(30);

        var topics = rig.Broker.Retained.Keys.Where(topic => topic.Contains("/device/")).ToList();
        Assert.HasCount(devices, topics);
        Assert.IsTrue(topics.TrueForAll(topic => topic.StartsWith("casa/", StringComparison.Ordinal)));

        rig.Broker.Publications.Clear();
        rig.Restart(Memory.FlashAlone).RunSeconds(30);
        Assert.IsFalse(rig.Broker.Publications.Exists(message => message.Topic.StartsWith("homeassistant/", StringComparison.Ordinal)));
    }

    [TestMethod]
    public void Far_more_retained_nodes_than_the_inbox_holds_are_all_read_back()
    {
        var rig = Announced();
        var heard = Enumerable.Range(100, 60).Select(GeneratedAddress).ToList();
        var placed = Enumerable.Range(200, 60).Select(GeneratedAddress).ToList();
        foreach (var (kept, gone) in heard.Zip(placed))
        {
            rig.Send(
                $"nodes/{kept}/info", $$"""{"address":"{{kept}}","name":"a\",\"lat\":","last_seen":"2025-12-31T23:59:58.007Z"}""", true);
            rig.Send($"nodes/{gone}/info", $$"""{"address":"{{gone}}","lat":1,"lon":2,"last_seen":"2025-12-31T23:59:58.007Z"}""", true);
            rig.Send($"links/{gone}/{placed[gone == placed[0] ? 1 : 0]}", "{}", true);
        }

        rig.PollIntervalMs = 10;
        rig.RunSeconds(60);

        placed.ForEach(rig.AssertUnmentioned);
        Assert.AreEqual(65, (int)rig.NextHealth()["mesh"]!["nodes"]!);
        Assert.AreEqual(
            $$"""{"address":"{{heard[^1]}}","name":"a\",\"lat\":","last_seen":"2025-12-31T23:59:58.007Z"}""", rig.Info(heard[^1])!.Text);
    }

    [TestMethod]
    public void Retained_messages_that_the_gateway_did_not_write_do_it_no_harm()
    {
        var rig = Announced();
        rig.Broker.Send($"{rig.Prefix}nodes/{Spare}/info", [0xFF, 0xFE, (byte)'"'], retain: true);
        rig.Send($"nodes/{R1}/info", """{"a":1,"name":"\u12","supply_mv":-1e9,"last_seen":"yesterday"}""", retain: true);
        rig.Send("nodes/by-hand/info", "{}", retain: true);
        rig.Send($"links/x/{R1}", "{}", retain: true);

        rig.RunMinutes(1);

        Assert.AreEqual(("Ruteador 1", null), ((string?)rig.Info(R1)!["name"], rig.Info(Spare)));
        Assert.IsNotNull(rig.Retained("nodes/by-hand/info"));
        Assert.IsNotNull(rig.Link("x", R1));
    }

    [TestMethod]
    public void Health_counts_the_nodes_that_are_online_and_offline()
    {
        var rig = Announced().RunMinutes(1);
        (int, int) Counts() => rig.NextHealth() is var health ? ((int)health["nodes_online"]!, (int)health["nodes_offline"]!) : default;
        Assert.AreEqual((5, 0), Counts());

        rig.Mesh.Node(R2).Kill();
        rig.RunUntil(() => rig.Availability(R2) == "offline");
        Assert.AreEqual((4, 1), Counts());

        rig.Mesh.Node(R2).Revive();
        rig.RunUntil(() => rig.Availability(R2) == "online");
        Assert.AreEqual((5, 0), Counts());
    }

    [TestMethod]
    public void Whatever_is_heard_shows_in_last_seen_within_two_minutes()
    {
        var rig = Announced().RunMinutes(3);
        for (int i = 0; i < 60; i++)
        {
            long heardMs = rig.RunSeconds(7).Readings(R1).Last(reading => reading.TimeMs <= rig.NowMs - 120_000).TimeMs;
            Assert.IsGreaterThanOrEqualTo(heardMs, SeenMs(rig.Info(R1)!));
        }
    }

    private static GatewayRig Announced()
    {
        var rig = GatewayRig.CalmStudy().Configure("""{"home_assistant":{"enabled":true}}""");
        rig.PollIntervalMs = 100;
        return rig;
    }

    private static long SeenMs(Publication info) => (long)((DateTimeOffset)info["last_seen"]! - VirtualClock.Epoch).TotalMilliseconds;
}
