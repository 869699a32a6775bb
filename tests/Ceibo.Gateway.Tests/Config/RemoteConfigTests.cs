using System.Text;
using System.Text.Json.Nodes;
using Ceibo.Config;
using Ceibo.Emulator;
using Ceibo.Simulation;

namespace Ceibo.Tests.Config;

[TestClass]
public sealed class RemoteConfigTests
{
    private const string Password = "s3cr3t-ñandú";

    // A new name alone would need no trial.
    private const string Rename = $$"""{"set":{"nodes":{"{{Scenarios.R1}}":{"name":"Cañada","report_interval_s":60} } } }""";
    private const string WrongPort = $$"""{"set":{"broker":{"port":1884,"password":"{{Password}}"} } }""";

    private readonly GatewayRig _rig = GatewayRig.CalmStudy().Configure($$"""{"broker":{"username":"hill","password":"{{Password}}"} }""");

    public RemoteConfigTests()
    {
        _rig.PollIntervalMs = 100;
        _rig.Broker.Accepts = options => options is { Port: 1883, Password: Password };
    }

    [TestCleanup]
    public void No_test_has_published_or_logged_the_password()
    {
        Assert.DoesNotContain("s3cr3t", string.Join('\n', _rig.Broker.Publications) + _rig.Log);
    }

    [TestMethod]
    public void Reading_gives_the_installed_file_with_its_password_withheld()
    {
        var expected = JsonNode.Parse(_rig.InstalledConfig)!;
        expected["broker"]!["password"] = "(withheld)";

        var read = Read();

        Assert.AreEqual(("installed", false, false), Status(read));
        Assert.IsTrue(JsonNode.DeepEquals(expected, read["config"]), read.ToJsonString());
    }

    [TestMethod]
    public void A_change_is_tried_then_kept_and_outlives_any_number_of_power_cuts()
    {
        Change(Rename);
        Assert.AreEqual(("remote", true, false), Status(Read()));
        Assert.AreEqual("config_changed", (string?)_rig.NextHealth()["restart_reason"]);

        _rig.RunSeconds(35);
        for (int cut = 0; cut < 5; cut++)
        {
            _rig.Reboot();
            _rig.RunSeconds(1);
        }

        Assert.AreEqual(("remote", false, false), Status(Read()));
        Assert.AreEqual("Cañada", NameOf(Scenarios.R1));
        Assert.AreEqual("Ruteador 2", NameOf(Scenarios.R2));
        Assert.AreEqual(1, _rig.Board.Restarts);
    }

    [TestMethod]
    public void A_change_that_cuts_off_the_broker_is_undone_in_five_minutes_and_loses_no_reading()
    {
        Change(Rename);
        Change(WrongPort);
        long cutOffMs = _rig.NowMs;

        var alarm = _rig.RunUntilAlarm("config_rolled_back");
        _rig.RunSeconds(30);

        Assert.IsInRange(300_000, 305_000, alarm.TimeMs - cutOffMs);
        Assert.AreEqual(("remote", false, true), Status(Read()));
        Assert.AreEqual("Cañada", NameOf(Scenarios.R1));
        Assert.AreEqual("config_rolled_back", (string?)_rig.NextHealth()["restart_reason"]);
        var sampled = _rig.Mesh.Truth.Samples.Count(sample => sample.UartMs > cutOffMs + 2000 && sample.UartMs < cutOffMs + 298_000);
        var from = VirtualClock.Epoch.AddMilliseconds(cutOffMs);
        Assert.IsGreaterThan(100, sampled);
        Assert.IsGreaterThanOrEqualTo(
            sampled,
            _rig.Readings()
                .Count(reading => (DateTimeOffset)reading["time"]! >= from && (DateTimeOffset)reading["time"]! <= from.AddMinutes(5)));
    }

    [TestMethod]
    public void The_rollback_alarm_is_announced_once_and_the_next_change_clears_it()
    {
        Change(WrongPort);
        _rig.RunUntilAlarm("config_rolled_back");
        _rig.RunSeconds(15).Reboot();
        Assert.AreEqual(("installed", false, true), Status(Read()));

        Change(Rename);
        _rig.RunSeconds(5);

        Assert.HasCount(1, _rig.Alarms("config_rolled_back").DistinctBy(alarm => ((int)alarm["boot"]!, (int)alarm["seq"]!)));
        Assert.IsNotEmpty(_rig.Alarms("config_rolled_back", "cleared"));
    }

    [TestMethod]
    [DataRow(2, "remote", false)]
    [DataRow(3, "installed", true)]
    public void A_change_gets_three_starts_to_prove_itself(int crashes, string source, bool rolledBack)
    {
        Change(Rename);
        for (int crash = 0; crash < crashes; crash++)
        {
            _rig.RunSeconds(5).Reboot();
        }

        _rig.RunSeconds(40);

        Assert.AreEqual((source, false, rolledBack), Status(Read()));
    }

    [TestMethod]
    public void A_broker_that_keeps_hanging_up_does_not_prove_a_change()
    {
        Change(Rename);
        while (_rig.Board.Restarts == 1 && _rig.NowMs < 600_000)
        {
            _rig.RunSeconds(20).Broker.DropConnections();
        }

        Assert.AreEqual(("installed", false, true), Status(Read()));
    }

    [TestMethod]
    [DataRow("""{"set":{"radio":{"buad":9600}}}""", "\"baud\"")]
    [DataRow("""{"set":{"coordinator":{"lat":91}}}""", "coordinator.lat must be a number from -90 to 90")]
    [DataRow("""{"set":{"broker":null}}""", "broker.host is missing")]
    [DataRow("""{"set":{"broker":"s3cr3t"}}""", "broker must be an object")]
    [DataRow("""{"set":{"broker":{"password":s3cr3t}}}""", "Line 1, column 30")]
    [DataRow("""{"set":{"broker":{"host":"mqtt://hill:s3cr3t@localhost"}}}""", "broker.host must be only a host name")]
    [DataRow("""{"set":{"broker":{"host":"localhost"}}}""", "broker.password must be given again")]
    [DataRow("""{"set":{"gateway":"other"}}""", "gateway cannot be changed remotely")]
    [DataRow("""{"set":{"nodes":{"Ruteador 1":null}}}""", "is not an address")]
    [DataRow("""{"set":{"links":{"0013A20040E43745":{"distance_m":5}}}}""", "Unknown key \"address\" in links[4]")]
    [DataRow("""{"set":[]}""", "Give one of set and replace")]
    [DataRow("""{"set":{},"reset":true}""", "Give one of set and replace")]
    [DataRow("""{"replace":{}}""", "gateway is missing")]
    public void A_bad_change_is_refused_with_its_cause_and_changes_nothing(string request, string cause)
    {
        var response = _rig.Request("config", request);
        _rig.RunSeconds(5);

        Assert.Contains(cause, (string?)response["error"] ?? response.Text);
        Assert.AreEqual(0, _rig.Board.Restarts);
        Assert.IsEmpty(_rig.Files.List().Where(name => name.StartsWith("config.", StringComparison.Ordinal)));
    }

    [TestMethod]
    public void A_config_that_was_read_can_be_edited_and_sent_back_whole()
    {
        var config = Read()["config"]!.DeepClone();
        config["nodes"]![0]!["name"] = "Cañada";
        config["nodes"]![0]!["report_interval_s"] = 60;

        Change(new JsonObject { ["replace"] = config }.ToJsonString());

        Assert.AreEqual("Cañada", NameOf(Scenarios.R1));
        Assert.AreEqual(Password, _rig.Broker.LastOptions!.Password);
    }

    [TestMethod]
    public void A_change_that_changes_nothing_or_comes_again_restarts_nothing()
    {
        Change(Rename);
        _rig.RunSeconds(5);

        Assert.IsFalse((bool)_rig.Request("config", Rename)["data"]!["restarting"]!);
        _rig.RunSeconds(5);
        Assert.AreEqual(1, _rig.Board.Restarts);
    }

    [TestMethod]
    public void A_config_of_over_48_KB_is_refused_and_a_300_node_one_is_taken()
    {
        var forest = Scenarios.Forest(300, seed: 1).Config();
        forest["gateway"] = "prosperina";
        forest["broker"] = Read()["config"]!["broker"]!.DeepClone();
        Assert.Contains("the limit is 49152", (string)_rig.Request("config", $$"""{"replace":{{forest.ToJsonString()}}}""")["error"]!);

        foreach (var node in forest["nodes"]!.AsArray())
        {
            node!.AsObject().Remove("sensors");
        }

        Change($$"""{"replace":{{forest.ToJsonString()}}}""");

        Assert.HasCount(299, Read()["config"]!["nodes"]!.AsArray());
    }

    [TestMethod]
    public void A_reset_returns_to_the_installed_file()
    {
        Change(Rename);
        Change("""{"reset":true}""");
        _rig.RunSeconds(35).Reboot();

        Assert.AreEqual(("installed", false, false), Status(Read()));
        Assert.AreEqual("Ruteador 1", NameOf(Scenarios.R1));
    }

    [TestMethod]
    public void Installing_another_file_ends_the_remote_changes()
    {
        Change(Rename);
        _rig.RunSeconds(35).Configure("""{"coordinator":{"name":"Torre"}}""").Reboot();

        Assert.AreEqual(("installed", false, false), Status(Read()));
        Assert.AreEqual(("Torre", "Ruteador 1"), (NameOf(Scenarios.C), NameOf(Scenarios.R1)));
    }

    [TestMethod]
    public void A_slot_that_is_cut_short_or_damaged_at_any_byte_leaves_the_last_kept_config()
    {
        _rig.InstalledConfig = Encoding.UTF8.GetBytes(
            $$"""{"gateway":"prosperina","broker":{"host":"127.0.0.1","tls":false,"username":"u","password":"{{Password}}"} }""");
        Change("""{"set":{"radio":{"baud":9600}}}""");
        _rig.Request("config", """{"set":{"radio":{"baud":19200}}}""");
        byte[] slot = _rig.Files.Read("config.b")!;
        int sealedLength = Array.LastIndexOf(slot, (byte)'}', slot.Length - 5) + 5;

        for (int at = 0; at < sealedLength; at++)
        {
            byte[] damaged = slot[..sealedLength];
            damaged[at] ^= 0x40;
            Assert.AreEqual((9600, 9600), (BaudWith(slot[..at]), BaudWith(damaged)), $"Byte {at}");
        }

        Assert.AreEqual(19200, BaudWith(slot[..sealedLength]));

        int BaudWith(byte[] file)
        {
            _rig.Files.Write("config.b", file, file.Length);
            return new ConfigStore(_rig.Files, _rig.InstalledConfig).Current.Radio.Baud;
        }
    }

    private static (string?, bool, bool) Status(JsonNode read) =>
        ((string?)read["source"], (bool)read["on_trial"]!, (bool)read["rolled_back"]!);

    private JsonNode Read() => _rig.Request("config")["data"]!;

    private string? NameOf(string address) => (string?)_rig.RunSeconds(5).Info(address)!["name"];

    private void Change(string request)
    {
        int restarts = _rig.Board.Restarts;
        var response = _rig.Request("config", request);
        Assert.IsTrue((bool?)response["data"]?["restarting"], response.Text);
        _rig.RunUntil(() => _rig.Board.Restarts > restarts);
    }
}
