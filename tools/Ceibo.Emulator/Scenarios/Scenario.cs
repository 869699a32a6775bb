using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Common;
using Ceibo.Propagation;

namespace Ceibo.Emulator;

/// <summary>One radio of a scenario.</summary>
internal sealed record NodePlan(string Address, string Name, NodeRole Role, GeoPoint Position)
{
    /// <summary>Its family, when that is not the scenario's.</summary>
    public RadioFamily? Family { get; init; }

    /// <summary>Its VR, when that is not the usual one. On Series 2 this chooses the image, such as 0x20A7 for transparent mode.</summary>
    public int? Firmware { get; init; }

    /// <summary>Straight from the box: factory settings, and in no network.</summary>
    public bool FactoryFresh { get; init; }

    /// <summary>A radio of the same firmware that was set up in another mesh. This one starts with what that one has written.</summary>
    public RadioSettings? SettingsFrom { get; init; }
}

/// <summary>Field figures for a pair of nodes, given by name or address. They replace the link's random shadowing.</summary>
internal sealed record MeasuredLink(string From, string To, int? Lqi = null, int? ReverseLqi = null)
{
    public double? DistanceM { get; init; }
    public double? MeanDbm { get; init; }
    public double TxErrorChance { get; init; }
}

/// <summary>A site to emulate, and the gateway config that goes with it. The first node is on the serial line.</summary>
internal sealed record Scenario(string Name, List<NodePlan> Nodes)
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public LeeModel Model { get; init; } = new();
    public RadioFamily Family { get; init; } = RadioFamily.S2;
    public List<MeasuredLink> Links { get; init; } = [];

    /// <summary>What the ground costs a pair of nodes, by their places in <see cref="Nodes"/>, the lower first.</summary>
    public Dictionary<(int, int), double> TerrainLossesDb { get; init; } = [];

    /// <summary>Time between each node's samples; 0 for none.</summary>
    public long SampleIntervalMs { get; init; } = 60_000;

    /// <summary>The config as a tree, for a caller that wants to add to it.</summary>
    public JsonObject Config(string brokerHost = "127.0.0.1", int brokerPort = 1883)
    {
        return new JsonObject
        {
            ["version"] = 1,
            ["gateway"] = Name,
            ["broker"] = new JsonObject { ["host"] = brokerHost, ["port"] = brokerPort, ["tls"] = false },
            ["radio"] = new JsonObject { ["baud"] = 115200, ["api_mode"] = 2 },
            ["model"] = new JsonObject { ["exponent"] = Model.Exponent, ["offset_db"] = Model.OffsetDb, ["tx_dbm"] = Model.TxDbm },
            ["coordinator"] = new JsonObject { ["lat"] = Degrees(Nodes[0].Position.Lat), ["lon"] = Degrees(Nodes[0].Position.Lon) },
            ["nodes"] = NodeConfigs(),
            ["links"] = new JsonArray([.. Links.Where(link => link.DistanceM is not null).Select(LinkConfig)]),
        };
    }

    public string ConfigJson(string brokerHost = "127.0.0.1", int brokerPort = 1883) =>
        Config(brokerHost, brokerPort).ToJsonString(Readable);

    private static double Degrees(double value) => Math.Round(value, 7);

    private static JsonObject NodeConfig(NodePlan node) => new()
    {
        ["address"] = node.Address,
        ["name"] = node.Name,
        ["lat"] = Degrees(node.Position.Lat),
        ["lon"] = Degrees(node.Position.Lon),
        ["sensors"] = new JsonArray(
            new JsonObject { ["pin"] = "AD0", ["name"] = "temperature", ["unit"] = "°C", ["scale"] = 0.1, ["offset"] = -50 },
            new JsonObject { ["pin"] = "AD1", ["name"] = "humidity", ["unit"] = "%", ["scale"] = 0.1 },
            new JsonObject { ["pin"] = "DIO4", ["name"] = "motion" }),
    };

    private JsonArray NodeConfigs()
    {
        JsonObject[] nodes = [.. Nodes.Skip(1).Select(NodeConfig)];
        var losses = TerrainLossesDb.Select(loss => (From: loss.Key.Item1, To: loss.Key.Item2, LossDb: loss.Value));
        TerrainJson.Write(nodes, [.. losses.Where(loss =>
            Model.ExpectedDbm(Nodes[loss.From].Position.DistanceM(Nodes[loss.To].Position)) - loss.LossDb
            > Family.SensitivityDbm - TerrainJson.InaudibleDb)]);
        return new JsonArray(nodes);
    }

    private JsonObject LinkConfig(MeasuredLink link) => new()
    {
        ["from"] = AddressOf(link.From),
        ["to"] = AddressOf(link.To),
        ["distance_m"] = link.DistanceM,
    };

    private string AddressOf(string nameOrAddress) => Nodes.Find(node => node.Name == nameOrAddress)?.Address ?? nameOrAddress;
}
