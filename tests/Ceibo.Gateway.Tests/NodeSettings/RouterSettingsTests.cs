using System.Text;
using Ceibo.Emulator;
using Ceibo.Simulation;
using static Ceibo.Emulator.Scenarios;

namespace Ceibo.Tests.NodeSettings;

[TestClass]
public sealed class RouterSettingsTests
{
    private readonly GatewayRig _rig = GatewayRig.CalmStudy().RunMinutes(2);

    private EmulatedNode Router => _rig.Mesh.Node(R4);

    [TestMethod]
    public void A_read_gives_what_the_radio_holds_as_numbers_and_changes_nothing()
    {
        var commands = _rig.CommandsTo(Router);

        var data = _rig.Request("node-settings", """{"node":"ruteador 4","transaction":"r"}""")["data"]!;

        var settings = data["settings"]!.AsObject();
        Assert.AreEqual((R4, "done", 10), ((string?)data["node"], (string?)data["state"], (int)data["report_interval_s"]!));
        Assert.AreEqual("Ruteador 4", (string?)settings["NI"]);
        Assert.HasCount(23, settings, "All but the two that only an XBee 3 has.");
        Assert.IsTrue(settings.Where(setting => setting.Key != "NI").All(setting => (long)setting.Value! == Router.Settings[setting.Key]));
        Assert.IsFalse(commands.Exists(command => command.Contains('=') || command is "AC" or "WR"));
    }

    [TestMethod]
    public void A_change_is_set_read_back_applied_confirmed_and_saved_last_and_outlasts_the_nodes_power()
    {
        var commands = _rig.CommandsTo(Router);

        var data = Change("""{"IR":30000,"d2":2}""")["data"]!;

        Assert.EndsWith("IR=7530 D2=02 IR D2 AC IR D2 WR", string.Join(' ', commands.Where(command => command != "DB")));
        Assert.AreEqual((30000, 2, 30), ((int)data["settings"]!["IR"]!, (int)data["settings"]!["D2"]!, (int)data["report_interval_s"]!));
        Router.Kill();
        Router.Revive();
        var readings = _rig.RunSeconds(5).Collect($"nodes/{R4}/reading");
        _rig.RunMinutes(5);
        Assert.HasCount(10, readings);
        Assert.IsNotNull(readings[0]["values"]!["AD2_mv"]);
    }

    [TestMethod]
    public void A_new_name_is_published_at_once()
    {
        var rig = GatewayRig.CalmStudy().Configure("""{"nodes":[],"links":[]}""").RunMinutes(1);

        rig.Request("node-settings", $$$"""{"node":"{{{R2}}}","set":{"NI":"Say \"hi\" ~}"}}""");

        Assert.AreEqual("Say \"hi\" ~}", (string?)rig.RunSeconds(2).Info(R2)!["name"]);
        Assert.AreEqual("Say \"hi\" ~}", Encoding.ASCII.GetString(rig.Mesh.Node(R2).Settings.WrittenBytes("NI")));
    }

    [TestMethod]
    public void Each_setting_that_could_cut_a_node_off_is_refused_by_name_and_nothing_is_sent()
    {
        var commands = _rig.CommandsTo(Router);

        foreach (string name in "ID ZS EE EO KY NK SC SM CE DH DL JV NW NJ DO C8 NR CB RE".Split(' '))
        {
            Assert.StartsWith($"{name} is refused", (string?)Change($$"""{"IR":1000,"{{name.ToLowerInvariant()}}":1}""")["error"]);
            _rig.RunSeconds(0.5);
        }

        Assert.IsFalse(commands.Exists(command => command.StartsWith("IR", StringComparison.Ordinal)));
    }

    [TestMethod]
    [DataRow("""{"IR":49}""", "set.IR is in milliseconds")]
    [DataRow("""{"IR":65536}""", "set.IR must be a whole number from 0 to 65535")]
    [DataRow("""{"IR":"7530"}""", "without quotes")]
    [DataRow("""{"IR":null}""", "set.IR must be given once")]
    [DataRow("""{"IR":100,"ir":200}""", "set.ir must be given once")]
    [DataRow("""{"NI":"Árbol"}""", "set.NI must be ASCII")]
    [DataRow("""{"NI":"twenty-one characters"}""", "1 to 20 characters")]
    [DataRow("""{"interval":30}""", "These can: PL PM NI IR")]
    [DataRow("{}", "set is empty")]
    [DataRow("[1]", "set must be an object")]
    [DataRow("""{"AV":1}""", "has no setting AV. Nothing was changed.")]
    [DataRow("""{"SP":32}""", "A lower SP is refused")]
    public void A_bad_change_is_refused_with_its_cause(string set, string cause)
    {
        Assert.Contains(cause, (string?)Change(set)["error"] ?? "no error");
        Assert.AreEqual((10_000, 0), (Router.Settings["IR"], Router.Settings.Writes));
    }

    [TestMethod]
    [DataRow($$"""{"node":"{{C}}"}""", "coordinator")]
    [DataRow("""{"node":"Nobody"}""", "Unknown node")]
    [DataRow("{}", "node is missing")]
    [DataRow($$"""{"node":"{{R4}}","cancel":true}""", "Nothing is pending")]
    public void A_request_for_no_remote_node_is_refused(string request, string cause) =>
        Assert.Contains(cause, (string?)_rig.Request("node-settings", request)["error"] ?? "no error");

    [TestMethod]
    public void When_the_radio_refuses_one_value_the_others_are_put_back()
    {
        var error = (string?)Change("""{"IR":30000,"D4":2}""")["error"];

        Router.Settings.Apply();
        Assert.Contains("refuses D4=2", error ?? "no error");
        Assert.AreEqual((10_000, 3, 0), (Router.Settings["IR"], Router.Settings["D4"], Router.Settings.Writes));
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void A_dead_router_gives_an_error_within_thirty_seconds_while_other_requests_go_on(bool radioReportsFailures)
    {
        _rig.Mesh.Options.UnreachableIsReported = radioReportsFailures;
        Router.Kill();
        long askedMs = _rig.NowMs;
        Send("""{"IR":30000}""");

        Assert.IsLessThan(askedMs + 1000, _rig.Request("discover").TimeMs);
        var response = _rig.RunUntilPublished("response/node-settings", limitSeconds: 29);

        Assert.AreEqual("Ruteador 4: It does not answer. Nothing was changed.", (string?)response["error"]);
        Router.Revive();
        Assert.AreEqual(10_000, _rig.RunMinutes(3).Mesh.Node(R4).Settings["IR"]);
    }

    [TestMethod]
    public void A_power_too_low_to_be_heard_is_put_back_and_never_saved()
    {
        var rig = new GatewayRig(FromPositions([RadioSites.Origin, Offset(RadioSites.Origin, 100, 0)], new()), 1, MeshOptions.Calm());
        var router = rig.RunMinutes(2).Mesh.Nodes[1];

        rig.Send("request/node-settings", """{"node":"Router 1","set":{"PL":0}}""");

        var response = rig.RunUntilPublished("response/node-settings", response => response["error"] is not null);
        Assert.Contains("when its power was lowered", (string)response["error"]!);
        Assert.AreEqual((4, 0), (router.Settings["PL"], router.Settings.Writes));
        rig.RunUntilPublished($"nodes/{router.Address}/reading", limitSeconds: 130);
    }

    [TestMethod]
    [DataRow("gateway", 3)]
    [DataRow("coordinator", 3)]
    [DataRow("node", 1)]
    [DataRow("node", 60)]
    public void Whoever_loses_power_at_any_command_of_a_change_the_node_ends_with_all_of_it_saved(string victim, int offS)
    {
        for (int cutAt = 1; cutAt <= 8; cutAt++)
        {
            var rig = GatewayRig.CalmStudy().RunSeconds(20);
            var router = rig.Mesh.Node(R4);
            var commands = rig.CommandsTo(router);
            rig.PollIntervalMs = 2;
            rig.Send("request/node-settings", $$$"""{"node":"{{{R4}}}","transaction":1,"set":{"IR":30000,"D2":2}}""");
            rig.RunUntil(() => commands.SkipWhile(command => !command.Contains('=')).Count(command => command != "DB") == cutAt);

            Action cut = victim switch { "gateway" => rig.PowerOff, "coordinator" => rig.Mesh.Unplug, _ => router.Kill };
            Action mend = victim switch { "gateway" => rig.PowerOn, "coordinator" => rig.Mesh.PlugIn, _ => router.Revive };
            cut();
            rig.PollIntervalMs = 100;
            rig.RunSeconds(offS);
            mend();

            var done = rig.RunUntilPublished("response/node-settings", response => (string?)response["data"]?["state"] != "pending");
            Assert.AreEqual(("done", 1), ((string?)done["data"]?["state"], (int)done["transaction"]!), $"cut at {cutAt}: {done.Text}");
            Assert.AreEqual("753002", Convert.ToHexString([.. router.Settings.WrittenBytes("IR"), .. router.Settings.WrittenBytes("D2")]));
            Assert.IsNull(rig.RunSeconds(3).Info(R4)!["pending_settings"]);
        }
    }

    [TestMethod]
    public void A_request_that_is_sent_again_is_carried_out_once()
    {
        string request = $$$"""{"node":"{{{R4}}}","transaction":"t","set":{"IR":30000}}""";
        _rig.Send("request/node-settings", request);
        _rig.RunSeconds(0.2).Request("node-settings", request);

        Assert.AreEqual("ok", (string?)_rig.RunSeconds(10).Request("node-settings", request)["status"]);
        Assert.AreEqual(1, _rig.RunSeconds(10).Mesh.Node(R4).Settings.Writes);
    }

    [TestMethod]
    public void A_burst_of_changes_for_a_fading_forest_is_answered_in_time_and_carried_out_whole()
    {
        var rig = new GatewayRig(Forest(17, 4), 4) { PollIntervalMs = 100 }.RunMinutes(3);
        var routers = rig.Mesh.Nodes.Skip(1).ToList();

        routers.ForEach(node => rig.Send("request/node-settings", $$$"""{"node":"{{{node.Address}}}","set":{"IR":45000}}"""));

        var responses = rig.RunSeconds(30).Published("response/node-settings");
        Assert.AreEqual("", string.Join(' ', responses.Select(response => response["error"]).OfType<object>()));
        Assert.HasCount(16, responses.DistinctBy(response => (string?)response["data"]!["node"]));
        rig.RunMinutes(3);
        Assert.IsTrue(routers.TrueForAll(node => ByteWriter.ToNumber(node.Settings.WrittenBytes("IR")) == 45_000));
        Assert.IsEmpty(rig.Alarms("node_offline"));
    }

    private void Send(string set) => _rig.Send("request/node-settings", $$"""{"node":"{{R4}}","set":{{set}}}""");

    private Publication Change(string set)
    {
        Send(set);
        return _rig.RunUntilPublished("response/node-settings", limitSeconds: 30);
    }
}
