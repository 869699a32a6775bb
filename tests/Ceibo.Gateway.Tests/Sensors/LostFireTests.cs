using System.Text.Json.Nodes;
using Ceibo.Alarms;
using Ceibo.Contracts;
using Ceibo.Emulator;
using Ceibo.Simulation;

namespace Ceibo.Tests.Sensors;

/// <summary>Neither a full list of alarms nor a noisy line may cost a fire, or make one up.</summary>
[TestClass]
public sealed class LostFireTests
{
    [TestMethod]
    public void With_224_warnings_raised_20_hot_nodes_give_20_fires()
    {
        var example = JsonNode.Parse(ExampleSite.Config)!;
        var rig = new GatewayRig(Scenarios.Forest(21, seed: 1) with { SampleIntervalMs = 10_000 }, options: MeshOptions.Calm())
            .Configure(config => config["rules"] = example["rules"]!.DeepClone());
        rig.PollIntervalMs = 100;
        Fill(rig.RunMinutes(1), AlarmKind.LowSupply, AlarmRegistry.MaxLesser);

        rig.Mesh.Nodes.Skip(1).ToList().ForEach(node => node.Heat(65));
        rig.RunMinutes(1);

        Assert.HasCount(20, rig.ActiveIds("fire"));
        Assert.HasCount(20, rig.ActiveIds("rapid_heating"));
    }

    [TestMethod]
    public void A_fire_that_a_list_of_critical_alarms_refuses_is_raised_once_there_is_room_though_its_node_has_burnt()
    {
        var rig = ExampleSite.Rig().RunSeconds(30);
        Fill(rig, AlarmKind.MeshSilent, AlarmRegistry.MaxRaised);
        rig.Mesh.Node(Scenarios.R4).Heat(65);
        rig.RunSeconds(30).Mesh.Node(Scenarios.R4).Kill();
        Assert.IsEmpty(rig.Alarms("fire"));

        rig.Gateway!.Delivery.Alarms.Clear(AlarmKind.MeshSilent, $"{0:X16}", "Room.", rig.Clock.MonotonicMs);

        Assert.Contains("temperature is 65 °C", (string)rig.RunUntilAlarm("fire", limitSeconds: 32)["message"]!);
    }

    [TestMethod]
    public void Hot_samples_from_300_addresses_that_noise_made_raise_nothing_and_a_real_fire_is_raised()
    {
        var rig = Noisy(ExampleSite.Rig());
        for (int phantom = 0; phantom < 300; phantom++)
        {
            InjectHotSample(rig, 0x0013A20050000000UL + (ulong)phantom);
            rig.RunSeconds(0.2);
        }

        rig.Mesh.Node(Scenarios.R4).Heat(65);
        rig.RunMinutes(2);

        Assert.AreSequenceEqual([Scenarios.R4], rig.Alarms("fire").Select(alarm => (string?)alarm["subject"]));
        var health = rig.NextHealth();
        Assert.AreEqual((5, 284), ((int)health["mesh"]!["nodes"]!, (int)health["counters"]!["doubted_packets_dropped"]!));
    }

    [TestMethod]
    public void The_only_sample_of_a_real_new_node_on_a_noisy_line_raises_its_fire_once_the_node_has_answered()
    {
        var rig = Noisy(ExampleSite.Rig());
        var position = Scenarios.Offset(rig.Mesh.Coordinator.Position, eastM: 20, northM: 0);
        var newcomer = rig.Mesh.AddNode(new NodePlan(Scenarios.GeneratedAddress(9), "New", NodeRole.Router, position));

        // It joins while the gateway hears nothing, and never samples by itself.
        rig.Mesh.Close();
        newcomer.Rejoin();
        newcomer.Pins.SampleIntervalMs = 0;
        rig.Freeze(TimeSpan.FromSeconds(5));
        rig.Mesh.Open(115200);
        Assert.IsNull(rig.RunSeconds(1).Info(newcomer.Address));

        InjectHotSample(rig, newcomer.Address64);

        Assert.AreEqual(newcomer.Address, (string?)rig.RunUntilAlarm("fire", limitSeconds: 5)["subject"]);
    }

    [TestMethod]
    public void A_new_sleeper_that_cannot_answer_raises_its_fire_with_its_second_sample_however_many_phantoms_came_between()
    {
        var rig = Noisy(ExampleSite.Rig());
        InjectHotSample(rig, 0x0013A20060000000);
        for (int phantom = 0; phantom < 100; phantom++)
        {
            InjectSample(rig, 0x0013A20050000000UL + (ulong)phantom, count: 650);
            rig.RunSeconds(0.2);
        }

        Assert.IsEmpty(rig.Alarms("fire"));
        InjectHotSample(rig, 0x0013A20060000000);

        Assert.AreEqual("0013A20060000000", (string?)rig.RunUntilAlarm("fire", limitSeconds: 3)["subject"]);
    }

    private static void Fill(GatewayRig rig, AlarmKind kind, int count)
    {
        for (int subject = 0; subject < count; subject++)
        {
            rig.Gateway!.Delivery.Alarms.Raise(kind, $"{subject:X16}", "Filler.", null, rig.Clock.MonotonicMs);
        }

        Assert.HasCount(count, rig.RunSeconds(20).ActiveAlarms());
    }

    private static GatewayRig Noisy(GatewayRig rig)
    {
        rig.RunSeconds(30);
        for (int frame = 0; frame < 10; frame++)
        {
            rig.Mesh.InjectBytes([0x7E, 0, 2, 0x8A, 6, 0]);
        }

        return rig.RunSeconds(1);
    }

    private static void InjectHotSample(GatewayRig rig, ulong address) => InjectSample(rig, address, count: 980);

    private static void InjectSample(GatewayRig rig, ulong address, int count)
    {
        byte[] frame = [0x92, .. BitConverter.GetBytes(address).Reverse(), 0xFF, 0xFE, 1, 1, 0, 0, 1, (byte)(count >> 8), (byte)count];
        rig.Mesh.InjectBytes(Framing.Wrap(frame, escaped: true));
    }
}
