using System.Net;
using System.Net.Http.Json;
using System.Net.NetworkInformation;
using System.Text;
using System.Text.Json.Nodes;
using Ceibo.Desktop.Mqtt;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Watch;

[TestClass]
public sealed class WatchCommandTests
{
    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public async Task It_serves_on_loopback_all_that_Mosquitto_retains_and_stops_on_a_signal()
    {
        // More than the 1,000 messages that Mosquitto queues for a client by default.
        const int Links = 1500;
        using var broker = await Mosquitto.StartAsync(port => $"listener {port} 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true");
        using var gateway = await TopicRecorder.StartAsync(broker.Address, "unused");
        for (var node = 1; node <= Links; node++)
        {
            await gateway.PublishAsync($"ceibo/hill/links/{node:X16}/{0:X16}", """{"lqi":200}""", retain: true);
        }

        using var ceibo = CeiboProcess.Start("watch", "--broker", $"{broker.Address}", "--http-port", "0");
        var url = new Uri((await ceibo.WaitForTextAsync(@"^http://\S+/(?=\r?\n)")).Value);
        var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Where(listener => listener.Port == url.Port);
        Assert.AreEqual(IPAddress.Loopback, listeners.Single().Address);

        using var http = NewClient(url);
        using var limit = new CancellationTokenSource(Wait.DefaultLimit);
        while ((await http.GetFromJsonAsync<JsonNode>("api/changes?gateway=hill", limit.Token))!["changes"]!.AsArray().Count != Links)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(50));
        }

        Assert.AreEqual(0, (await ceibo.SignalAsync("TERM")).ExitCode);
    }

    [TestMethod]
    public async Task A_broker_that_is_down_a_busy_port_and_a_bad_option_are_each_named()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        var stopped = await EmbeddedBroker.StartAsync();
        await stopped.DisposeAsync();

        async Task FailsAsync(BrokerAddress address, string option, string value, int exitCode, string cause)
        {
            var run = await CeiboProcess.RunAsync("watch", "--broker", $"{address}", option, value);
            Assert.AreEqual(exitCode, run.ExitCode, run.Error);
            Assert.Contains(cause, run.Error);
        }

        await Task.WhenAll(
            FailsAsync(stopped.Address, "--http-port", "0", 1, $"Cannot connect to the broker at {stopped.Address}"),
            FailsAsync(broker.Address, "--http-port", $"{broker.Port}", 1, "--http-port chooses another port"),
            FailsAsync(broker.Address, "--http-port", "70000", 2, "--http-port takes 0 to 65535"),
            FailsAsync(stopped.Address, "--http-address", "0", 2, "--http-address takes one of this machine's IP addresses"));
    }

    [TestMethod]
    [DataRow("Host", "localhost:9000", HttpStatusCode.OK)]
    [DataRow("Host", "site.example", HttpStatusCode.Forbidden)]
    [DataRow("Host", "localhost.site.example", HttpStatusCode.Forbidden)]
    [DataRow("Host", "192.0.2.1", HttpStatusCode.Forbidden)]
    [DataRow("Origin", "http://site.example", HttpStatusCode.Forbidden)]
    [DataRow("Origin", "null", HttpStatusCode.Forbidden)]
    [DataRow("Sec-Fetch-Site", "same-origin", HttpStatusCode.OK)]
    [DataRow("Sec-Fetch-Site", "same-site", HttpStatusCode.Forbidden)]
    [DataRow("Sec-Fetch-Site", "cross-site", HttpStatusCode.Forbidden)]
    public async Task A_foreign_host_or_another_site_is_refused(string header, string value, HttpStatusCode expected)
    {
        await using var bench = await WatchBench.StartAsync();
        using var http = await bench.NewClientAsync();
        http.DefaultRequestHeaders.Add(header, value);

        Assert.AreEqual(expected, (await http.GetAsync("api/changes")).StatusCode);
        Assert.AreEqual(expected, (await http.GetAsync("")).StatusCode);
    }

    [TestMethod]
    [DataRow("""{"gateway":"+","node":"Ruteador 1"}""", HttpStatusCode.NotFound)]
    [DataRow("""{"gateway":"prosperina"}""", HttpStatusCode.BadRequest)]
    [DataRow("""{"gateway":"prosperina","node":"Ruteador 1","count":"many"}""", HttpStatusCode.BadRequest)]
    [DataRow("not JSON", HttpStatusCode.BadRequest)]
    public async Task A_bad_order_for_a_range_test_never_reaches_the_broker(string order, HttpStatusCode expected)
    {
        await using var bench = await WatchBench.StartAsync();
        await bench.RunMinutesAsync(1);
        using var http = await bench.NewClientAsync();

        var answer = await http.PostAsync("api/range-test", new StringContent(order, Encoding.UTF8, "application/json"));

        Assert.AreEqual(expected, answer.StatusCode);
        Assert.IsEmpty(bench.Client.On("#"));
    }

    [TestMethod]
    [DataRow("config", """{"set":{}}""")]
    [DataRow("restart", "{}")]
    [DataRow("permit-join", """{"time":60,"transaction":"mine"}""")]
    public async Task A_request_or_a_field_that_the_page_has_no_use_for_never_reaches_the_broker(string name, string fields)
    {
        await using var bench = await WatchBench.StartAsync();
        await bench.RunMinutesAsync(1);
        using var http = await bench.NewClientAsync();

        var answer = await http.PostAsJsonAsync($"api/request/{name}", new { gateway = "prosperina", fields = JsonNode.Parse(fields) });

        Assert.AreEqual(HttpStatusCode.BadRequest, answer.StatusCode);
        Assert.IsEmpty(bench.Client.On("#"));
    }

    private static HttpClient NewClient(Uri page) => new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = page };
}
