using System.Text.Json.Nodes;
using Ceibo.Emulator;

namespace Ceibo.Simulation.Faults;

/// <summary>
/// An operator who renames, removes and replaces nodes in the middle of other faults, so that a request may be lost, refused or cut
/// short. Afterwards nothing retained may be stale.
/// </summary>
internal sealed class NodeRequests
{
    // A link from before a restart is withdrawn within an hour even if its node's neighbour table is never read.
    private static readonly TimeSpan SettlingLimit = TimeSpan.FromMinutes(70);

    private readonly GatewayRig _rig;
    private readonly Random _random;
    private readonly List<string> _addresses;
    private readonly List<Publication> _responses;
    private int _requests;

    public NodeRequests(GatewayRig rig, Random random)
    {
        _rig = rig;
        _random = random;
        _addresses = [.. rig.Mesh.Nodes.Skip(1).Select(node => node.Address)];
        _responses = rig.Collect("response/+");
        rig.Configure($$"""{"home_assistant":{"enabled":{{(random.Next(2) == 0 ? "true" : "false")}} } }""");
    }

    /// <summary>Raised with the address of a radio that a request tells to leave.</summary>
    public event Action<string>? ToldToLeave;

    public bool HaveBeenSent => _requests > 0;

    public void Edit() =>
        Send("edit-node", new() { ["name"] = $"Name {_requests}", ["lat"] = -2.152 + (_random.Next(100) / 1e5), ["lon"] = -79.976 });

    public void Remove() => Send("remove-node", new() { ["leave"] = _random.Next(4) == 0 });

    // The new radio is either one that never comes, or one of the mesh, which may have been removed and heard again.
    public void Replace()
    {
        string fresh = Scenarios.GeneratedAddress(100 + _requests);
        Send("replace-node", new() { ["with"] = _random.Next(2) == 0 ? fresh : AnyAddress() });
        _addresses.Add(fresh);
    }

    /// <summary>Call it once every fault has ended.</summary>
    public void Audit(Tally tally)
    {
        tally.Add("node requests carried out", _responses.Count(response => response["data"]?["node"] is not null));
        Require(StaleTopics.AfterSettling(_rig, SettlingLimit), "is stale");

        // What is retained must also agree with the config on flash, which the next start will use.
        var listed = _rig.Request("config")["data"]?["config"]?["nodes"]?.AsArray() ?? throw new BrokenGuaranteeException(
            $"the config cannot be read: {_responses[^1]}");
        var expected = listed.Select(node => $"{node!["address"]} {node["name"]} {Degrees(node["lat"])}").ToList();
        var retained = _addresses.Select(_rig.Info).OfType<Publication>().ToList();
        var actual = retained.ConvertAll(info => $"{info["address"]} {info["name"]} {Degrees(info["lat"])}");
        Require([.. expected.Where(node => !node.Contains("  ") && !actual.Contains(node))], "is in the config, but not retained so");
        Require(
            [.. actual.Where((node, i) => retained[i]["lat"] is not null && !listed.Any(entry => node.StartsWith(
                (string)entry!["address"]!, StringComparison.Ordinal)))],
            "keeps its position, but is not in the config");
    }

    private static string Degrees(JsonNode? value) => ((double?)value)?.ToString("F6", null) ?? "";

    private static void Require(List<string> faults, string meaning)
    {
        if (faults.Count > 0)
        {
            throw new BrokenGuaranteeException($"{faults[0]} {meaning} ({faults.Count} such topics)");
        }
    }

    private string AnyAddress() => _addresses[_random.Next(_addresses.Count)];

    private void Send(string name, JsonObject request)
    {
        request["node"] = AnyAddress();
        request["transaction"] = ++_requests;
        if ((bool?)request["leave"] == true)
        {
            ToldToLeave?.Invoke((string)request["node"]!);
        }

        _rig.Send("request/" + name, request.ToJsonString());
    }
}
