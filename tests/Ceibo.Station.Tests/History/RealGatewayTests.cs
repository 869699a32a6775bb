using Ceibo.Emulator;
using Ceibo.Simulation;
using Ceibo.Station.Alarms;
using Ceibo.Station.Export;
using Ceibo.Station.Queries;
using Ceibo.Station.Recording;
using Ceibo.Station.Tests.Support;

namespace Ceibo.Station.Tests.History;

/// <summary>The other tests write their own payloads. This one takes those of the gateway, on the emulated mesh.</summary>
[TestClass]
public sealed class RealGatewayTests() : StoreTests(onPostgres: false)
{
    [TestMethod]
    public async Task All_that_a_gateway_sends_through_an_outage_and_a_restart_is_understood_and_stored_once()
    {
        var rig = GatewayRig.CalmStudy().Configure(
            """{"rules":[{"name":"fire","severity":"critical","sensor":"temperature","above":55,"message":"Llame al 911."}]}""");
        rig.RunMinutes(5).Broker.GoDown();
        rig.Mesh.Nodes[1].Pins.SetMillivolts(Provisioning.TemperaturePin, 1160);
        rig.RunMinutes(3).Reboot();
        rig.Broker.GoUp();
        rig.RunMinutes(3);
        var epochMs = VirtualClock.Epoch.ToUnixTimeMilliseconds();
        var arrivals = rig.Broker.Publications.ConvertAll(sent => new Arrival(sent.Topic, sent.Payload, epochMs + sent.TimeMs));
        using var bench = new Bench(Address);

        Assert.AreEqual(0, bench.Recorder.Record(arrivals).Unusable);
        Assert.AreEqual(0, bench.Recorder.Record(arrivals).Stored);
        await bench.RunAsync();

        var sentIds = rig.Broker.Publications.Where(sent => sent.Topic.EndsWith("/reading", StringComparison.Ordinal))
            .Select(sent => $"{sent["boot"]} {sent["seq"]} °C").Distinct().ToList();
        var rows = await bench.ExportAsync(new ExportQuery(ExportKind.Readings) { Sensor = "temperature" });
        Assert.IsGreaterThan(30, sentIds.Count);
        CollectionAssert.AreEquivalent(sentIds, rows.ConvertAll(row => $"{row["boot"]} {row["seq"]} {row["unit"]}"));
        Assert.AreEqual(
            "Ruteador 1: temperatura en 66 °C, por encima de 55 °C. Llame al 911.",
            AlarmWords.Explain(bench.AllAlarms.Single(alarm => alarm.Kind == "fire"), Language.Spanish));
        Assert.IsTrue(
            new LinkSurvey(bench.Store).Heard(null, null).Exists(link => link is { Samples: > 0, DistanceM: > 0, ExpectedDbm: < 0 }));
    }
}
