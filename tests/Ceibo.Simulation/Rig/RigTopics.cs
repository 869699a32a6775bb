using System.Text;
using System.Text.Json.Nodes;

namespace Ceibo.Simulation;

/// <summary>An operator's side of a <see cref="GatewayRig"/>. Topics and filters are given without the gateway's prefix.</summary>
internal static class RigTopics
{
    public static List<Publication> Published(this GatewayRig rig, string filter)
    {
        return rig.Broker.Publications.FindAll(publication => Publication.Matches(rig.Prefix + filter, publication.Topic));
    }

    /// <summary>A list that fills from now on, in a long run too.</summary>
    public static List<Publication> Collect(this GatewayRig rig, string filter)
    {
        List<Publication> collected = [];
        rig.Broker.Published += Collector(rig.Prefix + filter, collected);
        return collected;
    }

    public static Publication? Retained(this GatewayRig rig, string topic) => rig.Broker.Retained.GetValueOrDefault(rig.Prefix + topic);

    public static Publication? Link(this GatewayRig rig, string from, string to) => rig.Retained($"links/{from}/{to}");

    public static Publication? Info(this GatewayRig rig, string address) => rig.Retained($"nodes/{address}/info");

    public static string? Availability(this GatewayRig rig, string address) =>
        (string?)rig.Retained($"nodes/{address}/availability")?["state"];

    public static List<Publication> Readings(this GatewayRig rig, string address = "+") => rig.Published($"nodes/{address}/reading");

    public static List<Publication> Alarms(this GatewayRig rig, string? kind = null, string state = "raised")
    {
        return rig.Published("alarms").FindAll(alarm => IsAlarm(alarm, kind, state));
    }

    public static List<JsonNode> ActiveAlarms(this GatewayRig rig) =>
        [.. rig.Retained("alarms/active")?["alarms"]?.AsArray().OfType<JsonNode>() ?? []];

    /// <summary>Runs until the next message that matches.</summary>
    public static Publication RunUntilPublished(
        this GatewayRig rig, string filter, Predicate<Publication>? wanted = null, double limitSeconds = 600)
    {
        List<Publication> seen = [];
        var collector = Collector(rig.Prefix + filter, seen, wanted);
        rig.Broker.Published += collector;
        try
        {
            rig.RunUntil(() => seen.Count > 0, limitSeconds);
            return seen[0];
        }
        finally
        {
            rig.Broker.Published -= collector;
        }
    }

    public static Publication RunUntilAlarm(this GatewayRig rig, string kind, string state = "raised", double limitSeconds = 600)
    {
        return rig.RunUntilPublished("alarms", alarm => IsAlarm(alarm, kind, state), limitSeconds);
    }

    public static Publication NextHealth(this GatewayRig rig) => rig.RunUntilPublished("health");

    public static void Send(this GatewayRig rig, string topic, string payload, bool retain = false, bool duplicate = false)
    {
        rig.Broker.Send(rig.Prefix + topic, Encoding.UTF8.GetBytes(payload), retain, duplicate);
    }

    /// <summary>Sends a request once the gateway is connected, and runs until its response.</summary>
    public static Publication Request(this GatewayRig rig, string name, string payload = "{}")
    {
        rig.RunUntil(() => rig.Broker.HasClient);
        rig.Send("request/" + name, payload);
        return rig.RunUntilPublished("response/" + name, limitSeconds: 30);
    }

    private static bool IsAlarm(Publication alarm, string? kind, string state) =>
        (kind is null || (string?)alarm["kind"] == kind) && (string?)alarm["state"] == state;

    private static Action<Publication> Collector(string filter, List<Publication> into, Predicate<Publication>? wanted = null) =>
        publication =>
    {
        if (Publication.Matches(filter, publication.Topic) && wanted?.Invoke(publication) != false)
        {
            into.Add(publication);
        }
    };
}
