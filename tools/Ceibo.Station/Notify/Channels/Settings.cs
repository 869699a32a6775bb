using System.Globalization;
using System.Text.Json;
using Ceibo.Common;
using Ceibo.Json;

namespace Ceibo.Station.Notify.Channels;

/// <summary>One object of the notify file. Each error names the file and the key, and none repeats a secret.</summary>
/// <param name="path">The keys that lead to this object, each followed by a dot.</param>
internal sealed class Settings(string file, string path, JsonElement members)
{
    public IEnumerable<string> Keys => members.EnumerateObject().Select(member => member.Name);

    public InputException Error(string key, string complaint) => new($"{file}: {path}{key} {complaint}");

    public InputException Missing(string key) => Error(key, "is missing.");

    /// <summary>A misspelt key would otherwise leave someone untold, with no sign of it.</summary>
    public void Allow(params string[] keys)
    {
        if (Keys.FirstOrDefault(key => !keys.Contains(key)) is { } unknown)
        {
            throw Error(unknown, $"is not a known key. {Spelling.Suggest(unknown, keys)}");
        }
    }

    public string? Text(string key) => Member(key) is { } value ? TextOf(key, value) : null;

    public string? TextOrDigits(string key) => Member(key) is { ValueKind: JsonValueKind.Number } number ? number.GetRawText() : Text(key);

    /// <summary>A list of at least one text. A single text counts as a list of one.</summary>
    public List<string> Texts(string key) => Member(key) switch
    {
        null => throw Missing(key),
        { ValueKind: JsonValueKind.Array } list when list.GetArrayLength() == 0 => throw Error(key, "is empty."),
        { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray().Select(item => TextOf(key, item))],
        { } one => [TextOf(key, one)],
    };

    /// <summary>The text of this key, or the content of the file that <c>key_file</c> names.</summary>
    public string? Secret(string key) => (Text(key), FileText($"{key}_file")) switch
    {
        ({ }, { }) => throw Error(key, $"and {key}_file are both given. Keep one."),
        (_, "") => throw Error($"{key}_file", "names an empty file."),
        var (text, content) => text ?? content,
    };

    /// <summary>The content of the file that this key names, from the notify file's folder.</summary>
    public string? FileText(string key)
    {
        if (Text(key) is not { } name)
        {
            return null;
        }

        try
        {
            return TextFile.Read(Path.Combine(Path.GetDirectoryName(file) ?? "", name)).Trim();
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            throw Error(key, $"cannot be read. {error.Message}");
        }
    }

    public Uri WebAddress(string key, string text) => Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
        ? url
        : throw Error(key, "must be an address that starts with https:// or http://.");

    public double? Number(string key, double least, double most) => Member(key) switch
    {
        null => null,
        { } value when double.TryParse(value.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number >= least && number <= most => number,
        _ => throw Error(key, $"must be a number from {least} to {most}."),
    };

    public long? Whole(string key, long least, long most) => Number(key, least, most) switch
    {
        null => null,
        { } number when double.IsInteger(number) => (long)number,
        _ => throw Error(key, "must be a whole number."),
    };

    public bool? Flag(string key) => Member(key) switch
    {
        null => null,
        { } value when bool.TryParse(value.ToString(), out var flag) => flag,
        _ => throw Error(key, "must be true or false."),
    };

    public Settings? Section(string key) => Member(key) is { } value ? SectionOf(key, value) : null;

    public List<Settings> Sections(string key) => Member(key) switch
    {
        null => throw Missing(key),
        { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray().Select((item, index) => SectionOf($"{key}[{index}]", item))],
        _ => throw Error(key, "must be a list, in [ ]."),
    };

    private JsonElement? Member(string key) =>
        members.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private string TextOf(string key, JsonElement value) =>
        value.ValueKind == JsonValueKind.String && value.GetString()!.Trim() is { Length: > 0 } text
            ? text
            : throw Error(key, "must be some text, in quotes.");

    private Settings SectionOf(string key, JsonElement value) =>
        value.ValueKind == JsonValueKind.Object
            ? new Settings(file, $"{path}{key}.", value)
            : throw Error(key, "must be an object, in { }.");
}
