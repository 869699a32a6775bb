using System.Text.Json.Nodes;
using Ceibo.Common;
using Ceibo.Planning.Output;
using Ceibo.Propagation;

namespace Ceibo.Planning;

/// <summary>
/// Ties radios to the spots of a config. A wrong address would have the gateway judge a link by the
/// wrong distance and send a technician to the wrong tree, so anything that looks like a slip is refused.
/// </summary>
internal sealed class Binder
{
    // Farther from the planned spot than this is a lost sign or swapped coordinates.
    private const double FarthestMoveM = 2000;

    private readonly ConfigFile config;
    private readonly List<JsonObject> spots;

    public Binder(ConfigFile config)
    {
        config.Check();
        this.config = config;
        spots = [.. PlanConfig.Nodes(config).Prepend(config.Root["coordinator"]).OfType<JsonObject>()];
    }

    /// <summary>Changes the config in memory, and returns what it did as sentences.</summary>
    public List<string> Bind(string spotName, string addressText, GeoPoint? position, bool replace)
    {
        var spot = Find(spotName.Trim());
        var address = RadioAddress.Parse(addressText);
        var oldAddress = PlanConfig.AddressOf(spot);
        var oldSpot = spots.Find(other => other != spot && PlanConfig.AddressOf(other) == address);
        List<string> done = [$"{NameOf(spot)} is now {address}."];
        if (oldSpot is not null)
        {
            Require(replace, $"{address} is already at {NameOf(oldSpot)}. If the radio has moved, add --replace.");
            oldSpot.Remove("address");
            done.Add($"{NameOf(oldSpot)} has no radio now.");
            done.AddRange(ForgetLinks(address));
        }

        if (oldAddress is not null && oldAddress != address)
        {
            Require(replace, $"{NameOf(spot)} already has the radio {oldAddress}. If it was swapped, add --replace.");
            Rename(oldAddress, address);
            done.Add($"It takes the place of {oldAddress}.");
        }

        spot.Remove("address");
        spot.Insert(0, "address", address);
        if (position is not null)
        {
            done.AddRange(Move(spot, position));
        }

        var waiting = PlanConfig.Nodes(config).Count(node => PlanConfig.AddressOf(node) is null);
        done.Add(waiting == 0 ? "Every spot has its radio." : $"Spots without a radio: {waiting}.");
        return done;
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InputException(otherwise);
        }
    }

    private static IEnumerable<string> Move(JsonObject spot, GeoPoint position)
    {
        var planned = spot["lat"] is { } lat && spot["lon"] is { } lon ? new GeoPoint((double)lat, (double)lon) : position;
        var movedM = planned.DistanceM(position);
        Require(
            movedM <= FarthestMoveM,
            $"{Units.Position(position)} is {movedM / 1000:0} km from the planned {Units.Position(planned)}. Latitude comes first; "
                + "south and west are negative.");
        PlanConfig.Place(spot, position);
        string[] terrain = spot[TerrainJson.Key] is null
            ? []
            : ["Its losses to the ground are those of the planned spot. Plan again with --keep and --terrain to renew them."];
        return movedM >= 1
            ? [$"It hangs {movedM:0} m from the planned spot. Run ceibo audit to see that the layout still holds.", .. terrain]
            : [];
    }

    private string NameOf(JsonObject spot) =>
        (string?)spot["name"]
        ?? (spot == config.Root["coordinator"] ? Device.CoordinatorName : PlanConfig.AddressOf(spot) ?? "An unnamed spot");

    private JsonObject Find(string name)
    {
        List<JsonObject> Named(string wanted) =>
            spots.FindAll(spot => NameOf(spot).Trim().Equals(wanted, StringComparison.OrdinalIgnoreCase));

        var free = spots.Where(spot => PlanConfig.AddressOf(spot) is null).Select(NameOf).ToList();
        return (Named(name) is [_, ..] exact ? exact : Named(Device.RouterPrefix + name)) switch
        {
            [var only] => only,
            [] =>
                throw new InputException(
                    $"There is no spot '{name}'. "
                        + $"{(free.Count > 0 ? $"Without a radio: {Units.Few(free)}." : "No spot is waiting for a radio.")}"),
            var many => throw new InputException($"{many.Count} spots are named '{name}'. Give them different names."),
        };
    }

    /// <summary>A swapped radio inherits whatever named the old one: its measured links, its rules and the button's target.</summary>
    private void Rename(string oldAddress, string address)
    {
        static IEnumerable<JsonNode> Leaves(JsonNode? node) => node switch
        {
            JsonObject members =>
                members.Where(member => member.Key is not ("name" or "message")).SelectMany(member => Leaves(member.Value)),
            JsonArray items => items.SelectMany(Leaves),
            _ => node is null ? [] : [node],
        };

        string[] sections = ["links", "rules", "range_test"];
        foreach (var leaf in sections.SelectMany(key => Leaves(config.Root[key]))
            .Where(leaf => RadioAddress.Normalise(leaf.ToString()) == oldAddress)
            .ToList())
        {
            leaf.ReplaceWith(address);
        }
    }

    /// <summary>Distances measured to a radio's old tree are wrong at its new one.</summary>
    private IEnumerable<string> ForgetLinks(string address)
    {
        var removed = (config.Root["links"] as JsonArray)?.RemoveAll(link =>
            PlanConfig.AddressOf(link, "from") == address || PlanConfig.AddressOf(link, "to") == address);
        return removed > 0 ? [$"Removed {Units.Count(removed.Value, "measured link")} of its old spot."] : [];
    }
}
