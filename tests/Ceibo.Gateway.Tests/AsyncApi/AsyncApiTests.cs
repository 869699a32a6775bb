using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Ceibo.Emulator;
using Ceibo.Simulation;
using Ceibo.TestSupport;

namespace Ceibo.Tests.AsyncApi;

/// <summary>Holds the gateway to docs/asyncapi.yaml, and the document to the gateway.</summary>
[TestClass]
public sealed class AsyncApiTests
{
    private static readonly Lazy<EventfulRun> Run = new(() => new EventfulRun());

    private readonly TopicContract _contract = new();

    public TestContext TestContext { get; set; } = null!;

    [TestMethod]
    public void Every_message_of_an_eventful_run_is_documented_and_every_documented_field_is_sent()
    {
        var (sent, received) = (Run.Value.FromGateway, Run.Value.ToGateway);
        var faults = sent.Select(message => _contract.Check(message))
            .Concat(received.Select(message => _contract.Check(message, fromGateway: false)));
        TestContext.WriteLine($"{sent.Count} messages from the gateway and {received.Count} to it.");

        AssertNone(faults.OfType<string>().Distinct(), "docs/asyncapi.yaml does not allow these");
        AssertNone(_contract.Unseen, $"{nameof(EventfulRun)} never brought these about");
    }

    [TestMethod]
    public void A_field_added_to_any_object_of_any_topic_is_caught()
    {
        // The user names the keys of these.
        var open = new Regex(@"\.(config|settings|pending|pending_settings|units|values)\b");
        var places = Run.Value.FromGateway.Where(message => message.Payload.Length > 0)
            .SelectMany(message => ObjectsIn(message.Json).Select(place => (Message: message, Path: place.GetPath())))
            .DistinctBy(place => Regex.Replace(place.Message.Topic + place.Path, @"[0-9A-F]{16}|\[\d+\]", ""))
            .Where(place => !open.IsMatch(place.Path)).ToList();

        var missed = places.Where(place =>
        {
            var payload = place.Message.Json.DeepClone();
            ObjectsIn(payload).Single(candidate => candidate.GetPath() == place.Path)["surprise"] = 1;
            return _contract.Check(Message(place.Message.Topic, payload.ToJsonString(), place.Message.Retained))?.Contains("surprise")
                != true;
        });

        Assert.IsGreaterThan(40, places.Count);
        AssertNone(missed.Select(place => $"{place.Message.Topic} {place.Path}"), "A new field would pass unnoticed in");
    }

    [TestMethod]
    [DataRow("weather", "{}", false, "not documented")]
    [DataRow("request/discover", "{}", false, "not documented")]
    [DataRow("nodes/0013a20040e43745/availability", """{"state":"online"}""", true, "not documented")]
    [DataRow("state", """{"state":"online"}""", false, "retain should be True")]
    [DataRow("state", "", true, "empty")]
    [DataRow("state", "{}", true, "PropertyRequired: #/state")]
    [DataRow("state", """{"state":"asleep"}""", true, "NotInEnumeration")]
    [DataRow(
        $"links/{Scenarios.C}/{Scenarios.R1}", $$"""{"from":"{{Scenarios.C}}","to":"{{Scenarios.R1}}","lqi":256}""", true, "NumberTooBig")]
    [DataRow(
        $"links/{Scenarios.C}/{Scenarios.R1}",
        $$"""{"from":"{{Scenarios.C}}","to":"{{Scenarios.R1}}","rssi_dbm":null}""",
        true,
        "NumberExpected")]
    [DataRow(
        "loss",
        """{"boot":1,"seq":1,"time":"2026-01-01 10:00","kind":"alarm","reason":"evicted","count":1}""",
        false,
        "PatternMismatch: #/time")]
    [DataRow(
        $"nodes/{Scenarios.C}/reading",
        $$"""{"boot":1,"seq":1,"time":null,"node":"{{Scenarios.C}}" }""",
        false,
        "NotAnyOf")]
    [DataRow("response/discover", """{"status":"ok","error":"No."}""", false, "PropertyRequired: #/data")]
    public void A_message_that_strays_from_the_document_is_caught(string topic, string payload, bool retained, string fault)
    {
        Assert.Contains(fault, _contract.Check(Message($"ceibo/hill/{topic}", payload, retained)) ?? "no fault");
    }

    [TestMethod]
    public void Every_reason_for_a_restart_in_the_source_is_allowed()
    {
        string pattern = (string)_contract.Objects.Select(place => place["restart_reason"]).OfType<JsonObject>().Single()["pattern"]!;
        var reasons = Sources("shared").Concat(Sources("firmware"))
            .SelectMany(source => Regex.Matches(source, @"(?:Restart|BeginStop|GiveUp)\(""(\w+)""").Select(match => match.Groups[1].Value))
            .Distinct()
            .ToList();

        Assert.IsGreaterThanOrEqualTo(7, reasons.Count);
        AssertNone(reasons.Where(reason => !Regex.IsMatch(reason, pattern)), "docs/asyncapi.yaml does not allow these");
    }

    [TestMethod]
    [DataRow("range-test", "rangeTestRequest", """{"node":"Ruteador 1"}""")]
    [DataRow("permit-join", "permitJoinRequest", "{}")]
    public void The_documented_limits_of_a_request_are_the_gateways(string name, string schema, string otherFields)
    {
        var fields = _contract.Document["components"]!["schemas"]![schema]!["properties"]!.AsObject()
            .Select(field => (field.Key, Limits: _contract.Resolve(field.Value!)))
            .Where(field => field.Limits["maximum"] is not null)
            .ToList();

        Assert.IsNotEmpty(fields);
        foreach (var (key, limits) in fields)
        {
            var (least, most, step) = ((decimal)limits["minimum"]!, (decimal)limits["maximum"]!,
                (string?)limits["type"] == "integer" ? 1 : 0.01m);
            Assert.AreEqual(
                "error ok ok error",
                string.Join(' ', new[] { least - step, least, most, most + step }.Select(value => StatusWith(key, value))),
                key);
        }

        string? StatusWith(string key, decimal value)
        {
            var request = JsonNode.Parse(otherFields)!;
            request[key] = value;
            return (string?)GatewayRig.CalmStudy().RunSeconds(5).Request(name, request.ToJsonString())["status"];
        }
    }

    [TestMethod]
    public void The_fields_marked_as_the_boards_are_those_that_the_firmware_writes()
    {
        var firmware = string.Concat(Sources("firmware"));
        var written = Regex.Matches(firmware, @"\.(?:Whole|Number|Text|Flag|Raw|Nested)\(""(\w+)""").Select(call => call.Groups[1].Value);
        var marked = _contract.Objects.Where(field => field.ContainsKey("x-board-only")).Select(field => field.GetPropertyName());

        // The shared code writes this one, on any host that knows it.
        Assert.AreEqual(string.Join(' ', written.Append("free_memory_bytes").Order()), string.Join(' ', marked.Order()));
    }

    [TestMethod]
    public void No_description_is_cut_short_by_an_unquoted_comma()
    {
        // Inside { }, YAML reads what follows a comma as a key without a value.
        AssertNone(
            _contract.Objects.SelectMany(owner => owner).Where(member => member.Value is null).Select(member => member.Key),
            "Keys without a value");
    }

    private static IEnumerable<string> Sources(string folder) =>
        Directory.GetFiles(Path.Combine(Repository.Root, folder), "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText);

    private static void AssertNone(IEnumerable<string> found, string meaning)
    {
        var first = found.Take(30).ToList();
        Assert.IsEmpty(first, $"{meaning}:\n{string.Join('\n', first)}");
    }

    private static Publication Message(string topic, string payload, bool retained) =>
        new(0, topic, Encoding.UTF8.GetBytes(payload), retained);

    private static IEnumerable<JsonObject> ObjectsIn(JsonNode? node) => node switch
    {
        JsonObject members => members.SelectMany(member => ObjectsIn(member.Value)).Prepend(members),
        JsonArray items => items.SelectMany(ObjectsIn),
        _ => [],
    };
}
