using System.Buffers;
using System.Collections.Concurrent;
using Ceibo.Flashing;
using Ceibo.Simulation;
using Ceibo.Simulation.Updates;
using Ceibo.TestSupport;
using MQTTnet;

namespace Ceibo.EndToEnd.Tests.Update;

/// <summary>The command and Mosquitto are real. The gateways behind them run in virtual time, so that a trial takes a moment.</summary>
[TestClass]
public sealed class UpdateCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    public async Task Gateways_are_updated_in_turn_and_the_first_failure_stops_the_rest()
    {
        using var broker = await Mosquitto.StartAsync();
        using var relay = await broker.Address.ConnectAsync();
        var gateways = ((string[])["north", "south", "west"]).ToDictionary(name => name, NewGateway);
        File.Copy(folder.PathOf("north.key"), folder.PathOf("south.key"), overwrite: true);
        ConcurrentQueue<(string Topic, byte[] Payload)> requests = [];
        relay.ApplicationMessageReceivedAsync += received =>
        {
            requests.Enqueue((received.ApplicationMessage.Topic, received.ApplicationMessage.Payload.ToArray()));
            return Task.CompletedTask;
        };
        await relay.SubscribeAsync("ceibo/+/request/update");

        using var update = CeiboProcess.Start(Arguments(broker.Port, MadeUpImages.Updatable("1.1.0"), "north", "south,west"));
        while (await NextRequestAsync() is var (topic, payload))
        {
            // What a board can take over TLS, less MQTT's own header and the longest name of a gateway.
            Assert.IsLessThan(4096 - 7 - 48, topic.Length + payload.Length);
            var rig = gateways[topic.Split('/')[1]].Rig;
            rig.RunUntil(() => rig.Broker.HasClient);
            rig.Broker.Send(topic, payload);
            var response = rig.RunUntilPublished("response/update");
            rig.RunMinutes((string?)response["data"]?["state"] == "restarting" ? 4 : 0);
            await relay.PublishBinaryAsync(response.Topic, response.Payload);
        }

        var result = await update.WaitForExitAsync();
        Assert.AreEqual(1, result.ExitCode, result.Error);
        Assert.AreEqual("north: It runs 1.1.0, which has passed its trial.", result.Output.Trim());
        Assert.MatchesRegex("north:  [1-9][0-9]% receiving 1.1.0", result.Error);
        Assert.MatchesRegex("ceibo: south: It refused the update. The package's tag is wrong.* Not updated: west.", result.Error);
        CollectionAssert.AreEqual(new[] { 2, 1, 0 }, gateways.Values.Select(gateway => gateway.Loader.Started.Count).ToArray());

        async Task<(string, byte[])?> NextRequestAsync()
        {
            await Wait.UntilAsync(() => !requests.IsEmpty || update.HasExited, update.ToString);
            return requests.TryDequeue(out var request) ? request : null;
        }
    }

    [TestMethod]
    [DataRow("north south", false, "no update key for 'south'")]
    [DataRow("north broken", false, "broken.key is not an update key")]
    [DataRow("../north", false, "not a gateway's name")]
    [DataRow("north", true, "is the single image")]
    public async Task Bad_input_is_refused_before_any_gateway_is_touched(string names, bool isSingleImage, string cause)
    {
        NewGateway("north");
        folder.Write("broken.key", "secret");

        var result = await CeiboProcess.RunAsync(
            Arguments(FreePort.Next(), isSingleImage ? MadeUpImages.Single() : MadeUpImages.Updatable("1.1.0"), names.Split(' ')));

        Assert.AreEqual(2, result.ExitCode, result.Error);
        Assert.Contains(cause, result.Error);
        Assert.DoesNotContain("secret", result.Error);
    }

    private (GatewayRig Rig, SimulatedLoader Loader) NewGateway(string name)
    {
        var rig = GatewayRig.CalmStudy().LongRun().Configure($$"""{ "gateway": "{{name}}" }""");
        rig.Prefix = $"ceibo/{name}/";
        return (rig, new SimulatedLoader(rig, new KeyFolder(folder.Path).ReadOrCreate(name)));
    }

    private string[] Arguments(int port, byte[] image, params string[] names)
    {
        File.WriteAllBytes(folder.PathOf("release.bin"), image);
        return
        [
            "update", "--broker", $"127.0.0.1:{port}", "--image", folder.PathOf("release.bin"), "--keys", folder.Path, "--gateway",
            .. names,
        ];
    }
}
