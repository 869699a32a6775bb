using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Common;
using Ceibo.Terrain;

namespace Ceibo.Planning;

/// <summary>A plan's files record the limits that it was made for, so that an audit can judge it by them.</summary>
internal static class PlanSettings
{
    public static JsonObject Write(RadioLimits limits, int seed)
    {
        var settings = new JsonObject
        {
            ["link_max_m"] = limits.LinkMaxM,
            ["reach_m"] = limits.ReachM,
            ["spacing_m"] = limits.SpacingM,
            ["sensitivity_dbm"] = limits.SensitivityDbm,
            ["seed"] = seed,
            ["model"] = ModelJson.Write(limits.Model, []),
        };
        if (limits.SigmaDb is { } sigmaDb)
        {
            settings["sigma_db"] = sigmaDb;
        }

        if (limits.Ground is { } ground)
        {
            settings["terrain"] = new JsonObject
            {
                ["file"] = Path.GetFileName(ground.Relief.Name),
                ["antenna_height_m"] = ground.AntennaM,
            };
        }

        return settings;
    }

    public static RadioLimits Read(JsonElement settings, string path) => new()
    {
        LinkMaxM = settings.Number("link_max_m", path) ?? RadioLimits.StudyLinkMaxM,
        ReachM = settings.Number("reach_m", path) ?? RadioLimits.StudyLinkMaxM,
        SpacingM = settings.Number("spacing_m", path) ?? 0,
        SensitivityDbm = settings.Number("sensitivity_dbm", path) ?? new RadioLimits().SensitivityDbm,
        Model = ModelJson.Read(settings.Member("model"), path),
        SigmaDb = settings.Number("sigma_db", path),
        RecordedTerrain = settings.Member("terrain") is { } terrain
            ? new TerrainChoice(terrain.Text("file") ?? "a file", terrain.Number("antenna_height_m", path))
            : null,
    };
}
