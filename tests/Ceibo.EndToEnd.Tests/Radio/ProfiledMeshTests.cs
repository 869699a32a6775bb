using System.Text.Json.Nodes;
using Ceibo.Emulator;
using Ceibo.RadioSetup;
using Ceibo.Simulation;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Radio;

/// <summary>Radios as <c>ceibo radio</c> sets them up, carried into a mesh with the real gateway.</summary>
[TestClass]
public sealed class ProfiledMeshTests : IDisposable
{
    private const long DayMs = 86_400_000;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    [DataRow(null, 0)]
    [DataRow("reference", 0)]
    [DataRow("AD0,DIO4:pullup", 1)]
    public void A_motion_sensor_at_rest_reads_low_unless_its_pin_is_pulled_up(string? pins, int level)
    {
        var rig = Site(Bench("S2C", Profile.Coordinator), Bench("S2C", Profile.Router, pins));
        rig.Mesh.Nodes[1].Pins.AttachWeakOutput(4);

        Assert.AreEqual(level, (int)rig.RunUntilPublished("nodes/+/reading")["values"]!["motion"]!);
    }

    [TestMethod]
    public void An_XBee_3_reports_LQI_on_the_scale_of_the_radios_around_it()
    {
        var rig = Site(Bench("XBee 3", Profile.Coordinator), Bench("S2C", Profile.Router)).RunMinutes(2);
        var (one, other) = (rig.Mesh.Nodes[0].Address, rig.Mesh.Nodes[1].Address);

        Assert.AreEqual((int)rig.Link(one, other)!["lqi"]!, (int)rig.Link(other, one)!["lqi"]!, 20);
    }

    [TestMethod]
    public void Firmware_too_old_for_C8_is_still_set_up_and_the_user_is_told()
    {
        var bench = new VirtualBench("XBee 3", 0x1003).SetUp(new ProfileRequest(Profile.Coordinator), folder.PathOf("network.json"));

        Assert.Contains("1009", bench.Printed.ToString());
    }

    [TestMethod]
    [DataRow(true, 0)]
    [DataRow(false, 1)]
    public void An_XBee_3_coordinator_keeps_its_network_key_so_that_no_sleeper_loses_a_sample_to_a_new_one(bool asSetUp, int lost)
    {
        var mesh = Site(Bench("XBee 3", Profile.Coordinator), Bench("S2C", Profile.SleepingSensor)).Mesh;
        if (!asSetUp)
        {
            mesh.Coordinator.Settings.Preset("NK", 0);
        }

        mesh.AdvanceTo(23 * DayMs);

        var times = mesh.Truth.Samples.ConvertAll(sample => sample.SampledMs);
        Assert.AreEqual(lost, times.Zip(times.Skip(1)).Count(pair => pair.Second - pair.First > 400_000));
    }

    [TestMethod]
    public void Setting_up_an_XBee_3_coordinator_again_leaves_its_network_key_as_it_is_and_never_prints_it()
    {
        var bench = Bench("XBee 3", Profile.Coordinator);
        var key = Convert.ToHexString(bench.Settings.WrittenBytes("NK"));

        bench.SetUp(new ProfileRequest(Profile.Coordinator), folder.PathOf("network.json"));

        Assert.AreEqual(key, Convert.ToHexString(bench.Settings.WrittenBytes("NK")));
        Assert.DoesNotContain(key[8..24], bench.Printed.ToString());
    }

    [TestMethod]
    [DataRow("S2C")]
    [DataRow("XBee 3")]
    public void The_whole_mesh_moves_to_a_new_coordinator_after_one_hold_of_the_button(string family)
    {
        var router = () => Bench(family, Profile.Router);
        var rig = Site(Bench(family, Profile.Coordinator), router(), router(), router(), Bench(family, Profile.SleepingSensor))
            .RunMinutes(20);
        rig.Mesh.HangCoordinator();
        rig.PowerOff();
        rig.RunMinutes(120);

        rig.Mesh.ReplaceCoordinator(Scenarios.GeneratedAddress(99), Bench(family, Profile.Coordinator).Settings);
        rig.PowerOn();
        rig.RunSeconds(30).PressButton(10_200);
        var readings = rig.Collect("nodes/+/reading");
        rig.RunMinutes(31);

        Assert.HasCount(4, readings.DistinctBy(reading => reading.Topic));
        Assert.IsTrue(rig.Mesh.Nodes.Skip(1).All(node => rig.Availability(node.Address) == "online"));
        Assert.IsFalse(rig.Mesh.Nodes.Any(rig.Mesh.PermitsJoining));
    }

    [TestMethod]
    [DataRow("S2", 0x23A7)]
    [DataRow("S2C", null)]
    [DataRow("XBee 3", null)]
    public void A_router_keeps_its_place_through_days_without_a_coordinator(string family, int? firmware)
    {
        var mesh = Site(Bench("S2C", Profile.Coordinator), Bench(family, Profile.Router, firmware: firmware)).Mesh;

        mesh.HangCoordinator();
        mesh.AdvanceTo(DayMs);
        mesh.Nodes[1].Kill();
        mesh.Nodes[1].Revive();
        mesh.AdvanceTo(3 * DayMs);

        Assert.IsTrue(mesh.Nodes[1].Joined);
    }

    [TestMethod]
    public void The_reference_node_of_the_hardware_page_has_its_button_and_raises_an_alarm_on_its_cell()
    {
        var page = Repository.Read("hardware/sensor-node.md")
            .Split("```json")
            .Skip(1)
            .Select(block => JsonNode.Parse(block.Split("```")[0])!)
            .ToList();
        var rig = Site(Bench("S2C", Profile.Coordinator), Bench("S2C", Profile.Router, "reference"));
        var node = rig.Mesh.Nodes[1];
        rig.Configure(config =>
            (config["nodes"]![0]!["sensors"], config["rules"]) = (page[0]["sensors"]!.DeepClone(), new JsonArray(page[1])));
        node.Pins.SetMillivolts(2, 750);
        node.Pins.SetMillivolts(3, 4000 / 4);

        var values = rig.RunUntilPublished("nodes/+/reading")["values"]!;
        Assert.AreEqual((25, 4.0), (Math.Round((double)values["temperature"]!), Math.Round((double)values["battery"]!, 1)));
        Assert.AreEqual((1, 1), (node.Settings["D0"], node.Settings["D5"]));

        node.Pins.SetMillivolts(3, 3450 / 4.0);
        Assert.AreEqual(node.Address, (string?)rig.RunUntilAlarm("low_battery", limitSeconds: 1200)["subject"]);
    }

    // The radios stand in a line, each in range of the next alone.
    private static GatewayRig Site(params VirtualBench[] radios)
    {
        var nodes = radios.Select((radio, index) => radio.AsNode(
            index, index == 0 ? NodeRole.Coordinator : radio.Settings["SM"] == 0 ? NodeRole.Router : NodeRole.EndDevice, 60 * index));
        var rig = new GatewayRig(new Scenario("site", [.. nodes]), 1, MeshOptions.Calm()) { PollIntervalMs = 100 };
        foreach (var (near, far) in rig.Mesh.Nodes.SelectMany(near => rig.Mesh.Nodes.Skip(near.Index + 2).Select(far => (near, far))))
        {
            rig.Mesh.Attenuate(near, far, 40);
        }

        return rig;
    }

    private VirtualBench Bench(string family, Profile profile, string? pins = null, int? firmware = null)
    {
        var bench = new VirtualBench(family, firmware).SetUp(new ProfileRequest(profile, pins: pins), folder.PathOf("network.json"));
        bench.PowerCycle();
        return bench;
    }
}
