using Ceibo.Emulator;
using static Ceibo.Tests.Emulator.BenchHost;

namespace Ceibo.Tests.Emulator;

/// <summary>The ways in which a radio is less helpful than its host would like.</summary>
[TestClass]
public sealed class EmulatedQuirkTests
{
    private readonly BenchHost _host = new(Scenarios.Study());

    private EmulatedMesh Mesh => _host.Mesh;
    private EmulatedNode R1 => Mesh.Node(Scenarios.R1);
    private EmulatedNode R2 => Mesh.Node(Scenarios.R2);
    private EmulatedNode R3 => Mesh.Node(Scenarios.R3);
    private EmulatedNode R4 => Mesh.Node(Scenarios.R4);

    [TestMethod]
    [DataRow(false, 3)]
    [DataRow(true, 1)]
    public void A_sample_whose_acknowledgement_is_lost_arrives_once_for_each_attempt(bool filtered, int copies)
    {
        Mesh.Options.RepeatsAreFiltered = filtered;
        Mesh.Attenuate(Mesh.Coordinator, R2, 40, bothDirections: false);

        R2.Pins.SendSample();

        Assert.HasCount(copies, _host.Wait(6000).FindAll(frame => frame[0] == 0x92));
        Assert.AreEqual(copies - 1, Mesh.Truth.RepeatsDelivered);
    }

    [TestMethod]
    public void A_source_route_without_relays_is_discarded_and_leaves_the_old_one()
    {
        _host.SourceRoute(R2, R1);
        _host.SourceRoute(R2);

        Assert.AreSame(R1, LastHopTo(_host, R2));
    }

    [TestMethod]
    public void A_source_route_also_leads_to_its_relays()
    {
        _host.SourceRoute(R4, R3, R2);

        Assert.AreSame(R2, LastHopTo(_host, R3));
    }

    [TestMethod]
    [DataRow("40", Scenarios.R1)]
    [DataRow("00", Scenarios.C)]
    public void An_XBee_3_holds_many_source_routes_only_as_a_high_RAM_concentrator(string deviceOptions, string lastHop)
    {
        var host = new BenchHost(Scenarios.Study() with { Family = RadioFamily.XBee3 });
        var mesh = host.Mesh;
        host.At("DO", deviceOptions);
        host.SourceRoute(mesh.Node(Scenarios.R2), mesh.Node(Scenarios.R1));
        host.SourceRoute(mesh.Node(Scenarios.R4), mesh.Node(Scenarios.R3));

        Assert.AreEqual(lastHop, LastHopTo(host, mesh.Node(Scenarios.R2))?.Address);
    }

    [TestMethod]
    [DataRow(false, Scenarios.R1)]
    [DataRow(true, Scenarios.C)]
    public void A_route_record_takes_the_place_of_the_source_route_only_when_switched_on(bool replaces, string lastHop)
    {
        Mesh.Options.RecordReplacesSourceRoute = replaces;
        _host.At("AR", "06");
        _host.SourceRoute(R2, R1);
        R4.Pins.SendSample();
        _host.Wait(1000);

        Assert.AreEqual(lastHop, LastHopTo(_host, R2)?.Address);
    }

    [TestMethod]
    [DataRow(true, 1)]
    [DataRow(false, 0)]
    public void A_command_to_a_dead_node_may_get_no_answer_at_all(bool reported, int answers)
    {
        Mesh.Options.UnreachableIsReported = reported;
        R2.Kill();

        _host.Send($"17 02 {Address(R2)} 02 4442");

        Assert.HasCount(answers, _host.Wait(15_000));
    }

    [TestMethod]
    public void Discovery_can_hold_up_other_commands_until_NT_is_over()
    {
        Mesh.Options.DiscoveryHoldsCommands = true;
        _host.Send("08 01 4E44");
        _host.Wait(100);
        _host.Send("08 02 4152");

        Assert.IsFalse(_host.Wait(5800).Exists(frame => frame[1] == 2));
        Assert.AreEqual("8802415200FF", Hex(_host.Wait(300).Single()));
    }

    [TestMethod]
    public void A_coordinator_can_answer_for_seconds_before_its_network_is_up()
    {
        Mesh.Options.NetworkStartMs = 5000;
        Mesh.ResetCoordinator();

        Assert.AreEqual("8A00", Hex(_host.Wait(1000).Single()));
        Assert.AreEqual("00FF", _host.At("AI"));
        Assert.AreEqual("8A06", Hex(_host.Wait(5000).Single()));
        Assert.AreEqual(0, _host.Ping(R2));
    }

    [TestMethod]
    [DataRow("ID", "1234", false)]
    [DataRow("KY", "1234", false)]
    [DataRow("EO", "00", false)]
    [DataRow("SC", "0001", false)]
    [DataRow("SC", "1FFE", true)]
    [DataRow("EE", "01", true)]
    public void A_coordinator_whose_settings_no_longer_fit_leaves_its_nodes_behind(string command, string value, bool keepsThem)
    {
        _host.At(command, value);

        Assert.AreEqual("0000", _host.At("AI"));
        Assert.AreEqual(keepsThem, _host.Ping(R2) == 0);
    }

    [TestMethod]
    [DataRow("ZS", 2, false)]
    [DataRow("SC", 1, false)]
    [DataRow("EO", 0, false)]
    [DataRow("EO", 2, true)]
    public void An_XBee_3_joins_only_with_the_networks_stack_profile_channel_and_trust_centre(string command, int value, bool joins)
    {
        var plan = new NodePlan(Scenarios.GeneratedAddress(9), "New", NodeRole.Router, Scenarios.Offset(R2.Position, 10, 0))
        {
            Family = RadioFamily.XBee3,
        };
        var node = Mesh.AddNode(plan);
        node.Settings.Preset(command, value);

        _host.At("NJ", "3C");
        _host.Wait(20_000);

        Assert.AreEqual(joins, node.Joined);
    }

    [TestMethod]
    [DataRow(true, "4F4B0D")]
    [DataRow(false, "")]
    public void Only_the_later_families_take_three_pluses_in_API_mode(bool later, string answer)
    {
        var host = new BenchHost(Scenarios.Study() with { Family = later ? RadioFamily.XBee3 : RadioFamily.S2 });

        host.SendRaw("+++"u8.ToArray());

        Assert.AreEqual(answer, Hex(host.ReadRaw(1500)));
    }

    private static EmulatedNode? LastHopTo(BenchHost host, EmulatedNode node)
    {
        host.RemoteAt(node, "DB");
        return host.Mesh.Truth.DbAnswers[^1].From;
    }
}
