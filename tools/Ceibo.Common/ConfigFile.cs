using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Config;
using Ceibo.Json;

namespace Ceibo.Common;

/// <summary>
/// A gateway config opened for editing. The file is the user's, so saving keeps every other key,
/// their order, the spelling of numbers, accents, the indentation and the line endings.
/// </summary>
internal sealed class ConfigFile
{
    private const int DefaultIndent = 2;
    private const int WidestIndent = 8;

    private readonly string path;
    private readonly JsonSerializerOptions layout;

    private ConfigFile(string path, JsonObject root, string originalText)
    {
        this.path = path;
        Root = root;
        layout = LayoutOf(originalText);
    }

    public JsonObject Root { get; }

    public static ConfigFile Load(string path)
    {
        var text = TextFile.Read(path);
        JsonNode? root;
        try
        {
            var options = new JsonDocumentOptions { AllowTrailingCommas = true, AllowDuplicateProperties = false };
            root = JsonNode.Parse(text, documentOptions: options);
        }
        catch (JsonException error)
        {
            throw new InputException(Explain(path, text, error), error);
        }

        return root is JsonObject config
            ? new ConfigFile(path, config, text)
            : throw new InputException($"{path} is not a gateway config: it must be one JSON object, in {{ }}.");
    }

    /// <summary>A new config, which <see cref="Save"/> writes to the path.</summary>
    public static ConfigFile Create(string path, JsonObject root) => new(path, root, "");

    /// <summary>The object under a top-level key, added at the end if it is absent.</summary>
    public JsonObject Section(string key)
    {
        Root[key] ??= new JsonObject();
        return Root[key] as JsonObject ?? throw new InputException($"{path}: \"{key}\" must be an object, in {{ }}.");
    }

    public string ToText() => Root.ToJsonString(layout) + layout.NewLine;

    /// <summary>Runs the gateway's own reader over the config as it now stands.</summary>
    public void Check()
    {
        try
        {
            ConfigReader.Read(Encoding.UTF8.GetBytes(ToText()));
        }
        catch (BadInputException error)
        {
            throw new InputException($"{path} was not changed, because the gateway would refuse it: {error.Message}", error);
        }
    }

    public void Save() => SaveAs(path);

    /// <summary>Writes nothing that the gateway would refuse. A copy is no more readable than its original.</summary>
    public void SaveAs(string target)
    {
        Check();
        TextFile.WriteAtomically(target, ToText(), permissionsOf: path);
    }

    private static string Explain(string path, string text, JsonException error)
    {
        var where = error.LineNumber is { } line ? $"{path}, line {line + 1}" : path;
        try
        {
            var options = new JsonDocumentOptions
            {
                AllowTrailingCommas = true,
                AllowDuplicateProperties = false,
                CommentHandling = JsonCommentHandling.Skip,
            };
            JsonDocument.Parse(text, options).Dispose();
            return $"{where}: rewriting the file would lose its comments. Remove them, or make the change by hand.";
        }
        catch (JsonException)
        {
            return $"{where}: not valid JSON. {error.Message.Split(" LineNumber:")[0]}";
        }
    }

    private static JsonSerializerOptions LayoutOf(string text)
    {
        var lines = text.Trim().Split('\n');
        var indented = lines.FirstOrDefault(line => line.Trim().Length > 0 && line[0] is ' ' or '\t');
        var indent = indented?.TakeWhile(character => character == indented[0]).Count() ?? DefaultIndent;
        return new JsonSerializerOptions
        {
            // A config on one line was probably squeezed to fit the board.
            WriteIndented = text.Length == 0 || lines.Length > 1,
            IndentCharacter = indented?[0] ?? ' ',
            IndentSize = Math.Min(indent, WidestIndent),
            NewLine = text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
    }
}
