using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Watch.Topics;

namespace Ceibo.Tools.Tests.Watch;

[TestClass]
public sealed class TopicStoreTests
{
    private const string Readings = "nodes/0013A20040E43745/reading";

    private TopicStore store = new(new StoreLimits(), TimeProvider.System);

    [TestMethod]
    public void A_page_is_sent_every_summary_but_only_its_own_gateways_details_and_each_once()
    {
        Publish("hill/state", "valley/state", $"hill/{Link(1)}", $"valley/{Link(1)}");
        var first = Changes();
        Assert.AreEqual($"hill/state hill/{Link(1)} valley/state", Topics(first));

        Publish("valley/health");
        Assert.AreEqual("valley/health", Topics(Changes(since: first)));
    }

    [TestMethod]
    public void A_removal_reaches_an_open_page_and_a_gateway_with_no_topics_left_is_forgotten()
    {
        Publish("hill/state", $"hill/{Link(1)}");
        var before = Changes();

        Accept($"hill/{Link(1)}", "");
        Assert.AreEqual($$"""[{"gateway":"hill","path":"{{Link(1)}}","messages":[]}]""", Changes(since: before)["changes"]!.ToJsonString());

        Accept("hill/state", "");
        Assert.IsFalse(store.Knows("hill"));
    }

    [TestMethod]
    public void Links_that_come_and_go_for_ever_leave_a_bounded_trace_and_an_old_page_starts_afresh()
    {
        store = new(new StoreLimits { Removals = 10 }, TimeProvider.System);
        Publish("hill/state");
        var old = Changes();
        for (var node = 0; node < 1000; node++)
        {
            Publish($"hill/{Link(node)}");
            Accept($"hill/{Link(node)}", "");
        }

        var changes = Changes(since: old);
        Assert.StartsWith("hill/state", Topics(changes));
        Assert.IsLessThanOrEqualTo(11, changes["changes"]!.AsArray().Count);
    }

    [TestMethod]
    public void A_history_keeps_the_newest_events_once_each_however_they_arrive()
    {
        int[] arrivals = [.. Enumerable.Range(1, 100), .. Enumerable.Range(1, 100)];
        new Random(1).Shuffle(arrivals);
        foreach (var seq in arrivals)
        {
            Accept($"hill/{Readings}", $$"""{"boot":1,"seq":{{seq}},"time":null}""");
        }

        CollectionAssert.AreEqual(Enumerable.Range(1, 100).TakeLast(EventHistory.Length).ToList(), KeptSeqs());
    }

    [TestMethod]
    public void A_replaced_gateway_that_counts_from_the_start_again_has_the_newest_readings()
    {
        Accept($"hill/{Readings}", """{"boot":9,"seq":700,"time":"2026-03-01T10:00:00Z"}""");
        Accept($"hill/{Readings}", """{"boot":1,"seq":1,"time":"2026-03-02T10:00:00Z"}""");

        CollectionAssert.AreEqual(new[] { 700, 1 }, KeptSeqs());
    }

    [TestMethod]
    [DataRow("\"2026-03-01T10:00:00Z\"", "\"2026-03-02T10:00:00Z\"", 20, 2)]
    [DataRow("null", "\"2026-03-02T10:00:00Z\"", 21, 2)]
    [DataRow("null", "null", 21, 2)]
    [DataRow("null", "\"2026-03-02T10:00:00Z\"", 20, 1)]
    [DataRow("\"2026-03-01T10:00:00Z\"", "null", 20, 1)]
    public void A_repeated_boot_and_seq_is_another_event_if_its_time_or_content_differs(string first, string second, int value, int kept)
    {
        Accept($"hill/{Readings}", $$$"""{"boot":1,"seq":1,"time":{{{first}}},"values":{"t":20}}""");
        Accept($"hill/{Readings}", $$$"""{"boot":1,"seq":1,"time":{{{second}}},"values":{"t":{{{value}}}}}""");

        Assert.HasCount(kept, KeptSeqs());
    }

    [TestMethod]
    [DataRow("hill/state", "online")]
    [DataRow("hill/state", "[]")]
    [DataRow("hill/state", "{} {}")]
    [DataRow("hill/nodes/Router/info", "{}")]
    [DataRow("/state", "{}")]
    [DataRow($"hill/{Readings}", """{"values":{}}""")]
    public void What_no_gateway_would_send_is_counted_and_not_kept(string topic, string payload)
    {
        Accept(topic, payload);

        Assert.AreEqual(1, (int)Changes()["malformed"]!);
        Assert.AreEqual("", Topics(Changes()));
    }

    [TestMethod]
    public void A_gateway_over_its_budget_hides_neither_its_alarms_nor_another_gateway()
    {
        store = new(new StoreLimits { GatewayBytes = 1000 }, TimeProvider.System);
        Publish([.. Enumerable.Range(0, 50).Select(node => $"hill/{Link(node)}"), "hill/alarms/active", $"valley/{Link(1)}"]);

        Assert.AreEqual($"hill/{Link(0)} hill/{Link(1)} hill/{Link(2)} hill/alarms/active", Topics(Changes()));
        Assert.AreEqual(47, (int)Changes()["overLimit"]!);
        Assert.IsTrue(store.Knows("valley"));
    }

    [TestMethod]
    public void Gateways_and_payloads_past_their_limits_are_counted()
    {
        store = new(new StoreLimits { Gateways = 2, PayloadBytes = 10 }, TimeProvider.System);
        Publish("a/state", "b/state", "c/state");
        Accept("a/health", """{"uptime_s":1000}""");

        Assert.AreEqual("a/state b/state", Topics(Changes()));
        Assert.AreEqual(2, (int)Changes()["overLimit"]!);
    }

    private static string Link(int from) => $"links/{from:X16}/0013A20040E3137A";

    private static string Topics(JsonNode changes) =>
        string.Join(' ', changes["changes"]!.AsArray().Select(change => $"{change!["gateway"]}/{change["path"]}"));

    private void Accept(string topic, string payload) => store.Accept($"ceibo/{topic}", Encoding.UTF8.GetBytes(payload), retained: false);

    private void Publish(params string[] topics) => Array.ForEach(topics, topic => Accept(topic, "{}"));

    private List<int> KeptSeqs() =>
        [.. Changes()["changes"]![0]!["messages"]!.AsArray().Select(message => (int)message!["payload"]!["seq"]!)];

    private JsonNode Changes(JsonNode? since = null)
    {
        var body = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(body))
        {
            writer.WriteStartObject();
            store.WriteChanges(writer, "hill", (Guid?)since?["epoch"] ?? Guid.Empty, (long?)since?["version"] ?? 0);
            writer.WriteEndObject();
        }

        return JsonNode.Parse(body.WrittenSpan)!;
    }
}
