using System.Text.Json.Nodes;
using Ceibo.Config;

namespace Ceibo.Common;

/// <summary>Writes what the ground costs each link into the nodes of a gateway config, for a plan and for an emulated site alike.</summary>
internal static class TerrainJson
{
    public const string Key = "terrain";

    /// <summary>A pair that is expected further under the sensitivity than this is never heard, and not worth a gateway's memory.</summary>
    public const double InaudibleDb = 4;

    /// <param name="nodes">Their ids count from 1, after the coordinator's.</param>
    /// <param name="losses">Each pair once, by id, the lower first. A node that has too many keeps the smallest.</param>
    public static void Write(IReadOnlyList<JsonObject> nodes, IReadOnlyList<(int From, int To, double LossDb)> losses)
    {
        var byNode = losses.ToLookup(loss => loss.To);
        foreach (var id in losses.SelectMany(loss => new[] { loss.From, loss.To })
            .Where(id => id != TerrainConfig.CoordinatorId)
            .Distinct())
        {
            var terrain = nodes[id - 1][Key] = new JsonObject { ["id"] = id };
            if (byNode.Contains(id))
            {
                terrain["losses"] = new JsonArray([.. byNode[id].OrderBy(loss => loss.LossDb).Take(TerrainConfig.MaxLosses)
                    .Select(loss => new JsonObject { ["to"] = loss.From, ["loss_db"] = loss.LossDb })]);
            }
        }
    }
}
