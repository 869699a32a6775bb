using Ceibo.Common;
using Ceibo.Desktop.Mqtt;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Desktop;

[TestClass]
public sealed class EmbeddedBrokerTests
{
    [TestMethod]
    public async Task It_carries_messages_on_a_free_port_and_refuses_a_busy_one()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        using var topics = await TopicRecorder.StartAsync(broker.Address);

        await topics.PublishAsync("a/b", "señal");

        Assert.AreEqual("señal", (await topics.WaitForAsync("a/+")).Payload);
        var error = await Assert.ThrowsAsync<FailureException>(() => EmbeddedBroker.StartAsync(broker.Port));
        Assert.Contains($"port {broker.Port}", error.Message);
    }

    [TestMethod]
    [DataRow("mqttv311")]
    [DataRow("mqttv5")]
    public async Task Two_clients_that_send_no_id_are_both_let_in(string protocol)
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        using var topics = await TopicRecorder.StartAsync(broker.Address);
        await topics.PublishAsync("a", "first", retain: true);
        string[] address = ["-h", "127.0.0.1", "-p", $"{broker.Port}", "-V", protocol];
        using var subscriber = new ChildProcess(Programs.Require("mosquitto_sub"), [.. address, "-t", "#", "-C", "2"]);
        await subscriber.WaitForTextAsync("first");

        using var publisher = new ChildProcess(Programs.Require("mosquitto_pub"), [.. address, "-t", "b", "-m", "second"]);

        Assert.AreEqual("first\nsecond\n", (await subscriber.WaitForExitAsync()).Output.ReplaceLineEndings("\n"));
    }
}
