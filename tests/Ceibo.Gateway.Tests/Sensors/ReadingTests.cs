using System.Text;
using System.Text.Json.Nodes;
using Ceibo.Emulator;
using Ceibo.Simulation;

namespace Ceibo.Tests.Sensors;

[TestClass]
public sealed class ReadingTests
{
    [TestMethod]
    [DataRow("S2", "S2", 0, 1200)]
    [DataRow("S2C", "S2C", 0, 1200)]
    [DataRow("XBee 3", "XBee 3", 0, 1250)]
    [DataRow("XBee 3", "XBee 3", 1, 2500)]
    [DataRow("XBee 3", "XBee 3", 2, 3000)]
    [DataRow("S2", "XBee 3", 0, 1250)]
    [DataRow("XBee 3", "S2", 0, 1200)]
    public void Every_family_of_radio_reads_true_to_a_step_of_its_ADC(string coordinator, string router, int reference, int fullScaleMv)
    {
        var site = Scenarios.Study() with { Family = Family(coordinator) };
        site.Nodes[1] = site.Nodes[1] with { Family = Family(router) };
        var rig = new GatewayRig(site, options: MeshOptions.Calm()) { PollIntervalMs = 100 };
        var node = rig.Mesh.Node(Scenarios.R1);
        if (reference != 0)
        {
            node.Settings.Preset("AV", reference);
        }

        node.Pins.SupplyMv = 3000;
        node.Pins.SetMillivolts(0, 1150);

        var values = NextValues(rig.RunMinutes(2));

        Assert.AreEqual(65, (double)values["temperature"]!, fullScaleMv / 1023.0 / 10);
        Assert.AreEqual(3000, (int)values["supply_mv"]!, 1);
        Assert.AreEqual(3000, (int)rig.Info(Scenarios.R1)!["supply_mv"]!, 1);
    }

    [TestMethod]
    public void A_sleeping_node_that_cannot_be_asked_takes_its_full_scale_from_the_config()
    {
        var site = Scenarios.Study();
        site.Nodes[1] = site.Nodes[1] with { Role = NodeRole.EndDevice, Family = RadioFamily.XBee3 };
        var rig = new GatewayRig(site, options: MeshOptions.Calm()).Configure(config => config["nodes"]![0]!["adc_full_scale_mv"] = 1250);
        rig.Mesh.Node(Scenarios.R1).Pins.SetMillivolts(0, 1150);

        Assert.AreEqual(65, (double)NextValues(rig)["temperature"]!, 0.13);
    }

    [TestMethod]
    [DataRow("""{"preset":"tmp36"}""", 750, "temperature", 25, "°C")]
    [DataRow("""{"preset":"tmp36"}""", 250, "temperature", -25, "°C")]
    [DataRow("""{"preset":"lm35"}""", 250, "temperature", 25, "°C")]
    [DataRow("""{"preset":"hih5030","divider":3}""", 586.41, "humidity", 60, "%")]
    [DataRow("""{"preset":"voltage","divider":11,"name":"batería"}""", 1100, "batería", 12.1, "V")]
    [DataRow("""{"name":"level \"A\"","unit":"cm","scale":-0.05,"offset":100}""", 600, "level \"A\"", 70, "cm")]
    public void A_sensor_is_published_in_its_unit(string json, double millivolts, string name, double expected, string unit)
    {
        var sensor = JsonNode.Parse(json)!;
        sensor["pin"] = "AD0";
        var rig = GatewayRig.CalmStudy().Configure(config => config["nodes"]![0]!["sensors"] = new JsonArray(sensor));
        rig.Mesh.Node(Scenarios.R1).Pins.SetMillivolts(0, millivolts);

        Assert.AreEqual(expected, (double)NextValues(rig)[name]!, Math.Abs(expected) * 0.004);
        Assert.AreEqual(unit, (string?)rig.Info(Scenarios.R1)!["units"]![name]);
    }

    [TestMethod]
    public void A_node_that_is_not_in_the_config_reports_its_bare_pins()
    {
        var rig = GatewayRig.CalmStudy().Configure("""{"nodes":[]}""");
        var pins = rig.Mesh.Node(Scenarios.R1).Pins;
        pins.SetMillivolts(0, 400);
        pins.SetMillivolts(1, 1200);

        Assert.AreEqual("""{"AD0_mv":400,"AD1_mv":1200,"supply_mv":3300,"DIO4":0}""", NextValues(rig).ToJsonString());
    }

    [TestMethod]
    public void Any_serial_bytes_come_back_whole_from_valid_JSON()
    {
        var random = new Random(7);
        List<byte[]> texts =
        [
            .. new[] { "T=25,1 °C\r\n", "\"},\"x\":\\", "森🌳", "</script>\u2028", "\uFEFFa" }.Select(Encoding.UTF8.GetBytes),
        ];
        List<byte[]> binaries = [[0], [0x7E, 0x7D, 0x11, 0x13], [0xC3], [0xC0, 0xAF], [0xED, 0xA0, 0x80], [0xF4, 0x90, 0x80, 0x80]];
        List<byte[]> sent =
        [
            .. texts, .. binaries,
            .. Enumerable.Range(0, 256).Select(code => new[] { (byte)code }),
            .. Enumerable.Range(0, 200).Select(_ => random.GetItems<byte>("a\"\\\n\0ñ€🌳"u8, random.Next(1, 8))),
        ];
        var rig = GatewayRig.CalmStudy().RunSeconds(30);
        foreach (byte[] data in sent)
        {
            rig.Mesh.Node(Scenarios.R2).SendSerial(data);
            rig.RunSeconds(0.7);
        }

        var readings = rig.RunSeconds(15).Readings(Scenarios.R2).FindAll(reading => reading["values"] is null);
        var received = readings.Select(reading =>
            (string?)reading["hex"] ?? Convert.ToHexString(Encoding.UTF8.GetBytes((string)reading["text"]!)));

        Assert.AreSequenceEqual(sent.Select(Convert.ToHexString), received);
        Assert.IsTrue(readings.Take(texts.Count).All(reading => reading["text"] is not null));
        Assert.IsTrue(readings.Skip(texts.Count).Take(binaries.Count).All(reading => reading["hex"] is not null));
    }

    [TestMethod]
    public void Any_bytes_as_a_radios_name_or_as_a_sample_give_valid_JSON()
    {
        var random = new Random(11);
        var rig = GatewayRig.CalmStudy().Configure("""{"nodes":[],"home_assistant":{"enabled":true}}""").RunSeconds(30);
        var node = rig.Mesh.Node(Scenarios.R2);
        for (int round = 0; round < 150; round++)
        {
            node.Settings.Preset("NI", [.. Enumerable.Range(0, 12).Select(_ => (byte)random.Next(1, 256))]);
            node.PressCommissioningButton();
            node.Send(
                Cluster.IoSample, [1, .. Enumerable.Range(0, random.Next(0, 22)).Select(_ => (byte)random.Next(256))], Traffic.Application);
            rig.RunSeconds(1);
        }

        var strict = new UTF8Encoding(false, throwOnInvalidBytes: true);
        Assert.IsTrue(
            rig.Broker.Publications.All(message =>
                message.Payload.Length == 0 || JsonNode.Parse(strict.GetString(message.Payload)) is JsonObject));
        Assert.IsGreaterThan(100, rig.Published($"nodes/{Scenarios.R2}/info").Select(info => (string?)info["name"]).Distinct().Count());
    }

    [TestMethod]
    public void A_node_that_floods_through_an_outage_pushes_out_no_other_nodes_reading()
    {
        var rig = GatewayRig.CalmStudy().Configure("""{"limits":{"outbox_kb":32}}""").RunSeconds(30);
        var flooder = rig.Mesh.Node(Scenarios.R2);
        rig.PollIntervalMs = 100;
        rig.Broker.GoDown();
        flooder.Flood(intervalMs: 200);
        rig.RunMinutes(15).Broker.GoUp();
        flooder.Flood(0);
        rig.RunUntilAlarm("flooding", "cleared");
        rig.RunMinutes(2).Mesh.Nodes.ToList().ForEach(node => node.Pins.SampleIntervalMs = 0);

        int dropped = (int)rig.RunSeconds(15).NextHealth()["counters"]!["readings_flood_dropped"]!;

        Assert.AreEqual(Scenarios.R2, (string?)rig.Alarms("flooding").Single()["subject"]);
        Assert.IsEmpty(rig.Published("loss"));
        Assert.HasCount(10, rig.Readings(Scenarios.R2).Where(reading => ((DateTimeOffset)reading["time"]!).Minute is >= 3 and < 13));
        foreach (var node in rig.Mesh.Nodes.Skip(1))
        {
            // A first sample may come before the gateway has opened the line.
            int sampled = rig.Mesh.Truth.Samples.Count(sample => sample.Node == node);
            int published = rig.Readings(node.Address).DistinctBy(reading => (int)reading["seq"]!).Count();
            Assert.IsInRange(sampled - 1, sampled, published + (node == flooder ? dropped : 0), node.Name);
        }
    }

    private static RadioFamily Family(string name) =>
        new[] { RadioFamily.S2, RadioFamily.S2C, RadioFamily.XBee3 }.Single(family => family.Name == name);

    private static JsonNode NextValues(GatewayRig rig) => rig.RunUntilPublished($"nodes/{Scenarios.R1}/reading")["values"]!;
}
