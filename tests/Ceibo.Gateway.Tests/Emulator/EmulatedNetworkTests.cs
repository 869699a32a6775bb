using Ceibo.Emulator;
using Ceibo.Propagation;
using static Ceibo.Tests.Emulator.BenchHost;

namespace Ceibo.Tests.Emulator;

[TestClass]
public sealed class EmulatedNetworkTests
{
    private readonly BenchHost _host = new(Scenarios.Study());

    private EmulatedNode R1 => _host.Mesh.Node(Scenarios.R1);
    private EmulatedNode R3 => _host.Mesh.Node(Scenarios.R3);
    private EmulatedNode R4 => _host.Mesh.Node(Scenarios.R4);

    [TestMethod]
    public void Route_records_come_only_after_AR_and_list_the_far_relay_first()
    {
        var host = new BenchHost(Chain(4));
        var nodes = host.Mesh.Nodes;
        Assert.IsEmpty(RecordsFor(host, nodes[3]));

        host.At("AR", "06");

        Assert.AreEqual($"A1{Address(nodes[3])}0102{nodes[2].Address16:X4}{nodes[1].Address16:X4}", RecordsFor(host, nodes[3]).Single());
        Assert.HasCount(1, RecordsFor(host, nodes[3]));
    }

    [TestMethod]
    public void An_XBee_3_sends_a_record_only_at_first_and_after_a_failure()
    {
        var host = new BenchHost(Scenarios.Study() with { Family = RadioFamily.XBee3 });
        var node = host.Mesh.Node(Scenarios.R4);
        host.At("AR", "06");
        Assert.HasCount(1, RecordsFor(host, node));
        host.Wait(120_000);
        Assert.IsEmpty(RecordsFor(host, node));

        host.Mesh.RainDb = 40;
        RecordsFor(host, node);
        host.Mesh.RainDb = 0;

        Assert.HasCount(1, RecordsFor(host, node));
    }

    [TestMethod]
    [DataRow("06", 61_000)]
    [DataRow("00", 97_000)]
    public void A_many_to_one_route_stays_broken_until_the_next_request_or_until_the_dead_router_ages_out(string period, int healsAfterMs)
    {
        _host.At("AR", period);
        Assert.AreSame(R3, R4.Uplink!.To);

        R3.Kill();
        _host.Wait(healsAfterMs - 8000);
        R4.Pins.SendSample();
        Assert.IsEmpty(_host.Wait(8000));

        Assert.EndsWith($"01{R1.Address16:X4}", RecordsFor(_host, R4).Single());
    }

    [TestMethod]
    public void A_source_route_decides_which_link_remote_DB_measures()
    {
        _host.SourceRoute(R4, R3);
        Assert.AreEqual("0051", _host.RemoteAt(R4, "DB"));

        _host.SourceRoute(R4, R1);
        _host.RemoteAt(R4, "DB");
        Assert.AreSame(R1, _host.Mesh.Truth.DbAnswers[^1].From);
    }

    [TestMethod]
    public void Series_2_holds_one_source_route()
    {
        _host.SourceRoute(R4, R1);
        _host.SourceRoute(R3, R1);
        _host.RemoteAt(R4, "DB");

        Assert.AreSame(R3, _host.Mesh.Truth.DbAnswers[^1].From);
    }

    [TestMethod]
    [DataRow(10, 0)]
    [DataRow(11, 1)]
    public void A_source_route_beyond_the_relay_limit_is_ignored(int relays, int discoveries)
    {
        var host = new BenchHost(Chain(relays + 2));
        var far = host.Mesh.Nodes[^1];
        host.SourceRoute(far, [.. host.Mesh.Nodes.Skip(1).Take(relays).Reverse()]);

        Assert.AreEqual(0, host.Ping(far));
        Assert.AreEqual(discoveries, host.Mesh.Truth.Broadcasts);
    }

    [TestMethod]
    [DataRow(40, 0)]
    [DataRow(60, 53)]
    public void Without_source_routes_a_large_mesh_pays_a_broadcast_for_every_packet(int nodeCount, int broadcastsPerRound)
    {
        var host = new BenchHost(Scenarios.Forest(nodeCount, 1));
        var routers = host.Mesh.Nodes.Skip(1).ToList();
        routers.ForEach(router => host.Ping(router));
        long before = host.Mesh.Truth.Broadcasts;

        routers.ForEach(router => host.Ping(router));

        Assert.AreEqual(broadcastsPerRound, host.Mesh.Truth.Broadcasts - before);
    }

    [TestMethod]
    public void A_failure_takes_almost_five_seconds()
    {
        R1.Kill();
        _host.SendLoopback(R1);

        Assert.IsEmpty(_host.Wait(4700));
        Assert.AreEqual("8B03FFFD022100", Hex(_host.Wait(200).Single()));
        Assert.AreEqual("04", _host.RemoteAt(R1, "DB"));
    }

    [TestMethod]
    public void Neighbour_tables_come_in_pages_with_the_studys_LQI_and_age_out()
    {
        _host.At("AO", "01");
        Assert.AreEqual("5500040003", Hex(_host.Zdo(R4, 0x0031, 0)![..5]));
        var expected = new Dictionary<string, int> { [Scenarios.C] = 99, [Scenarios.R1] = 224, [Scenarios.R2] = 211, [Scenarios.R3] = 248 };
        CollectionAssert.AreEquivalent(expected, _host.Neighbours(R4));

        R1.Kill();
        _host.Wait(60_000);
        Assert.AreEqual(224, _host.Neighbours(R4)[Scenarios.R1]);
        _host.Wait(60_000);
        Assert.DoesNotContain(Scenarios.R1, _host.Neighbours(R4).Keys);
    }

    [TestMethod]
    public void Attenuating_one_direction_lowers_only_its_LQI()
    {
        _host.At("AO", "01");
        _host.Mesh.Attenuate(R3, R4, 10, bothDirections: false);

        Assert.IsLessThan(200, _host.Neighbours(R4)[Scenarios.R3]);
        Assert.AreEqual(254, _host.Neighbours(R3)[Scenarios.R4]);
    }

    [TestMethod]
    public void A_routing_table_lists_forty_rows_with_the_many_to_one_route_first()
    {
        _host.At("AO", "01");
        _host.At("AR", "00");

        Assert.AreEqual($"550028000F000010{R3.Address16 & 0xFF:X2}{R3.Address16 >> 8:X2}0000030000", Hex(_host.Zdo(R4, 0x0032, 0)![..15]));
    }

    [TestMethod]
    public void Discovery_spreads_its_answers_over_NT_and_misses_some()
    {
        var host = new BenchHost(Scenarios.Forest(42, 1), new MeshOptions());
        host.Send("08 07 4E44");

        int early = host.Wait(3000).Count;
        int late = host.Wait(30_000).Count;

        Assert.IsGreaterThan(5, Math.Min(early, late));
        Assert.IsInRange(30, 40, early + late);
    }

    [TestMethod]
    public void A_rejoin_is_announced_and_the_old_short_address_reaches_nobody()
    {
        _host.At("AO", "01");
        string old = Address(R1);

        R1.Rejoin();

        Assert.Contains(
            $"00000013000002" + $"01{R1.Address16 & 0xFF:X2}{R1.Address16 >> 8:X2}4537E44000A213008E", Hex(_host.Wait(500).Single()));
        _host.Send($"10 01 {old} 00 00 41");
        Assert.AreEqual(0x21, _host.Wait(6000).Single()[5]);
        _host.Send($"10 01 {R1.Address} FFFE 00 00 41");
        Assert.AreEqual($"8B01{R1.Address16:X4}000001", Hex(_host.Wait(6000).Single()));
    }

    [TestMethod]
    public void A_new_node_joins_only_while_the_network_is_open()
    {
        var plan = new NodePlan(Scenarios.GeneratedAddress(9), "New", NodeRole.Router, Scenarios.Offset(R4.Position, 0, 40));
        var node = _host.Mesh.AddNode(plan);
        _host.Wait(120_000);
        Assert.IsFalse(node.Joined);

        _host.At("CB", "02");
        _host.Wait(61_000);
        node.PressCommissioningButton();

        Assert.AreEqual($"95{Address(node)}02{node.Address16:X4}{node.Address}4E657700FFFE0101C105101E", Hex(_host.Wait(500).Single()));
        Assert.IsFalse(_host.Mesh.PermitsJoining(R4));
    }

    [TestMethod]
    public void A_sleeping_sensor_answers_when_it_wakes_and_finds_a_new_parent_when_its_own_dies()
    {
        var host = new BenchHost(Scenarios.Forest(7, 3, sleepingSensors: 1));
        var sensor = host.Mesh.Node("Sensor 1");
        host.Wait(6000);
        host.SendLoopback(sensor);
        Assert.IsEmpty(host.Wait(13_000));
        Assert.HasCount(2, host.Wait(2000));

        var parent = sensor.Parent!;
        parent.Kill();
        sensor.Pins.SendSample();
        host.Wait(6000);
        sensor.Pins.SendSample();

        Assert.AreEqual(0x41, host.Wait(1000).Single()[11]);
        Assert.AreNotSame(parent, sensor.Parent);
    }

    private static Scenario Chain(int nodeCount)
    {
        return Scenarios.FromPositions(
            Enumerable.Range(0, nodeCount).Select(i => Scenarios.Offset(new GeoPoint(0, 0), 70 * i, 0)), new LeeModel());
    }

    private static List<string> RecordsFor(BenchHost host, EmulatedNode node)
    {
        node.Pins.SendSample();
        return [.. host.Wait(6000).Where(frame => frame[0] == 0xA1).Select(Hex)];
    }
}
