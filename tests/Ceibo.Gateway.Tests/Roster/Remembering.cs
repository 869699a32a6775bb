using Ceibo.Simulation;
using Ceibo.Simulation.Faults;

namespace Ceibo.Tests.Roster;

/// <summary>What a gateway has to go by after a restart.</summary>
public enum Memory
{
    /// <summary>Its flash, behind an ACL that does not let it read its topics.</summary>
    FlashAlone,

    /// <summary>The broker, as after a wipe or an update from a release that kept no roster.</summary>
    BrokerAlone,
    Both,
}

internal static class Remembering
{
    public static GatewayRig Restart(this GatewayRig rig, Memory memory)
    {
        rig.PowerOff();
        rig.Broker.AllowsReadBack = memory != Memory.FlashAlone;
        foreach (string name in memory == Memory.BrokerAlone ? rig.Files.List() : [])
        {
            rig.Files.Delete(name);
        }

        rig.PowerOn();
        return rig;
    }

    public static void AssertNothingStale(this GatewayRig rig, int withinMinutes = 10) =>
        Assert.AreEqual("", string.Join('\n', StaleTopics.AfterSettling(rig, TimeSpan.FromMinutes(withinMinutes))));

    public static void AssertUnmentioned(this GatewayRig rig, string address) =>
        Assert.AreEqual("", string.Join('\n', StaleTopics.Mentioning(rig, address)));
}
