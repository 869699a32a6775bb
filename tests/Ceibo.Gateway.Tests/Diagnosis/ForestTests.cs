using Ceibo.Simulation;

namespace Ceibo.Tests.Diagnosis;

[TestClass]
public sealed class ForestTests
{
    /// <summary>The short form of the alarms benchmark.</summary>
    [TestMethod]
    public void The_forest_is_quiet_until_a_link_drops_a_router_dies_or_it_rains()
    {
        var forest = new ForestTrials(3) { LongestPause = TimeSpan.FromMinutes(40) };
        Assert.IsEmpty(forest.Quiet(TimeSpan.FromHours(3)));
        Assert.IsLessThanOrEqualTo(3, forest.Rig.Mesh.Truth.MonitoringAirtimePercent);

        var drop = forest.Drop();
        Assert.IsLessThanOrEqualTo(20, drop.Samples!.Value);
        Assert.IsTrue(drop.Cleared);

        var death = forest.Kill();
        Assert.IsLessThanOrEqualTo(300, death.Seconds!.Value);
        Assert.HasCount(1, death.OfflineAlarms);

        Assert.AreEqual("site_attenuation", string.Join(' ', forest.Rain(TimeSpan.FromHours(1)).Select(alarm => alarm["kind"])));
    }
}
