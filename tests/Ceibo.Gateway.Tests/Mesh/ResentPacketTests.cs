using Ceibo.Emulator;
using Ceibo.Simulation;
using static Ceibo.Emulator.Scenarios;

namespace Ceibo.Tests.Mesh;

[TestClass]
public sealed class ResentPacketTests
{
    private readonly GatewayRig _rig = new GatewayRig(Study() with { SampleIntervalMs = 0 }, 1, MeshOptions.Calm()).RunMinutes(1);

    [TestMethod]
    public void A_sample_whose_acknowledgements_are_lost_gives_one_reading()
    {
        var node = _rig.Mesh.Node(R2);
        _rig.Mesh.Attenuate(_rig.Mesh.Coordinator, node, 60, bothDirections: false);

        node.Pins.SendSample();
        _rig.RunSeconds(10);

        Assert.IsGreaterThan(1, _rig.Mesh.Truth.Samples.Count);
        Assert.HasCount(1, _rig.Readings(R2));
        Assert.AreEqual(_rig.Mesh.Truth.Samples.Count - 1, (int)_rig.NextHealth()["counters"]!["resent_packets"]!);
    }

    [TestMethod]
    [DataRow(100, 30)]
    [DataRow(1000, 30)]
    [DataRow(2000, 30)]
    [DataRow(3000, 30)]
    [DataRow(5000, 30)]
    [DataRow(1600, 28)]
    public void A_node_that_really_sends_the_same_text_again_and_again_is_believed(int everyMs, int readings)
    {
        for (int i = 0; i < 30; i++)
        {
            _rig.Mesh.Node(R2).SendSerial("T=21.5;H=80\n"u8.ToArray());
            _rig.RunSeconds(everyMs / 1000.0);
        }

        Assert.HasCount(readings, _rig.RunSeconds(2).Readings(R2));
    }

    [TestMethod]
    public void Packets_that_differ_in_any_one_byte_both_count()
    {
        for (int at = 0; at < 40; at++)
        {
            byte[] text = [.. Enumerable.Repeat((byte)'a', 40)];
            _rig.RunSeconds(20).Mesh.Node(R2).SendSerial([.. text]);
            text[at] = (byte)'b';
            _rig.RunSeconds(1.6).Mesh.Node(R2).SendSerial(text);
        }

        Assert.HasCount(80, _rig.RunSeconds(2).Readings(R2));
    }

    [TestMethod]
    public void A_sample_that_waited_out_a_freeze_does_not_make_the_next_one_look_resent()
    {
        _rig.Mesh.Node(R2).Pins.SetMillivolts(0, 700);
        _rig.Mesh.Node(R2).Pins.SetMillivolts(1, 700);
        _rig.Mesh.Node(R2).Pins.SendSample();
        _rig.Freeze(TimeSpan.FromSeconds(20));

        _rig.RunSeconds(1.6).Mesh.Node(R2).Pins.SendSample();

        Assert.HasCount(2, _rig.RunSeconds(2).Readings(R2));
    }

    [TestMethod]
    public void In_a_fading_forest_nearly_every_copy_is_dropped_and_no_sample_is()
    {
        var rig = new GatewayRig(Forest(19, 2), 2) { PollIntervalMs = 250 };
        rig.Mesh.RainDb = 4;
        rig.RunMinutes(60).Mesh.Nodes.ToList().ForEach(node => node.Pins.SampleIntervalMs = 0);
        rig.RunSeconds(10);

        int samples = rig.Mesh.Truth.Samples.DistinctBy(sample => (sample.Node, sample.SampledMs)).Count();
        int copies = rig.Mesh.Truth.Samples.Count - samples;
        Assert.IsGreaterThan(30, copies);
        Assert.IsInRange(samples, samples + (copies / 10), rig.Readings().Count);
    }
}
