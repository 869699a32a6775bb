using Ceibo.Simulation;
using Ceibo.Storage;

namespace Ceibo.Tests.Delivery;

[TestClass]
public sealed class StartupFilesTests
{
    [TestMethod]
    public void Only_a_file_that_came_from_elsewhere_during_the_start_is_missed_and_only_until_its_end()
    {
        var flash = new MemoryFileStore();
        flash.Write("boot.a", [1], 1);
        var files = new StartupFiles(flash);
        flash.Write("boot", [2], 1);
        files.Append("boot.b", [3], 1);

        Assert.AreEqual((1, -1, 1), (files.Length("boot.a"), files.Length("boot"), files.Length("boot.b")));
        Assert.IsNull(files.Read("boot"));

        files.EndStartup();
        Assert.AreSequenceEqual(new byte[] { 2 }, files.Read("boot"));
    }

    [TestMethod]
    public void An_empty_listing_is_not_trusted()
    {
        var flash = new MemoryFileStore();
        var files = new StartupFiles(flash);
        flash.Write("config.json", [1], 1);

        Assert.AreEqual(1, files.Length("config.json"));
    }
}
