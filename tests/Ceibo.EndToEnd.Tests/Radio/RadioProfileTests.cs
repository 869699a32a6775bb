using System.Text;
using System.Text.Json.Nodes;
using Ceibo.Common;
using Ceibo.Emulator;
using Ceibo.Planning.Output;
using Ceibo.RadioSetup;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Radio;

[TestClass]
public sealed class RadioProfileTests : IDisposable
{
    // It holds every byte that API mode 2 escapes, and starts with a zero byte.
    private const string Key = "007E7D1113AABBCCDDEEFF0102030405";

    private static readonly ProfileRequest Coordinator = new(Profile.Coordinator);
    private static readonly ProfileRequest Router = new(Profile.Router);

    private readonly TempFolder folder = new();

    private string NewNetwork => folder.PathOf("new.json");

    private string KnownNetwork => folder.Write("known.json", $$"""{"version":1,"pan_id":"0000000000C0FFEE","link_key":"{{Key}}"}""");

    public void Dispose() => folder.Dispose();

    [TestMethod]
    [DataRow("S2", 0x21A7)]
    [DataRow("S2C", null)]
    [DataRow("XBee 3", null)]
    public void A_coordinator_gets_a_generated_key_that_is_saved_privately_and_never_printed(string family, int? firmware)
    {
        var bench = new VirtualBench(family, firmware).SetUp(Coordinator, NewNetwork);
        bench.PowerCycle();

        var saved = JsonNode.Parse(File.ReadAllText(NewNetwork))!;
        Assert.AreEqual((string?)saved["link_key"], Convert.ToHexString(bench.Settings.Bytes("KY")));
        Assert.AreEqual((string?)saved["pan_id"], Convert.ToHexString(bench.Settings.Bytes("ID")));
        Assert.AreEqual("EE=1 EO=2 NJ=0 BD=7 AP=2", Values(bench, "EE", "EO", "NJ", "BD", "AP"));
        Assert.AreEqual(0, bench.Mesh.Coordinator.Address16);
        Assert.DoesNotContain(((string)saved["link_key"]!)[8..24], bench.Printed.ToString());
        Assert.AreNotEqual((string?)saved["link_key"], NetworkFile.For(Profile.Coordinator, folder.PathOf("other.json")).LinkKey);
        if (!OperatingSystem.IsWindows())
        {
            Assert.AreEqual(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(NewNetwork));
        }
    }

    [TestMethod]
    public void A_plan_s_network_file_gets_its_key_from_the_coordinator_and_puts_every_radio_on_its_channel()
    {
        new PlannedNetwork("0000000000C0FFEE", Channel: 20, IsInUse: false).WriteTo(folder.Path);
        var path = folder.PathOf(PlannedNetwork.FileName);
        Assert.Contains("no key yet", Assert.ThrowsExactly<InputException>(() => NetworkFile.For(Profile.Router, path)).Message);

        var (coordinator, router) = (new VirtualBench("S2C").SetUp(Coordinator, path), new VirtualBench("S2C").SetUp(Router, path));
        coordinator.PowerCycle();

        Assert.AreEqual("SC=200 ID=C0FFEE", Values(coordinator, "SC", "ID"));
        Assert.AreEqual("SC=200 ID=C0FFEE", Values(router, "SC", "ID"));
        Assert.MatchesRegex(@"CH\W+14\b", coordinator.Show());
        CollectionAssert.AreEqual(coordinator.Settings.Bytes("KY"), router.Settings.Bytes("KY"));
        Assert.AreEqual(
            (20, false), (NetworkFile.For(Profile.Coordinator, path).Channel, NetworkFile.For(Profile.Coordinator, path).IsNew));
        if (!OperatingSystem.IsWindows())
        {
            Assert.AreEqual(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(path));
        }
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    [DataRow(2)]
    public void A_router_samples_the_chosen_pins_and_keeps_its_serial_mode(int apiMode)
    {
        var bench = new VirtualBench("S2C");
        bench.Settings.Preset("AP", apiMode);

        bench.SetUp(new ProfileRequest(Profile.Router, "Ridge ~1}", "ad1, AD3 dio2,DIO11", 30), KnownNetwork).PowerCycle();

        Assert.AreEqual(
            "D0=1 D1=2 D2=3 D3=2 D4=0 P1=3 IC=804 PR=1FF5 IR=7530 NJ=0 BD=3",
            Values(bench, "D0", "D1", "D2", "D3", "D4", "P1", "IC", "PR", "IR", "NJ", "BD"));
        Assert.AreEqual(apiMode, bench.Settings["AP"]);
        Assert.AreEqual("Ridge ~1}", Encoding.ASCII.GetString(bench.Settings.Bytes("NI")));
        Assert.AreEqual(Key, Convert.ToHexString(bench.Settings.Bytes("KY")));
        Assert.AreEqual(1, bench.Settings.Writes);
    }

    [TestMethod]
    [DataRow(5)]
    [DataRow(30)]
    [DataRow(31)]
    [DataRow(300)]
    [DataRow(3600)]
    public void A_sleeping_sensor_wakes_at_its_interval_and_no_parent_forgets_it_meanwhile(int intervalS)
    {
        var parent = new VirtualBench("S2").SetUp(Router, KnownNetwork).Settings;
        var sensor = new VirtualBench("XBee 3").SetUp(new ProfileRequest(Profile.SleepingSensor, intervalS: intervalS), KnownNetwork);
        sensor.PowerCycle();

        Assert.AreEqual(intervalS * 1000, sensor.Mesh.Coordinator.SleepMs, delta: intervalS);
        Assert.IsGreaterThan(sensor.Settings["ST"], sensor.Settings["IR"]);
        Assert.IsGreaterThanOrEqualTo(3 * intervalS, 3 * parent["SP"] * parent["SN"] / 100);
        Assert.IsGreaterThanOrEqualTo(3 * intervalS, 60 << (int)sensor.Settings["ET"]);
    }

    [TestMethod]
    public void A_radio_can_change_from_any_job_to_any_other()
    {
        foreach (var (first, second) in Profile.All.SelectMany(first => Profile.All.Select(second => (first, second))))
        {
            var bench = new VirtualBench("XBee 3")
                .SetUp(new ProfileRequest(first), KnownNetwork)
                .SetUp(new ProfileRequest(second), KnownNetwork, force: true);
            bench.PowerCycle();

            Assert.AreEqual(
                second == Profile.Coordinator ? "CE=1 SM=0" : second == Profile.Router ? "CE=0 SM=0" : "CE=0 SM=4",
                Values(bench, "CE", "SM"));
        }
    }

    [TestMethod]
    public void A_dry_run_shows_the_changes_and_touches_neither_radio_nor_file()
    {
        var bench = new VirtualBench("S2C").SetUp(Coordinator, NewNetwork, dryRun: true);
        bench.Mesh.AdvanceTo(bench.Mesh.NowMs + 60_000);

        Assert.MatchesRegex(@"NJ +FF +0 +Joining closed", bench.Printed.ToString());
        Assert.AreEqual("CE=0 EE=0 NJ=FF", Values(bench, "CE", "EE", "NJ"));
        Assert.AreEqual(0, bench.Settings.Writes);
        Assert.IsFalse(File.Exists(NewNetwork));
    }

    [TestMethod]
    [DataRow("S2", 0x22A7, "coordinator", "\"ZigBee Coordinator API\" (21xx)")]
    [DataRow("S2", 0x20A7, "coordinator", "\"ZigBee Coordinator API\" (21xx)")]
    [DataRow("S2", 0x21A7, "router", "\"ZigBee Router AT\" (22xx)")]
    [DataRow("S2", 0x22A7, "sleeping-sensor", "\"ZigBee End Device API\" (29xx)")]
    [DataRow("XBee 3", 0x200A, "router", "which is not Zigbee")]
    public void The_wrong_firmware_is_refused_with_the_name_of_the_right_one(string family, int firmware, string profile, string advice)
    {
        var bench = new VirtualBench(family, firmware);
        var request = new ProfileRequest(Profile.All.Single(known => known.Name == profile));

        var error = Assert.ThrowsExactly<FailureException>(() =>
            bench.SetUp(request, profile == "coordinator" ? NewNetwork : KnownNetwork));

        Assert.Contains(advice, error.Message);
        Assert.AreEqual(0, bench.Settings.Writes);
        Assert.IsFalse(File.Exists(NewNetwork));
    }

    [TestMethod]
    public void A_coordinator_is_not_taken_from_its_network_unless_forced()
    {
        var bench = new VirtualBench("S2C").SetUp(Coordinator, KnownNetwork).SetUp(Coordinator, KnownNetwork);

        Assert.Contains("--force", Assert.ThrowsExactly<FailureException>(() => bench.SetUp(Coordinator, NewNetwork)).Message);
        Assert.Contains("--force", Assert.ThrowsExactly<FailureException>(() => bench.SetUp(Router, KnownNetwork)).Message);
        Assert.AreEqual("CE=1 ID=C0FFEE", Values(bench, "CE", "ID"));
        Assert.IsFalse(File.Exists(NewNetwork));
        Assert.AreNotEqual(0xC0FFEE, bench.SetUp(Coordinator, NewNetwork, force: true).Settings["ID"]);
    }

    [TestMethod]
    public void Setting_up_a_running_coordinator_again_never_touches_its_key()
    {
        var bench = new VirtualBench("S2C").SetUp(Coordinator, KnownNetwork);
        bench.Settings.Preset("KY", 0x1234);

        bench.SetUp(Coordinator, KnownNetwork);

        Assert.EndsWith("00001234", Convert.ToHexString(bench.Settings.WrittenBytes("KY")));
        Assert.Contains("keeps the key", bench.Printed.ToString());
    }

    [TestMethod]
    [DataRow("ZS", 2)]
    [DataRow("EO", 0)]
    public void A_network_with_the_right_id_but_other_settings_is_not_ended_unless_forced(string command, int value)
    {
        var bench = new VirtualBench("S2C").SetUp(Coordinator, KnownNetwork);
        bench.Settings.Preset(command, value);

        Assert.Contains("--force", Assert.ThrowsExactly<FailureException>(() => bench.SetUp(Coordinator, KnownNetwork)).Message);
        Assert.AreEqual(value, bench.Settings[command]);
    }

    [TestMethod]
    [DataRow(0, "V+", "V+=FFFF")]
    [DataRow(2, "KY", "KY=(secret)")]
    public void A_refused_setting_is_named_and_leaves_no_half_of_the_profile_behind(int apiMode, string command, string named)
    {
        var bench = new VirtualBench("S2C");
        bench.Settings.Preset("AP", apiMode);
        bench.Settings.Refused.Add(command);

        var error = Assert.ThrowsExactly<FailureException>(() => bench.SetUp(Router, KnownNetwork));
        bench.Mesh.AdvanceTo(bench.Mesh.NowMs + 60_000);
        bench.Settings.Apply();

        Assert.StartsWith($"The radio refuses {named}.", error.Message);
        Assert.AreEqual("EE=0 ID=0", Values(bench, "EE", "ID"));
    }

    [TestMethod]
    public void A_value_that_does_not_read_back_is_not_saved()
    {
        var bench = new VirtualBench("S2C");
        bench.Settings.Preset("AP", 2);
        bench.Mesh.Truth.HostFrameReceived += frame =>
        {
            if (frame is [_, _, (byte)'I', (byte)'R', _, ..])
            {
                bench.Settings.TrySet("EE", [0]);
            }
        };

        Assert.StartsWith(
            "EE reads back as 0, not 1.", Assert.ThrowsExactly<FailureException>(() => bench.SetUp(Router, KnownNetwork)).Message);
        Assert.AreEqual(0, bench.Settings.Writes);
    }

    [TestMethod]
    public void A_key_that_cannot_be_saved_never_reaches_the_radio()
    {
        var bench = new VirtualBench("S2C");

        Assert.ThrowsExactly<InputException>(() => bench.SetUp(Coordinator, folder.PathOf("missing/network.json")));
        Assert.AreEqual(0, bench.Settings.Writes);
    }

    [TestMethod]
    public void An_adapter_pulled_out_halfway_is_reported()
    {
        var bench = new VirtualBench("S2C");
        bench.Mesh.At(3300, bench.Mesh.Unplug);

        Assert.StartsWith("The adapter has gone.", Assert.ThrowsExactly<FailureException>(() => bench.SetUp(Router, KnownNetwork)).Message);
    }

    [TestMethod]
    [DataRow("router", "a,RE", null, null, "--name")]
    [DataRow("router", "a\rATRE", null, null, "--name")]
    [DataRow("router", "Árbol", null, null, "--name")]
    [DataRow("router", "twenty-one characters", null, null, "--name")]
    [DataRow("router", null, "AD4", null, "'AD4'")]
    [DataRow("router", null, "AD0,DIO0", null, "twice")]
    [DataRow("router", null, "", null, "empty")]
    [DataRow("router", null, null, 66, "1 to 65")]
    [DataRow("sleeping-sensor", null, null, 3601, "5 to 3600")]
    [DataRow("sleeping-sensor", null, "none", null, "at least one pin")]
    [DataRow("coordinator", null, "AD0", null, "samples nothing")]
    public void A_bad_choice_is_refused_with_its_cause(string profile, string? name, string? pins, int? intervalS, string cause)
    {
        var error = Assert.ThrowsExactly<InputException>(() =>
            new ProfileRequest(Profile.All.Single(known => known.Name == profile), name, pins, intervalS));

        Assert.Contains(cause, error.Message);
    }

    [TestMethod]
    [DataRow("""{"pan_id":"C0FFEE","link_key":"SECRET"}""", "\"link_key\" must be")]
    [DataRow("""{"pan_id":"C0FFEE","link_key":"00"}""", "\"link_key\" must be")]
    [DataRow("""{"pan_id":12,"link_key":"AB"}""", "\"pan_id\" must be")]
    [DataRow("""{"pan_id":"C0FFEE","link_key":SECRET}""", "line 1: not valid JSON")]
    [DataRow("""{"version":2}""", "reads only")]
    [DataRow("[]", "\"pan_id\" must be")]
    public void A_bad_network_file_is_refused_without_quoting_it(string json, string cause)
    {
        var error = Assert.ThrowsExactly<InputException>(() => NetworkFile.For(Profile.Coordinator, folder.Write("bad.json", json)));

        Assert.Contains(cause, error.Message);
        Assert.DoesNotContain("SECRET", error.Message);
    }

    [TestMethod]
    public void A_network_file_typed_from_XCTU_in_Notepad_is_read()
    {
        File.WriteAllText(
            NewNetwork,
            "{\r\n\"pan_id\": \"0xc0ffee\",\r\n\"link_key\": \"7e 7d 11 13 aa bb cc dd ee ff 01 02 03 04 05\",\r\n}",
            Encoding.Unicode);

        var network = NetworkFile.For(Profile.Router, NewNetwork);

        Assert.AreEqual(("0000000000C0FFEE", Key), (network.PanId, network.LinkKey));
    }

    private static string Values(VirtualBench bench, params string[] commands) =>
        string.Join(' ', commands.Select(command => $"{command}={bench.Settings[command]:X}"));
}
