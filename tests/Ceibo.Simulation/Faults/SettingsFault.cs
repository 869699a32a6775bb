using System.Globalization;
using System.Text;
using Ceibo.Emulator;

namespace Ceibo.Simulation.Faults;

/// <summary>
/// Changes the settings of routers and of a sleeping node amid the other faults. Each request carries its number in
/// two settings, so that a node's flash shows which request it has saved, and whether that is all of it.
/// </summary>
internal sealed class SettingsFault
{
    private const int FirstRateMs = 10_000;

    private readonly GatewayRig _rig;
    private readonly Random _random;
    private readonly List<Publication> _responses;
    private int _requests;

    public SettingsFault(GatewayRig rig, Random random)
    {
        _rig = rig;
        _random = random;
        _responses = rig.Collect("response/node-settings");
        var position = Scenarios.Offset(rig.Mesh.Node(Scenarios.R2).Position, 10, 10);
        rig.Mesh.AddNode(new NodePlan(Scenarios.GeneratedAddress(5), "Sleeper", NodeRole.EndDevice, position)).Rejoin();
    }

    /// <summary>Sends one request now, and another within ten seconds, when the next fault may be striking.</summary>
    public void Strike()
    {
        Send();
        _rig.Mesh.At(_rig.NowMs + _random.Next(10_000), Send);
    }

    /// <summary>
    /// Call it once the faults have ended. A pending change is promised only while the gateway's flash works and its node stays.
    /// </summary>
    public void Audit(bool mustFinish, Tally tally)
    {
        bool IsPending(EmulatedNode node) => node.Joined && _rig.Info(node.Address)?["pending_settings"] is not null;
        Require(_rig.TryRunUntil(() => !_rig.Mesh.Nodes.Any(IsPending), TimeSpan.FromMinutes(10)), "settings stayed pending");
        foreach (var node in _rig.Mesh.Nodes.Skip(1))
        {
            string name = Encoding.ASCII.GetString(node.Settings.WrittenBytes("NI"));
            int saved = (int)ByteWriter.ToNumber(node.Settings.WrittenBytes("IR")) - FirstRateMs;
            Require(name == (saved == 0 ? node.Name : $"Request {saved}"), $"{node} saved half a change: {name} with the rate of {saved}");
            Require(!mustFinish || node.Settings["IR"] == FirstRateMs + saved, $"{node} was left with a change that is not saved");
            foreach (var response in _responses.Where(response => (string?)response["data"]?["node"] == node.Address))
            {
                int number = int.Parse((string)response["transaction"]!, CultureInfo.InvariantCulture);
                string state = (string)response["data"]!["state"]!;
                Require(saved >= number || (state == "pending" && !mustFinish), $"{node} never saved request {number}, which was {state}");
                tally.Add("settings changes " + state);
            }
        }
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new BrokenGuaranteeException(otherwise);
        }
    }

    private void Send()
    {
        var node = _rig.Mesh.Nodes[_random.Next(1, _rig.Mesh.Nodes.Count)];
        int number = ++_requests;
        _rig.Send(
            "request/node-settings",
            $$"""{"node":"{{node.Address}}","set":{"NI":"Request {{number}}","IR":{{FirstRateMs + number}}},"transaction":"{{number}}"}""");
    }
}
