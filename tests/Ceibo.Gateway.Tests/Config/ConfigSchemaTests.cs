using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Common;
using Ceibo.Config;
using Ceibo.Emulator;
using Ceibo.Json;
using NJsonSchema;
using JsonValue = System.Text.Json.Nodes.JsonValue;

namespace Ceibo.Tests.Config;

/// <summary>Holds docs/config.schema.json to the reader, and docs/config.md to the schema.</summary>
[TestClass]
public sealed class ConfigSchemaTests
{
    // One of each object, in which any one key can be set.
    private const string Probe = """
        {
          "gateway": "g", "broker": { "host": "h" },
          "sensors": [ { "pin": "AD0", "name": "a" } ],
          "nodes": [ { "address": "0013A20000000001", "sensors": [ { "pin": "AD0", "name": "a" } ],
            "terrain": { "id": 1, "losses": [ { "to": 0, "loss_db": 1 } ] } } ],
          "links": [ { "from": "0013A20000000001", "to": "0013A20000000002", "distance_m": 1 } ],
          "rules": [ { "name": "r", "sensor": "AD1_mv", "above": 1, "and": { "sensor": "AD1_mv", "above": 1 } } ]
        }
        """;

    private static readonly string SchemaText = Read("docs/config.schema.json");
    private static readonly JsonNode Schema = JsonNode.Parse(SchemaText)!;
    private static readonly JsonSerializerOptions WithFields = new() { IncludeFields = true };

    [TestMethod]
    public async Task The_examples_and_the_emulators_configs_pass_the_schema_and_the_reader()
    {
        var schema = await JsonSchema.FromJsonAsync(SchemaText, CancellationToken.None);
        var examples = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "examples"), "*.json").Select(File.ReadAllText).ToList();

        Assert.IsGreaterThanOrEqualTo(2, examples.Count);
        foreach (string config in examples.Concat(
            [Probe, Scenarios.Study().ConfigJson(), Scenarios.Forest(42, seed: 1, sleepingSensors: 5).ConfigJson()]))
        {
            Assert.AreEqual("", string.Join('\n', schema.Validate(config)));
            Assert.IsNull(Refusal(JsonNode.Parse(config)!));
        }
    }

    [TestMethod]
    [DataRow("\"host\": \"h\"", "\"hots\": \"h\"")]
    [DataRow("\"g\"", "\"a/b\"")]
    [DataRow("0013A20000000002", "0013A2000000002")]
    [DataRow("\"distance_m\": 1", "\"distance_m\": \"1\"")]
    [DataRow("\"AD0\"", "\"AD4\"")]
    [DataRow(", \"name\": \"a\"", "")]
    [DataRow("\"above\": 1", "\"above\": 1, \"below\": 0")]
    public async Task The_schema_and_the_reader_both_refuse(string right, string wrong)
    {
        var schema = await JsonSchema.FromJsonAsync(SchemaText, CancellationToken.None);
        string config = Probe.Replace(right, wrong, StringComparison.Ordinal);

        Assert.IsNotEmpty(schema.Validate(config));
        Assert.IsNotNull(Refusal(JsonNode.Parse(config)!));
    }

    [TestMethod]
    public void Each_object_has_the_keys_that_the_reader_offers()
    {
        foreach (var (path, keys) in Objects(Schema, []))
        {
            string offered = Refusal(ProbeWith(path, "zzzzzzzz", 1))!.Split("Use one of: ")[1].TrimEnd('.');

            Assert.AreSequenceEqual(
                offered.Split(", ").Order(),
                keys.Select(key => key.Key).Order(),
                $"Bring '{string.Join('.', path)}' in the schema up to date.");
        }
    }

    [TestMethod]
    public void Each_range_and_length_is_the_readers()
    {
        foreach (var (path, key, rule) in Keys())
        {
            var (bad, limit) = rule["maximum"] is { } maximum
                ? (JsonValue.Create(1e12),
                    $"{((string?)rule["type"] == "integer" ? "a whole" : "a")} number from {rule["minimum"]} to {maximum},")
                : rule["maxItems"] is { } count ? (JsonValue.Create(0.0), $"at most {count} items")
                : rule["maxLength"] is { } length ? (JsonValue.Create(0.0), $"of 1 to {length} characters")
                : (null, null);
            if (limit is not null)
            {
                Assert.Contains(limit, Refusal(ProbeWith(path, key, bad)) ?? "accepted", key);
            }
        }
    }

    [TestMethod]
    public void Each_choice_is_taken_and_each_default_changes_nothing()
    {
        foreach (var (path, key, rule) in Keys())
        {
            foreach (var choice in rule["enum"]?.AsArray() ?? [])
            {
                Assert.DoesNotContain("cannot be", Refusal(ProbeWith(path, key, choice)) ?? "");
            }

            // A rule's default message is put in when its alarm is raised.
            if (rule["default"] is { } fallback && key != "message")
            {
                Assert.AreEqual(Dump(ProbeWith(path, key, null)), Dump(ProbeWith(path, key, fallback)), key);
            }
        }
    }

    [TestMethod]
    public void The_manual_lists_each_key_with_its_range_and_default()
    {
        string[] sections = Read("docs/config.md").Split("\n### ");
        foreach (var (path, key, rule) in Keys().Where(entry => entry.Path.Length < 2))
        {
            string section = path is [var name]
                ? sections.Single(text => text.StartsWith(name + "\n", StringComparison.Ordinal))
                : sections[0];
            string[]? cells = section.Split('\n').FirstOrDefault(line => line.StartsWith($"| `{key}` |", StringComparison.Ordinal))?.Split(
                '|');

            Assert.IsNotNull(cells, $"docs/config.md has no row for {key}.");
            Assert.Contains(
                rule["maximum"] is null ? $"{rule["maxLength"] ?? rule["maxItems"]}" : $"{rule["minimum"]} to {rule["maximum"]}",
                cells[2].Replace("Id", "48", StringComparison.Ordinal),
                key);
            Assert.AreEqual(
                rule["default"]?.ToJsonString() ?? "", cells[3].Replace("required", "", StringComparison.Ordinal).Trim(' ', '`'), key);
        }
    }

    [TestMethod]
    public void Each_preset_is_in_the_schema_and_the_manual()
    {
        string manual = TestSupport.Repository.Read("docs/sensors.md");

        Assert.AreSequenceEqual(
            SensorPreset.Keys(),
            Schema["definitions"]!["sensor"]!["properties"]!["preset"]!["enum"]!.AsArray().Select(key => (string)key!));
        foreach (var preset in SensorPreset.All)
        {
            Assert.Contains($"| `{preset.Key}` | `{preset.DeviceClass}` | {preset.Unit}", manual);
        }
    }

    private static string Read(string path) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, path));

    private static IEnumerable<(string[] Path, JsonObject Keys)> Objects(JsonNode rule, string[] path)
    {
        rule = rule["items"] as JsonObject ?? rule;
        rule = rule["$ref"] is { } reference ? Schema["definitions"]![((string)reference!).Split('/')[^1]]! : rule;
        return rule["properties"] is JsonObject keys
            ? keys.SelectMany(key => Objects(key.Value!, [.. path, key.Key])).Prepend((path, keys))
            : [];
    }

    private static IEnumerable<(string[] Path, string Key, JsonNode Rule)> Keys() =>
        Objects(Schema, []).SelectMany(found => found.Keys.Select(key => (found.Path, key.Key, key.Value!)));

    private static JsonNode ProbeWith(string[] path, string key, JsonNode? value)
    {
        var config = JsonNode.Parse(Probe)!;
        var target = path.Aggregate(config, (node, step) => (node[step] ??= new JsonObject()) is JsonArray list ? list[0]! : node[step]!)
            .AsObject();
        if (key is "below" or "rise_per_min" or "edge" or "window_s")
        {
            target.Remove("above");
            target["rise_per_min"] = key == "window_s" ? 1 : null;
        }

        if (key == "field")
        {
            target.Remove("pin");
        }

        if (key == "invert")
        {
            target["pin"] = "DIO4";
        }

        target[key] = value?.DeepClone();
        return config;
    }

    private static GatewayConfig Parse(JsonNode config) =>
        ConfigReader.Read(Encoding.UTF8.GetBytes(config.ToJsonString()));

    private static string Dump(JsonNode config) => JsonSerializer.Serialize(Parse(config), WithFields);

    private static string? Refusal(JsonNode config)
    {
        try
        {
            Parse(config);
            return null;
        }
        catch (BadInputException error)
        {
            return error.Message;
        }
    }
}
