using System.Text;
using System.Text.Json;

namespace Ceibo.Common;

/// <summary>Looks into users' JSON, where a member may be absent, null or of the wrong kind.</summary>
internal static class JsonInput
{
    public static JsonElement Parse(string text, string path) => Parse(Encoding.UTF8.GetBytes(text), path);

    /// <summary>The result refers to the bytes, so that a large map is not copied.</summary>
    public static JsonElement Parse(byte[] utf8, string path)
    {
        try
        {
            var options = new JsonDocumentOptions
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                AllowDuplicateProperties = false,
            };
            return JsonDocument.Parse(utf8, options).RootElement;
        }
        catch (JsonException error)
        {
            var where = error.LineNumber is { } line ? $"{path}, line {line + 1}" : path;
            throw new InputException($"{where}: not valid JSON. {error.Message.Split(" LineNumber:")[0]}", error);
        }
    }

    /// <summary>Ignores case, because converters from KML write "Name".</summary>
    public static JsonElement? Member(this JsonElement parent, string name) => parent.ValueKind != JsonValueKind.Object
        ? null
        : parent.EnumerateObject()
            .Where(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase) && member.Value.ValueKind != JsonValueKind.Null)
            .Select(member => (JsonElement?)member.Value)
            .FirstOrDefault();

    public static string? Text(this JsonElement parent, string name) => parent.Member(name)?.ToString();

    public static double? Number(this JsonElement parent, string name, string path) => parent.Member(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Number } number when double.IsFinite(number.GetDouble()) => number.GetDouble(),
        var other => throw new InputException($"{path}: \"{name}\" must be a number, not {other.Value.GetRawText()}."),
    };

    public static JsonElement[] Items(this JsonElement parent, string name, string path) => parent.Member(name) switch
    {
        null => [],
        { ValueKind: JsonValueKind.Array } array => [.. array.EnumerateArray()],
        _ => throw new InputException($"{path}: \"{name}\" must be a list, in [ ]."),
    };
}
