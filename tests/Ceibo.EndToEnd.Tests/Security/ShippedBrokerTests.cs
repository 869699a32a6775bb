using System.Text.Json.Nodes;
using Ceibo.Cli.Broker;
using Ceibo.Common;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Security;

[TestClass]
public sealed class ShippedBrokerTests
{
    private const string Prefix = "ceibo/prosperina/";

    // Making the keys is slow, so the tests share one broker. They run one after another.
    private static readonly ShippedBroker Broker = new();
    private static readonly Lazy<Task> Started = new(Broker.StartAsync);

    [TestInitialize]
    public Task StartBroker() => Started.Value;

    [ClassCleanup]
    public static void StopBroker() => Broker.Dispose();

    [TestMethod]
    [DataRow("password")]
    [DataRow("certificate")]
    public async Task A_gateway_gets_in_and_answers_a_technician_while_an_operator_watches(string way)
    {
        using var folder = new TempFolder();
        using var watcher = await TopicRecorder.StartAsync(Broker.As("operator"));
        using var technician = await TopicRecorder.StartAsync(Broker.As("technician"));
        using var gateway = StartGateway(folder, way);
        await watcher.WaitForAsync(Prefix + "state", state => !state.Retained && state.Field("state") == "online");

        await technician.PublishAsync(Prefix + "request/config", "{}");

        var response = await watcher.WaitForAsync(Prefix + "response/config");
        Assert.AreEqual("ok", response.Field("status"), response.Payload);
        var log = (await gateway.SignalAsync("TERM")).Error;
        Assert.DoesNotContain("of prosperina", log + string.Concat(watcher.On("#")));
        Assert.IsEmpty(watcher.On(Prefix + "request/config"));
    }

    [TestMethod]
    public async Task A_gateway_may_read_its_own_nodes_and_so_clears_one_that_an_earlier_release_left()
    {
        const string Info = Prefix + "nodes/0013A200417D0099/info";
        using var folder = new TempFolder();
        using var earlier = await TopicRecorder.StartAsync(Broker.As("prosperina"));
        await earlier.PublishAsync(Info, """{"address":"0013A200417D0099","lat":-2.15,"lon":-79.97}""", retain: true);
        using var watcher = await TopicRecorder.StartAsync(Broker.As("operator"));

        using var gateway = StartGateway(folder, "password");

        await Wait.UntilAsync(() => watcher.On(Info) is [{ Retained: true }, { Payload: "" }], () => $"the clearing of {Info}");
        await gateway.SignalAsync("TERM");
    }

    [TestMethod]
    [DataRow("wrong password", "check the user name and password")]
    [DataRow("no password", "wants a user name")]
    [DataRow("wrong CA", "not signed by the CA given")]
    [DataRow("no CA", "not signed by a CA that this machine trusts")]
    [DataRow("wrong host name", "not for the host name localhost")]
    [DataRow("no certificate", "client certificate")]
    [DataRow("a stranger's certificate", "client certificate")]
    [DataRow("plain TCP", "without TLS")]
    public async Task A_gateway_is_refused_and_says_why(string way, string reason)
    {
        using var folder = new TempFolder();
        using var watcher = await TopicRecorder.StartAsync(Broker.As("operator"));
        using var gateway = StartGateway(folder, way);

        await gateway.WaitForTextAsync("Cannot connect");

        var result = await gateway.SignalAsync("TERM");
        Assert.Contains(reason, result.Error);
        Assert.AreEqual(0, result.ExitCode);
        Assert.IsEmpty(watcher.On("#").Where(message => !message.Retained));
    }

    [TestMethod]
    [DataRow("operator", Prefix + "request/restart")]
    [DataRow("operator", "ceibo/operator/state")]
    [DataRow("technician", Prefix + "alarms")]
    [DataRow("prosperina", "ceibo/another/alarms")]
    public async Task The_ACL_drops_what_a_user_may_not_publish(string user, string topic)
    {
        using var technician = await TopicRecorder.StartAsync(Broker.As("technician"));
        using var sender = await TopicRecorder.StartAsync(Broker.As(user));

        // The broker acknowledges even what it drops, so a later message that is allowed shows that the first is not coming.
        await sender.PublishAsync(topic, "{}");
        await technician.PublishAsync(Prefix + "request/marker", "{}");

        await technician.WaitForAsync(Prefix + "request/marker");
        Assert.IsEmpty(technician.On(topic));
    }

    [TestMethod]
    public async Task A_gateway_cannot_read_the_requests_to_another()
    {
        using var gateway = await TopicRecorder.StartAsync(Broker.As("prosperina"));
        using var technician = await TopicRecorder.StartAsync(Broker.As("technician"));

        await technician.PublishAsync("ceibo/another/request/config", "{}");
        await technician.PublishAsync(Prefix + "request/marker", "{}");

        await gateway.WaitForAsync(Prefix + "request/marker");
        Assert.IsEmpty(gateway.On("ceibo/another/#"));
    }

    [TestMethod]
    public async Task A_command_gets_in_with_a_password_from_the_environment_or_with_a_certificate()
    {
        string[] trust = ["--ca-file", Broker.PathOf("ca.pem")];
        using var watch = CeiboProcess.Start(
            ["watch", "--http-port", "0", "--broker", $"{ShippedBroker.Host}:{Broker.PasswordPort}", "--username", "operator", .. trust],
            start => start.Environment[BrokerOptions.PasswordVariable] = ShippedBroker.PasswordOf("operator"));
        await watch.WaitForTextAsync("^http://");

        string[] address =
        [
            "--broker", $"{ShippedBroker.Host}:{Broker.CertificatePort}", .. trust, "--cert-file", Broker.PathOf("prosperina.pem"),
        ];
        using var client = await BrokerOptionsTests.Read([.. address, "--key-file", Broker.PathOf("prosperina.key")]).ConnectAsync();

        Assert.IsTrue(client.IsConnected);
        Assert.Throws<InputException>(() => BrokerOptionsTests.Read([.. address, "--key-file", Broker.PathOf("broker.key")]));
    }

    private static ChildProcess StartGateway(TempFolder folder, string way)
    {
        File.Copy(Broker.PathOf(way == "wrong CA" ? "stranger/ca.pem" : "ca.pem"), folder.PathOf("ca.pem"));
        var broker = new JsonObject { ["host"] = way == "wrong host name" ? "localhost" : ShippedBroker.Host };
        if (way == "plain TCP")
        {
            broker["tls"] = false;
        }
        else if (way != "no CA")
        {
            broker["ca_file"] = "ca.pem";
        }

        var byCertificate = way.EndsWith("certificate", StringComparison.Ordinal);
        broker["port"] = byCertificate ? Broker.CertificatePort : Broker.PasswordPort;
        if (byCertificate && way != "no certificate")
        {
            var source = way == "certificate" ? "" : "stranger/";
            File.Copy(Broker.PathOf($"{source}prosperina.pem"), folder.PathOf("client.pem"));
            File.Copy(Broker.PathOf($"{source}prosperina.key"), folder.PathOf("client.key"));
            (broker["cert_file"], broker["key_file"]) = ("client.pem", "client.key");
        }
        else if (!byCertificate && way != "no password")
        {
            (broker["username"], broker["password"]) = ("prosperina",
                way == "wrong password" ? "a guess" : ShippedBroker.PasswordOf("prosperina"));
        }

        var config = folder.Write("gateway.json", new JsonObject { ["gateway"] = "prosperina", ["broker"] = broker }.ToJsonString());
        return CeiboProcess.Start("run", "--config", config, "--port", folder.PathOf("no-radio"), "--data", folder.PathOf("data"));
    }
}
