using System.Globalization;
using System.Text.Json.Nodes;

namespace Ceibo.Cli.Demo;

/// <summary>Payloads as words. A figure that the gateway left out is left out here too.</summary>
internal static class Wording
{
    public static string Number(JsonNode? figure, string format) =>
        figure is JsonValue value && value.TryGetValue(out double number)
            ? number.ToString(format, CultureInfo.InvariantCulture)
            : $"{figure}";

    public static string Readings(NodePicture node, JsonObject values) =>
        string.Join(", ", values.Select(value => $"{value.Key} {node.Value(value.Key)}"));

    public static string Link(string name, JsonObject link)
    {
        string? Part(string key, string before, string after) => link[key] is { } figure ? $"{before}{Number(figure, "0.#")}{after}" : null;

        string?[] parts =
        [
            Part("rssi_dbm", "", " dBm"),
            Part("expected_dbm", "model ", " dBm"),
            Part("distance_m", "", " m"),
            Part("margin_db", "margin ", " dB"),
            Part("lqi", "LQI ", ""),
        ];
        return $"{name}: {string.Join(", ", parts.OfType<string>())}";
    }

    public static string RangeTestProgress(string name, JsonObject progress) =>
        $"{name}: {progress["sent"]} of {progress["count"]} sent, {progress["received"]} received, {progress["tx_errors"]} TX errors, "
            + $"{progress["lost"]} lost";
}
