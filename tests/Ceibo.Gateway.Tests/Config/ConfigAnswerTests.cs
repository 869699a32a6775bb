using System.Text;
using System.Text.Json.Nodes;
using Ceibo.Config;
using Ceibo.Emulator;
using Ceibo.Simulation;
using Ceibo.Tests.Sensors;

namespace Ceibo.Tests.Config;

/// <summary>What <c>request/config</c> tells of a change to the example site.</summary>
[TestClass]
public sealed class ConfigAnswerTests
{
    private const string OnlyIntrusion = """{"rules":[{"name":"intrusion","sensor":"motion","edge":"rising"}]}""";

    private readonly GatewayRig _rig = ExampleSite.Rig();

    [TestMethod]
    [DataRow("""{"rules":[{"name":"fire","sensor":"temperature","above":80}]}""", "The rule fire cannot fire at 80 °C")]
    [DataRow(OnlyIntrusion, "The change removes the rule fire,")]
    [DataRow($$"""{"nodes":{"{{Scenarios.R4}}":{"sensors":[]} } }""", "the rule fire no longer covers Ruteador 4.")]
    [DataRow($$"""{"nodes":{"{{Scenarios.R4}}":{"sensors":[]} } }""", "The rule fire covers 3 of 4 nodes")]
    [DataRow($$"""{"nodes":{"{{Scenarios.R4}}":null} }""", "The change removes Ruteador 4 from")]
    [DataRow(
        """{"rules":[{"name":"fire","sensor":"temperature","above":55,"nodes":["Ruteador 1"]}]}""", "nodes that the config does not list")]
    [DataRow("""{"rules":[],"sensors":[]}""", "The change removes the sensor temperature")]
    [DataRow("""{"broker":{"tls":true,"port":8883,"ca_file":"ca.pem"}}""", "ca.pem is not beside the config")]
    public void A_change_is_answered_with_its_warnings_and_what_it_removes(string change, string warning)
    {
        var data = _rig.Request("config", $$"""{"set":{{change}} }""")["data"]!;

        Assert.Contains(warning, string.Join('\n', data["warnings"]!.AsArray()));
    }

    [TestMethod]
    public void A_dry_run_answers_as_the_change_does_and_changes_nothing()
    {
        var dry = _rig.Request("config", $$"""{"set":{{OnlyIntrusion}},"dry_run":true}""")["data"]!.DeepClone().AsObject();
        _rig.RunSeconds(10);
        Assert.AreEqual(0, _rig.Board.Restarts);
        Assert.IsEmpty(_rig.Files.List().Where(name => name.StartsWith("config.", StringComparison.Ordinal)));

        var real = _rig.Request("config", $$"""{"set":{{OnlyIntrusion}} }""")["data"]!;

        Assert.IsTrue(dry.Remove("dry_run") && JsonNode.DeepEquals(dry, real), $"{dry} {real}");
        Assert.AreEqual("""{"rules":["fire","rapid_heating","fire_weather"],"nodes":[]}""", real["removed"]!.ToJsonString());
    }

    [TestMethod]
    [DataRow("""{"set":{"alarms":{"weak_lqi":100}}}""")]
    [DataRow("""{"set":{}}""")]
    [DataRow("""{"reset":true}""")]
    public void A_harmless_change_has_an_empty_list_of_warnings(string request)
    {
        Assert.IsEmpty(_rig.Request("config", request)["data"]!["warnings"]!.AsArray());
    }

    [TestMethod]
    public void A_rollback_says_why_even_after_a_power_cut()
    {
        _rig.Broker.Accepts = options => options.Username is null;
        _rig.Request("config", """{"set":{"broker":{"username":"nobody"}}}""");
        _rig.RunUntil(() => _rig.Board.Restarts == 2);
        _rig.Reboot();

        string message = (string)_rig.RunUntilAlarm("config_rolled_back")["message"]!;

        Assert.Contains("because it did not reach the broker: the simulated broker cannot be reached. Check it", message);
    }

    [TestMethod]
    public void A_rollback_after_three_crashes_says_that_instead()
    {
        _rig.Request("config", """{"set":{"alarms":{"weak_lqi":100}}}""");
        for (int crash = 0; crash < 3; crash++)
        {
            _rig.RunSeconds(5).Reboot();
        }

        Assert.Contains("crashed or lost power three times", (string)_rig.RunUntilAlarm("config_rolled_back")["message"]!);
    }

    [TestMethod]
    public void A_board_reads_its_installed_file_again_when_a_request_needs_it()
    {
        var files = new MemoryFileStore();
        files.Write(ConfigStore.InstalledName, _rig.InstalledConfig!, _rig.InstalledConfig!.Length);

        var store = ConfigStore.OnFlash(files);

        Assert.AreEqual("prosperina", store.Current.Name);
        Assert.AreEqual(Encoding.UTF8.GetString(_rig.InstalledConfig), Encoding.UTF8.GetString(store.TakeSnapshot().Json));
        Assert.IsTrue(ConfigStore.OnFlash(new MemoryFileStore()).IsMissing);
    }
}
