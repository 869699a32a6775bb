using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Desktop.Mqtt;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.RangeTest;

/// <summary>A broker on which the test plays the gateway, message by message, as docs/mqtt.md has it.</summary>
internal sealed class ScriptedGateway(EmbeddedBroker broker, TopicRecorder client) : IAsyncDisposable
{
    public const string Node = "0013A20040E43745";

    private const string Requests = "ceibo/hill/request/range-test";

    private int requestsTaken;

    public BrokerAddress Address => broker.Address;

    /// <summary>The number of the test that was accepted last.</summary>
    public int Test { get; private set; }

    public int RequestCount => client.On(Requests).Count;

    public static async Task<ScriptedGateway> StartAsync(string? state = "online")
    {
        var broker = await EmbeddedBroker.StartAsync();
        var gateway = new ScriptedGateway(broker, await TopicRecorder.StartAsync(broker.Address));
        if (state is not null)
        {
            await gateway.SetStateAsync("hill", state);
            await gateway.PublishAsync("health", new { boot = 7 }, retain: true);
        }

        return gateway;
    }

    public Task SetStateAsync(string name, string state) =>
        client.PublishAsync($"ceibo/{name}/state", JsonSerializer.Serialize(new { state }), retain: true);

    public Task PublishAsync(string topic, object payload, bool retain = false) =>
        client.PublishAsync($"ceibo/hill/{topic}", JsonSerializer.Serialize(payload), retain);

    public async Task<JsonNode> NextRequestAsync()
    {
        await Wait.UntilAsync(() => RequestCount > requestsTaken, () => "a request");
        return JsonNode.Parse(client.On(Requests)[requestsTaken++].Payload)!;
    }

    public async Task<JsonNode> AcceptAsync(int count)
    {
        var request = await NextRequestAsync();
        await PublishAsync(
            "response/range-test",
            new { status = "ok", data = new { test = ++Test, node = Node, count }, transaction = request["transaction"] });
        return request;
    }

    public Task ProgressAsync(int sent, int? rssiDbm) =>
        PublishAsync("range-test/progress", new { test = Test, node = Node, count = 4, sent, received = sent, rssi_dbm = rssiDbm });

    public Task FinishAsync(int sent, int[] samplesDbm, int hops = 1, bool cancelled = false, int boot = 7) =>
        PublishAsync("range-test/result", new
        {
            boot,
            test = Test,
            node = Node,
            name = "Ruteador [1]",
            sent,
            received = samplesDbm.Length,
            tx_errors = 0,
            lost = sent - samplesDbm.Length,
            cancelled,
            hops,
            local_rssi = samplesDbm.Length == 0
            ? null
            : new { samples = samplesDbm.Length, mean_dbm = samplesDbm.Average(), min_dbm = samplesDbm.Min(), max_dbm = samplesDbm.Max() },
            verdict = samplesDbm.Length == 0 ? "fail" : "pass",
            message = "The scripted reason.",
        });

    /// <summary>A whole test of four packets, of which those without a sample are lost.</summary>
    public async Task<JsonNode> PlayAsync(params int[] samplesDbm)
    {
        var request = await AcceptAsync(count: 4);
        for (var packet = 0; packet < 4; packet++)
        {
            await ProgressAsync(packet + 1, packet < samplesDbm.Length ? samplesDbm[packet] : null);
        }

        await FinishAsync(sent: 4, samplesDbm);
        return request;
    }

    public async ValueTask DisposeAsync()
    {
        client.Dispose();
        await broker.DisposeAsync();
    }
}
