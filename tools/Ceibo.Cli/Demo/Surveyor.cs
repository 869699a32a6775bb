using System.Text;
using Ceibo.Common;
using Ceibo.Emulator;
using Ceibo.Propagation;

namespace Ceibo.Cli.Demo;

/// <summary>
/// Plays the person in a survey. When a range test says that its node is at another distance, the node is carried there,
/// out of hearing of the other routers so that its packets go direct. Some time after the last test it is put back.
/// </summary>
internal sealed class Surveyor(EmulatedMesh mesh, Action<string> announce)
{
    private const double SameSpotM = 1;
    private const double FarthestM = 100_000;
    private const int OutOfHearingDb = 100;
    private const int DefaultPackets = 50;
    private const int DefaultIntervalMs = 1000;
    private const int PatienceMs = 60_000;

    private readonly Dictionary<EmulatedNode, Walk> walks = [];

    public string Topic => $"ceibo/{mesh.Scenario.Name}/request/range-test";

    /// <summary>Takes a request on the mesh's thread, before the gateway sends its first packet.</summary>
    public void Hear(byte[] payload)
    {
        try
        {
            var request = JsonInput.Parse(Encoding.UTF8.GetString(payload), Topic);
            var name = request.Text("node") ?? "";
            var node = mesh.Nodes.Skip(1)
                .FirstOrDefault(node =>
                    node.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase) || node.Address == RadioAddress.Normalise(name));
            var lastsMs = (request.Number("count", Topic) ?? DefaultPackets) * (request.Number("interval_ms", Topic) ?? DefaultIntervalMs);
            if (node is not null && request.Number("distance_m", Topic) is > 0 and <= FarthestM and var distanceM)
            {
                Carry(node, distanceM, mesh.NowMs + (long)Math.Clamp(lastsMs, 0, int.MaxValue) + PatienceMs);
            }
        }
        catch (InputException)
        {
            // The gateway answers a faulty request.
        }
    }

    private void Carry(EmulatedNode node, double distanceM, long untilMs)
    {
        var hub = mesh.Coordinator;
        if (!walks.TryGetValue(node, out var walk))
        {
            var taped = mesh.Scenario.Links.Find(link => link.From == hub.Address && link.To == node.Address)?.DistanceM;
            if (Math.Abs(distanceM - (taped ?? hub.Position.DistanceM(node.Position))) < SameSpotM)
            {
                return;
            }

            walk = new Walk(
                node.Position,
                [.. node.Links.SelectMany(link => new[] { link, link.Reverse }).Select(link => (link, link.BaseDbm, link.MeasuredLqi))],
                0);
        }

        walks[node] = walk with { UntilMs = untilMs };
        var eastM = (walk.Home.Lon - hub.Position.Lon) * GeoPoint.MetresPerDegreeLon(hub.Position.Lat);
        var (east, north) = Math.SinCos(
            Math.Atan2(eastM, (walk.Home.Lat - hub.Position.Lat) * GeoPoint.MetresPerDegreeLat(hub.Position.Lat)));
        node.MoveTo(Scenarios.Offset(hub.Position, east * distanceM, north * distanceM));
        SetOthersLoss(node, OutOfHearingDb);
        announce($"{node.Name} is carried to {distanceM:0.##} m for a range test.");
        mesh.At(untilMs, () => PutBack(node));
    }

    private void PutBack(EmulatedNode node)
    {
        if (walks.TryGetValue(node, out var walk) && walk.UntilMs <= mesh.NowMs && walks.Remove(node))
        {
            node.MoveTo(walk.Home);
            walk.Links.ForEach(before => (before.Link.BaseDbm, before.Link.MeasuredLqi) = (before.BaseDbm, before.Lqi));
            SetOthersLoss(node, 0);
            announce($"{node.Name} is back on its tree.");
        }
    }

    private void SetOthersLoss(EmulatedNode node, double lossDb) =>
        node.Links.Select(link => link.To)
            .Where(other => other != mesh.Coordinator)
            .ToList()
            .ForEach(other => mesh.Attenuate(node, other, lossDb));

    private sealed record Walk(GeoPoint Home, List<(EmulatedLink Link, double BaseDbm, int? Lqi)> Links, long UntilMs);
}
