using System.Text.Json;
using Ceibo.Propagation;

namespace Ceibo.Common;

/// <summary>
/// A plan.geojson, or any other GeoJSON, as the planner and the emulator both read it:
/// its features, and the settings that it was planned with.
/// </summary>
/// <param name="Root">A collection, one feature or a bare geometry.</param>
/// <param name="Path">What messages call the file.</param>
internal sealed record PlanFile(JsonElement Root, string Path)
{
    public const string SettingsKey = "plan";

    /// <summary>Null unless <c>ceibo plan</c> wrote the file.</summary>
    public JsonElement? Settings => Root.Member(SettingsKey);

    public LeeModel Model => ModelJson.Read(Settings?.Member("model"), Path);

    /// <summary>What the ground costs each pair of devices, by their names. A plan for flat ground has none.</summary>
    public IEnumerable<(string From, string To, double LossDb)> TerrainLosses =>
        (Settings?.Member("terrain") ?? default).Items("losses_db", Path).Select(loss => loss.ValueKind == JsonValueKind.Array
            && loss.EnumerateArray().ToArray() is [var from, var to, { ValueKind: JsonValueKind.Number } db]
            && db.GetDouble() is >= 0 and <= 100
            ? (from.ToString(), to.ToString(), db.GetDouble())
            : throw new InputException($"{Path}: each of \"losses_db\" must be two names and 0 to 100 dB, not {loss.GetRawText()}."));

    public IEnumerable<PlanFeature> Features
    {
        get
        {
            var type = Root.Text("type") ?? "FeatureCollection";
            foreach (var (index, feature) in (type == "FeatureCollection" ? Root.Items("features", Path) : [Root]).Index())
            {
                if ((type is "FeatureCollection" or "Feature" ? feature.Member("geometry") : feature) is { } geometry)
                {
                    yield return new PlanFeature(index + 1, geometry, feature.Member("properties") ?? default);
                }
            }
        }
    }
}

/// <param name="Number">Its place in the file, from 1.</param>
/// <param name="Geometry">As the file has it, unchecked.</param>
/// <param name="Properties">Undefined when the feature has none.</param>
internal sealed record PlanFeature(int Number, JsonElement Geometry, JsonElement Properties)
{
    public string? Name => Property("name");

    public string? Role => Property("role");

    public string? Address => Property("address");

    public string? Gateway => Property("gateway");

    public bool IsPoint => Geometry.Text("type") == "Point";

    /// <summary>Of a Point; null if its coordinates are not two numbers.</summary>
    public GeoPoint? Position => Geometry.Member("coordinates") is { ValueKind: JsonValueKind.Array } coordinates
        && coordinates.EnumerateArray().ToArray() is [{ ValueKind: JsonValueKind.Number } lon, { ValueKind: JsonValueKind.Number } lat, ..]
        ? new GeoPoint(lat.GetDouble(), lon.GetDouble())
        : null;

    private string? Property(string name) => Properties.Text(name) is { Length: > 0 } text ? text : null;
}
