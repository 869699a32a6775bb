using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Ceibo.Simulation;
using Ceibo.TestSupport;
using NJsonSchema;
using YamlDotNet.Serialization;

namespace Ceibo.Tests.AsyncApi;

/// <summary>docs/asyncapi.yaml as a judge of messages. It also remembers which of its own messages and fields it has seen.</summary>
internal sealed class TopicContract
{
    private readonly List<Channel> _channels;
    private readonly Dictionary<JsonNode, JsonSchema> _validators = [];
    private readonly HashSet<JsonNode> _seen = [];

    public TopicContract()
    {
        var yaml = new DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().WithDuplicateKeyChecking().Build();
        Document = JsonSerializer.SerializeToNode(yaml.Deserialize(Repository.Read("docs/asyncapi.yaml")))!;
        _channels = [.. Members(Document["operations"]).SelectMany(ReadChannels)];
    }

    public JsonNode Document { get; }

    /// <summary>Every object in the document.</summary>
    public IEnumerable<JsonObject> Objects => Descend(Document).OfType<JsonObject>();

    /// <summary>The paths of the messages and fields that no checked message has matched.</summary>
    public IEnumerable<string> Unseen => Objects.SelectMany(owner => Members(owner["messages"]).Concat(Members(owner["properties"])))
        .Where(part => !_seen.Contains(part) && part["x-board-only"] is null)
        .Select(part => part.GetPath());

    /// <summary>What is wrong with a message from the gateway, or to it; null when nothing is.</summary>
    public string? Check(Publication message, bool fromGateway = true)
    {
        // The first match, so that a named response is not taken for the answer to an unknown request.
        var channel = _channels.Find(candidate => candidate.FromGateway == fromGateway && candidate.Address.IsMatch(message.Topic));
        if (channel is null)
        {
            return $"{message.Topic}: the topic is not documented";
        }

        if (channel.Retained != message.Retained)
        {
            return $"{message.Topic}: retain should be {channel.Retained}";
        }

        var faults = channel.Messages.Select(form => Check(message, form)).ToList();
        return faults.Contains(null) ? null : $"{message.Topic}: {string.Join(", or ", faults)}";
    }

    /// <summary>Follows a reference, if the node is one.</summary>
    public JsonNode Resolve(JsonNode node) => (string?)node["$ref"] is { } pointer
        ? pointer.Split('/')
            .Skip(1)
            .Aggregate(Document, (parent, key) => parent[key] ?? throw new InvalidDataException($"{pointer} is not in the document."))
        : node;

    private static IEnumerable<JsonNode> Members(JsonNode? map) => map?.AsObject().Select(member => member.Value!) ?? [];

    private static IEnumerable<JsonNode?> Descend(JsonNode? node) =>
        (node is JsonObject members ? members.Select(member => member.Value) : node as JsonArray ?? []).SelectMany(Descend).Prepend(node);

    private IEnumerable<Channel> ReadChannels(JsonNode operation)
    {
        var retained = (bool)Resolve(operation["bindings"]!)["mqtt"]!["retain"]!;
        yield return Read(operation["channel"]!, fromGateway: (string?)operation["action"] == "send");
        if (operation["reply"] is { } reply)
        {
            yield return Read(reply["channel"]!, fromGateway: true);
        }

        Channel Read(JsonNode reference, bool fromGateway)
        {
            var channel = Resolve(reference);
            var address = Regex.Replace(
                (string)channel["address"]!,
                @"\{(\w+)\}",
                name => (string)Resolve(channel["parameters"]![name.Groups[1].Value]!)["x-pattern"]!);
            return new Channel(new Regex($"^{address}$"), fromGateway, retained, [.. Members(channel["messages"])]);
        }
    }

    private string? Check(Publication message, JsonNode form)
    {
        var isText = (string?)form["contentType"] == "text/plain";
        if (!isText && message.Payload.Length == 0)
        {
            return "the payload is empty";
        }

        // Stricter than the validator's own parser, which would pass NaN, comments and repeated keys.
        var payload = isText
            ? JsonValue.Create(message.Text)
            : JsonNode.Parse(message.Payload, documentOptions: new() { AllowDuplicateProperties = false })!;
        if (!_validators.TryGetValue(form, out var validator))
        {
            _validators[form] = validator = JsonSchema.FromJsonAsync(Inline(form["payload"])!.ToJsonString()).GetAwaiter().GetResult();
        }

        var errors = validator.Validate(payload.ToJsonString());
        if (errors.Count > 0)
        {
            return string.Join(" and ", errors.Select(error => Regex.Replace($"{error}", @"\s+", " ")));
        }

        _seen.Add(form);
        NoteFields(payload, form["payload"]);
        return null;
    }

    private JsonNode? Inline(JsonNode? schema) => schema switch
    {
        JsonObject => new JsonObject(Resolve(schema).AsObject().Select(member => KeyValuePair.Create(member.Key, Inline(member.Value)))),
        JsonArray items => new JsonArray([.. items.Select(Inline)]),
        _ => schema?.DeepClone(),
    };

    private void NoteFields(JsonNode? value, JsonNode? schema)
    {
        if (schema is not JsonObject)
        {
            return;
        }

        _seen.Add(schema);
        schema = Resolve(schema);
        foreach (var item in value as JsonArray ?? [])
        {
            NoteFields(item, schema["items"]);
        }

        foreach (var (key, member) in value as JsonObject ?? [])
        {
            NoteFields(member, schema["properties"]?[key] ?? schema["additionalProperties"]);
        }
    }

    private sealed record Channel(Regex Address, bool FromGateway, bool Retained, List<JsonNode> Messages);
}
