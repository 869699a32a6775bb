using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Common;

namespace Ceibo.Planning.Output;

/// <summary>
/// The PAN id and the channel of one gateway's mesh, in the network file that <c>ceibo radio</c> reads. The plan leaves out
/// the key, which setting up the coordinator adds. From then on the file belongs to the radios, and no plan changes it.
/// </summary>
internal sealed record PlannedNetwork(string PanId, int? Channel, bool IsInUse)
{
    public const string FileName = "ceibo-network.json";

    // The channels that every XBee model has. The first two lie between the usual Wi-Fi channels, and the rest keep apart.
    private static readonly int[] Channels = [15, 20, 12, 23, 17, 13, 22, 18, 14, 21, 16, 19];

    /// <summary>Each mesh gets a channel of its own while they last, and then the one whose other users are furthest away.</summary>
    /// <param name="coordinators">Each names its gateway.</param>
    /// <param name="folder">Holds a folder for each gateway.</param>
    public static Dictionary<Device, PlannedNetwork> Assign(List<Device> coordinators, string folder)
    {
        Dictionary<Device, PlannedNetwork> networks = [];
        foreach (var coordinator in coordinators)
        {
            if (InUse(Path.Combine(folder, coordinator.Gateway!)) is { } network)
            {
                networks[coordinator] = network;
            }
        }

        foreach (var coordinator in coordinators.Where(coordinator => !networks.ContainsKey(coordinator)))
        {
            var channel = Channels.MaxBy(channel => networks.Where(other => other.Value.Channel == channel)
                .Min(other => (double?)other.Key.Position.DistanceM(coordinator.Position)) ?? double.PositiveInfinity);

            // From the gateway's name and place, so that the same plan gives the same id and another forest's does not.
            var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{coordinator.Gateway} {Units.Position(coordinator.Position)}"));
            networks[coordinator] = new PlannedNetwork(Convert.ToHexString(hash, 0, sizeof(long)), channel, IsInUse: false);
        }

        return networks;
    }

    public void WriteTo(string folder)
    {
        if (!IsInUse)
        {
            var root = new JsonObject { ["version"] = 1, ["pan_id"] = PanId, ["channel"] = Channel };
            TextFile.WriteAtomically(
                Path.Combine(folder, FileName),
                root.ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" }) + "\n");
        }
    }

    private static PlannedNetwork? InUse(string folder)
    {
        var path = Path.Combine(folder, FileName);
        return File.Exists(path) && JsonInput.Parse(TextFile.Read(path), path) is var root && root.Member("link_key") is not null
            ? new PlannedNetwork(root.Text("pan_id") ?? "", (int?)root.Number("channel", path), IsInUse: true)
            : null;
    }
}
