using Ceibo.Common;
using Ceibo.Config;
using Ceibo.Ports;
using Ceibo.Simulation;

namespace Ceibo.Tests.Config;

[TestClass]
public sealed class ConfigSlotTests
{
    [TestMethod]
    public void The_slots_of_version_1_still_open()
    {
        // A kept change in config.a, and in config.b a later one that failed its trial.
        var store = new ConfigStore(Version1Slots(), Fixture("installed.json"));

        Assert.AreEqual((true, false, true), (store.IsRemote, store.IsOnTrial, store.RolledBack));
        Assert.AreEqual(("Cañada", 1883), (store.Current.Coordinator.Name, store.Current.Broker.Port));
    }

    [TestMethod]
    public void The_rollback_note_of_version_1_still_opens_and_may_be_absent()
    {
        var files = Version1Slots();
        Assert.AreEqual("it did not reach the broker", new ConfigStore(files, Fixture("installed.json")).RollbackReason);

        byte[] note = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Fixtures", "1.1.0", "config", "rollback.a"));
        files.Write("rollback.a", note, note.Length);
        Assert.EndsWith(": not authorised", new ConfigStore(files, Fixture("installed.json")).RollbackReason);
    }

    [TestMethod]
    public void A_kept_change_outlives_the_loss_of_the_installed_file()
    {
        Assert.AreEqual("Cañada", new ConfigStore(Version1Slots(), null).Current.Coordinator.Name);
    }

    [TestMethod]
    public void A_full_flash_refuses_the_change_and_the_gateway_runs_on()
    {
        var rig = GatewayRig.CalmStudy();
        rig.Ports.Files = new NoRoomForSlots(rig.Files);

        var response = rig.Request("config", """{"set":{"coordinator":{"name":"Torre"}}}""");
        rig.RunSeconds(5).Reboot();

        Assert.Contains("Flash is full or failing", (string)response["error"]!);
        Assert.AreEqual(0, rig.Board.Restarts);
        Assert.AreEqual("installed", (string?)rig.Request("config")["data"]!["source"]);
    }

    private static byte[] Fixture(string name) =>
        File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Fixtures", "1.0.0", "config", name));

    private static MemoryFileStore Version1Slots()
    {
        var files = new MemoryFileStore();
        foreach (string name in new[] { "config.a", "config.b" })
        {
            byte[] slot = Fixture(name);
            files.Write(name, slot, slot.Length);
        }

        return files;
    }

    /// <summary>Reports a failure for each slot, after writing all of it.</summary>
    private sealed class NoRoomForSlots(IFileStore files) : IFileStore
    {
        public string[] List() => files.List();

        public int Length(string name) => files.Length(name);

        public byte[]? Read(string name) => files.Read(name);

        public bool Write(string name, byte[] data, int count) =>
            files.Write(name, data, count) && !name.StartsWith("config.", StringComparison.Ordinal);

        public bool Append(string name, byte[] data, int count) => files.Append(name, data, count);

        public bool Delete(string name) => files.Delete(name);
    }
}
