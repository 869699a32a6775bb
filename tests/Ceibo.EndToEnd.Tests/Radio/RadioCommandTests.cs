using System.Text.Json.Nodes;
using Ceibo.Emulator;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Radio;

[TestClass]
public sealed class RadioCommandTests
{
    [TestMethod]
    public async Task A_factory_radio_on_a_terminal_becomes_a_coordinator_and_the_next_radio_gets_its_key()
    {
        using var folder = new TempFolder();
        var coordinator = new EmulatedMesh(Scenarios.FactoryRadio(RadioFamily.XBee3));
        var router = new EmulatedMesh(Scenarios.FactoryRadio(RadioFamily.S2, firmware: 0x23A7));

        var first = await RunAsync(coordinator, folder, "--profile", "coordinator");
        var second = await RunAsync(router, folder, "--profile", "router", "--name", "Ridge", "--interval", "20");

        var key = (string)JsonNode.Parse(File.ReadAllText(folder.PathOf("ceibo-network.json")))!["link_key"]!;
        Assert.Contains("router, 9600 baud, transparent mode", first.Output);
        Assert.Contains("0013A200417D0000 is set up as a coordinator", first.Output);
        Assert.AreEqual(
            (115200, 2L, 1L),
            (coordinator.Coordinator.Settings.Baud, coordinator.Coordinator.Settings["AP"], coordinator.Coordinator.Settings["CE"]));
        Assert.AreEqual(key, Convert.ToHexString(coordinator.Coordinator.Settings.WrittenBytes("KY")));
        Assert.AreEqual(key, Convert.ToHexString(router.Coordinator.Settings.WrittenBytes("KY")));
        Assert.AreEqual(20_000, router.Coordinator.Settings["IR"]);
        Assert.DoesNotContain(key, first.Output + first.Error + second.Output + second.Error);
    }

    [TestMethod]
    [DataRow(1, "no-such-port")]
    [DataRow(2, "--name needs --profile", "--name", "Ridge")]
    [DataRow(2, "Set up the coordinator first", "--profile", "router")]
    public async Task A_mistake_gets_one_line_and_an_exit_code(int exitCode, string message, params string[] arguments)
    {
        using var folder = new TempFolder();

        var result = await CeiboProcess.RunAsync(
            ["radio", "--port", folder.PathOf("no-such-port"), .. arguments], "", start => start.WorkingDirectory = folder.Path);

        Assert.AreEqual(exitCode, result.ExitCode, result.Error);
        Assert.Contains(message, Assert.ContainsSingle(result.Error.Trim().Split('\n')));
    }

    private static async Task<ProcessResult> RunAsync(EmulatedMesh mesh, TempFolder folder, params string[] arguments)
    {
        using var terminals = await PseudoTerminalPair.StartAsync();
        using var radio = new RadioOnTerminal(mesh, terminals);
        var result = await CeiboProcess.RunAsync(
            ["radio", "--port", terminals.HostPath, .. arguments], "", start => start.WorkingDirectory = folder.Path);
        Assert.AreEqual(0, result.ExitCode, result.Error);
        return result;
    }
}
