using Ceibo.Emulator;
using Ceibo.Propagation;

namespace Ceibo.Simulation;

/// <summary>Small calm sites for trying what the gateway does to radios, and what radios do to it.</summary>
internal static class RadioSites
{
    public static readonly GeoPoint Origin = new(-2.15, -79.97);

    public static RadioFamily Family(string name) =>
        new[] { RadioFamily.S2, RadioFamily.S2C, RadioFamily.XBee3 }.Single(family => family.Name == name);

    public static NodePlan At(int index, NodeRole role, double eastM) =>
        new(Scenarios.GeneratedAddress(index), role == NodeRole.EndDevice ? "Sleeper" : $"Router {index}", role,
            Scenarios.Offset(Origin, eastM, 0));

    /// <summary>A coordinator, "Router 1", and "Sleeper" behind it, which is set up as the sleeping sensor's profile does it.</summary>
    public static GatewayRig WithSleeper(RadioFamily? family = null, RadioFamily? sleeperFamily = null, int intervalS = 300)
    {
        var site = Scenarios.FromPositions([Origin, Scenarios.Offset(Origin, 50, 0)], new LeeModel());
        site.Nodes.Add(At(2, NodeRole.EndDevice, 80) with { Family = sleeperFamily });
        var rig = new GatewayRig(site with { Family = family ?? RadioFamily.S2 }, 1, MeshOptions.Calm()) { PollIntervalMs = 100 };
        var sleeper = rig.Mesh.Node("Sleeper");
        rig.Mesh.Attenuate(rig.Mesh.Coordinator, sleeper, 40);
        rig.Mesh.Coordinator.Settings.Preset("SP", 0xAF0);
        rig.Mesh.Nodes[1].Settings.Preset("SP", 0xAF0);
        sleeper.Pins.FollowSettings();
        int periods = ((intervalS - 2) / 28) + 1;
        (string, long)[] profile = [("IR", 0x800), ("ST", 2000), ("SO", 6), ("SN", periods), ("SP", (intervalS - 2) * 100 / periods)];
        Array.ForEach(profile, setting => sleeper.Settings.Preset(setting.Item1, setting.Item2));
        return rig;
    }

    /// <summary>A list that fills with each remote command sent to a node from now on: "IR" for a read, "IR=7530" for a change.</summary>
    public static List<string> CommandsTo(this GatewayRig rig, EmulatedNode node)
    {
        List<string> commands = [];
        rig.Mesh.Truth.HostFrameReceived += frame =>
        {
            if (frame is [ApiFrame.RemoteAt, ..] && frame.Length >= 15 && ByteWriter.ToNumber(frame.AsSpan(2, 8)) == node.Address64)
            {
                commands.Add($"{(char)frame[13]}{(char)frame[14]}{(frame.Length > 15 ? "=" + Convert.ToHexString(frame[15..]) : "")}");
            }
        };
        return commands;
    }
}
