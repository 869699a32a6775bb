using Ceibo.Board;
using Ceibo.Config;
using Ceibo.Simulation;
using Ceibo.Simulation.Faults;

namespace Ceibo.Tests.Config;

[TestClass]
public class InstalledConfigTests
{
    private readonly FaultyFlash flash = new(new MemoryFileStore(), new Random(1));

    public InstalledConfigTests()
    {
        byte[] config = """{ "gateway": "hill", "broker": { "host": "h" } }"""u8.ToArray();
        flash.Write(ConfigStore.InstalledName, config, config.Length);
        flash.ReadFailureChance = 1;
    }

    [TestMethod]
    public void One_failed_read_does_not_leave_a_board_on_the_defaults()
    {
        flash.Failed += flash.Heal;

        var installed = new InstalledConfig(flash);

        Assert.AreEqual("hill", installed.Store.Current.Name);
        Assert.IsFalse(installed.HasAppeared(0));
    }

    [TestMethod]
    public void A_config_that_stays_unreadable_through_the_start_is_noticed_once_the_flash_recovers()
    {
        var installed = new InstalledConfig(flash);
        Assert.IsTrue(installed.Store.IsMissing);
        Assert.IsFalse(installed.HasAppeared(0));

        flash.Heal();

        Assert.IsFalse(installed.HasAppeared(InstalledConfig.LookIntervalMs - 1));
        Assert.IsTrue(installed.HasAppeared(InstalledConfig.LookIntervalMs));
    }
}
