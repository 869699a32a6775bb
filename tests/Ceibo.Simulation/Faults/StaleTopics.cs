namespace Ceibo.Simulation.Faults;

/// <summary>Holds what the broker retains against the mesh as it really is, and against what the running gateway still stands by.</summary>
internal static class StaleTopics
{
    // Home Assistant's devices go at about two a second.
    private const int RepublishS = 10;
    private const int RoundS = 130;

    /// <summary>Runs until nothing retained is stale, and returns what still is after the limit.</summary>
    public static List<string> AfterSettling(GatewayRig rig, TimeSpan limit)
    {
        long endMs = rig.NowMs + (long)limit.TotalMilliseconds;
        while (true)
        {
            // A new connection would mend wrong payloads, so those have to come right without one.
            List<string> stale = WrongAvailabilities(rig) is { Count: > 0 } wrong ? wrong : NotRepublished(rig);
            if (stale.Count == 0 || rig.NowMs >= endMs)
            {
                return stale;
            }

            rig.RunSeconds(RoundS);
        }
    }

    /// <summary>The retained topics that hold an address, in their name or their payload.</summary>
    public static List<string> Mentioning(GatewayRig rig, string address) =>
    [
        .. rig.Broker.Retained.Values
            .Where(kept => (kept.Topic + kept.Text).Contains(address, StringComparison.Ordinal))
            .Select(kept => kept.Topic),
    ];

    private static List<string> WrongAvailabilities(GatewayRig rig) =>
    [
        .. rig.Broker.Retained.Values
            .Where(kept => Publication.Matches(rig.Prefix + "nodes/+/availability", kept.Topic))
            .Where(kept => (string?)kept["state"] == "online" != rig.Mesh.Nodes.Any(node => node.IsUp && kept.Topic.Contains(node.Address)))
            .Select(kept => kept.ToString()),
    ];

    // A gateway sends all its topics on a new connection. One that it does not send is one that it has lost sight of.
    private static List<string> NotRepublished(GatewayRig rig)
    {
        var before = rig.Broker.Retained.ToDictionary();
        rig.Broker.DropConnections();
        rig.RunUntil(() => rig.Broker.HasClient);
        rig.RunSeconds(RepublishS + (before.Keys.Count(topic => !topic.StartsWith(rig.Prefix, StringComparison.Ordinal)) * 2));
        List<string> stale = [];
        foreach (var (topic, old) in before)
        {
            var now = rig.Broker.Retained.GetValueOrDefault(topic);
            if (now == old)
            {
                stale.Add(old.ToString());
            }
            else if (now is not null && topic.EndsWith("/info", StringComparison.Ordinal) && Place(now) != Place(old)
                && old["lat"] is not null)
            {
                throw new BrokenGuaranteeException($"{old} was left retained, where the gateway has {now}");
            }
        }

        return stale;
    }

    private static string Place(Publication info) => $"{info["name"]} {info["lat"]} {info["lon"]}";
}
