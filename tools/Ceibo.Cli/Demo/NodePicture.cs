using System.Text.Json.Nodes;

namespace Ceibo.Cli.Demo;

/// <summary>The latest that the topics have said of one node.</summary>
internal sealed class NodePicture(string address)
{
    private readonly Dictionary<string, JsonNode?> values = [];

    public JsonObject? Info { get; set; }

    public string? State { get; set; }

    public DateTime? ReadAt { get; set; }

    public string Address => address;

    public string Name => Info?["name"]?.ToString() ?? address;

    /// <summary>A reading holds either the node's pins or the fields of one serial line, so it adds to what is known.</summary>
    public void Take(JsonObject reading)
    {
        foreach (var (sensor, value) in reading)
        {
            values[sensor] = value;
        }
    }

    /// <summary>A sensor's latest value with its unit, or nothing.</summary>
    public string Value(string sensor) =>
        values.GetValueOrDefault(sensor) is { } value
            ? $"{Wording.Number(value, "0.#")} {(Info?["units"] as JsonObject)?[sensor]}".TrimEnd()
            : "";
}
