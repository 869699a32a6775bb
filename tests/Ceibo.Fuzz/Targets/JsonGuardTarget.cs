using System.Text;
using System.Text.Json;
using Ceibo.Config;
using Ceibo.Json;

namespace Ceibo.Fuzz.Targets;

/// <summary>The JSON guard against System.Text.Json, and then the config's reader and warnings on the same text.</summary>
internal sealed class JsonGuardTarget : IFuzzTarget
{
    private static readonly JsonDocumentOptions Strict = new() { MaxDepth = JsonGuard.MaxDepth, AllowDuplicateProperties = false };

    public string Name => "json";

    public string[] Assemblies => ["Ceibo.Core"];

    public IEnumerable<byte[]> Seeds() => new[]
    {
        """{"a":[-1.5e3,{"b":"ñ\n\u00f1\ud83c\udf33\\"}], "c" : null,"d":[[1, 2],[1, 2]],"e":true}""",
        """
        {"gateway":"g","broker":{"host":"h"},"utc_offset":"-05:00","coordinator":{"lat":-2,"lon":-79},
        "sensors":[{"pin":"AD0","preset":"tmp36"},{"field":"T","unit":"V"}],
        "nodes":[{"address":"0013A20000000001","name":"a","lat":2,"lon":-79,"sensors":[{"pin":"DIO4","name":"m"}]}],
        "links":[{"from":"0013A20000000001","to":"0013A20000000002","distance_m":5}],
        "rules":[{"name":"r","sensor":"T","above":5,"except":["a"],"between":["18:00","6:00"],"and":{"sensor":"DIO4","edge":"rising"}}]}
        """,
    }.Select(Encoding.UTF8.GetBytes);

    public void Run(byte[] input)
    {
        JsonValue root;
        try
        {
            root = JsonGuard.Check(input, ConfigReader.MaxBytes);
        }
        catch (BadInputException error)
        {
            RequireGoodCause(input, error.Message);
            return;
        }

        using var reference = JsonDocument.Parse(TextEncoding.ToUtf8(input), Strict);
        Compare(root, reference.RootElement);
        Compare(JsonGuard.Check(root.ToBytes(), int.MaxValue), reference.RootElement);
        try
        {
            Warnings.Of(ConfigReader.Read(input));
        }
        catch (BadInputException)
        {
            // Valid JSON need not be a valid config.
        }
    }

    /// <summary>Only the guard's own limits may refuse what the library takes.</summary>
    private static void RequireGoodCause(byte[] input, string message)
    {
        string[] limits = ["encoding", "at most", "\\u0000", "valid escape", "write a number like", "a JSON object", "too large"];
        if (limits.Any(limit => message.Contains(limit, StringComparison.Ordinal)))
        {
            return;
        }

        try
        {
            JsonDocument.Parse(TextEncoding.ToUtf8(input), Strict).Dispose();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return;
        }

        throw new InvalidOperationException($"Valid JSON was refused: {message}");
    }

    private static void Compare(JsonValue value, JsonElement expected)
    {
        bool isSame = expected.ValueKind switch
        {
            JsonValueKind.Object => value.Members.Count == expected.GetPropertyCount(),
            JsonValueKind.Array => value.Items().Length == expected.GetArrayLength(),
            JsonValueKind.String => value.AsText() == expected.GetString(),
            JsonValueKind.Number => IsNear((double)value.Decode(), expected.GetDouble()),
            JsonValueKind.Null => value.IsNull,
            _ => (bool)value.Decode() == expected.GetBoolean(),
        };
        if (!isSame)
        {
            throw new InvalidOperationException($"{value} was not read as {expected}.");
        }

        var children = value.IsObject ? expected.EnumerateObject().Select(member => (value.Member(member.Name), member.Value))
            : value.IsList ? value.Items().Zip(expected.EnumerateArray())
            : [];
        foreach (var (child, expectedChild) in children)
        {
            Compare(child, expectedChild);
        }
    }

    // The reader stops at 1e60 either way, far beyond any setting.
    private static bool IsNear(double read, double expected) => Math.Abs(expected) > 1e50
        ? Math.Abs(read) > 1e49
        : Math.Abs(read - expected) <= (1e-14 * Math.Abs(expected)) + 1e-40;
}
