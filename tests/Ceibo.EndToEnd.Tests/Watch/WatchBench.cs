using System.Globalization;
using System.Net;
using Ceibo.Desktop.Mqtt;
using Ceibo.Simulation;
using Ceibo.TestSupport;
using Ceibo.Watch;
using PuppeteerSharp;

namespace Ceibo.EndToEnd.Tests.Watch;

/// <summary>
/// A broker and the page's server on loopback, fed by the real gateway on an emulated mesh.
/// The page's clock is the mesh's, so it moves only when the test runs the gateway.
/// </summary>
internal sealed class WatchBench : IAsyncDisposable
{
    private const string Requests = "ceibo/+/request/#";

    private readonly BrokerAddress address;
    private readonly List<Publication> unsent = [];
    private EmbeddedBroker? broker;
    private WatchServer? server;
    private PageTab? tab;
    private int requestsPassed;

    private WatchBench(GatewayRig rig, EmbeddedBroker broker, TopicRecorder client)
    {
        (Rig, this.broker, address, Client) = (rig, broker, broker.Address, client);
        rig.PollIntervalMs = 100;
        rig.Broker.Published += unsent.Add;
    }

    public GatewayRig Rig { get; }

    /// <summary>It records the requests, and publishes for the gateway.</summary>
    public TopicRecorder Client { get; private set; }

    /// <summary>The gateway, by default on the study's five nodes, has not run yet.</summary>
    public static async Task<WatchBench> StartAsync(GatewayRig? rig = null)
    {
        var broker = await EmbeddedBroker.StartAsync();
        return new WatchBench(rig ?? GatewayRig.CalmStudy(), broker, await TopicRecorder.StartAsync(broker.Address, Requests));
    }

    /// <summary>Acts on the rig, and then gives the broker what the gateway published meanwhile.</summary>
    public async Task RunAsync(Action<GatewayRig> act)
    {
        act(Rig);

        // The page keeps only the latest of a retained topic, so the earlier ones would only take time.
        var latest = unsent.Where(message => message.Retained).GroupBy(message => message.Topic).Select(topic => topic.Last()).ToHashSet();
        foreach (var message in unsent.Where(message => !message.Retained || latest.Contains(message)))
        {
            await Client.PublishAsync(message.Topic, message.Text, message.Retained);
        }

        unsent.Clear();
    }

    public Task RunMinutesAsync(double minutes) => RunAsync(rig => rig.RunMinutes(minutes));

    /// <summary>Waits for the page's next request and lets the gateway answer it.</summary>
    public async Task AnswerRequestAsync()
    {
        await Wait.UntilAsync(() => Client.On(Requests).Count > requestsPassed, () => "a request from the page");
        var request = Client.On(Requests)[requestsPassed++];
        await RunAsync(rig => rig.Request(request.Topic.Split('/')[^1], request.Payload));
    }

    /// <summary>Publishes what the emulated gateway would not, under its name.</summary>
    public Task PublishAsync(string path, string payload) => Client.PublishAsync(Rig.Prefix + path, payload);

    /// <summary>The time of day that a browser at the site shows for a message's time.</summary>
    public static string ClockOf(Publication message) =>
        DateTimeOffset.Parse((string)message["time"]!, CultureInfo.InvariantCulture).ToOffset(TimeSpan.FromHours(-5))
            .ToString("HH:mm", CultureInfo.InvariantCulture);

    /// <summary>Starts the server. What was published before reaches it as retained messages.</summary>
    public async Task<Uri> ServeAsync(int port = 0)
    {
        server ??= await WatchServer.StartAsync(
            address, new IPEndPoint(IPAddress.Loopback, port), CancellationToken.None, emulated: true, new MeshTime(Rig));
        return server.Url;
    }

    public async Task<PageTab> OpenAsync(Chromium chromium, int widthPx = 1280, string language = "en-US")
    {
        tab = new PageTab(await chromium.NewPageAsync());
        await tab.Page.EmulateTimezoneAsync("America/Guayaquil");
        await tab.Page.Client.SendAsync("Emulation.setUserAgentOverride", new { userAgent = "", acceptLanguage = language });
        await tab.Page.SetViewportAsync(new ViewPortOptions { Width = widthPx, Height = 900 });
        await tab.Page.GoToAsync($"{await ServeAsync()}");
        return tab;
    }

    public async Task StopServerAsync() => await (Interlocked.Exchange(ref server, null)?.DisposeAsync() ?? ValueTask.CompletedTask);

    public async Task StopBrokerAsync()
    {
        Client.Dispose();
        await (Interlocked.Exchange(ref broker, null)?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    /// <summary>It comes back with nothing retained.</summary>
    public async Task StartBrokerAgainAsync()
    {
        broker = await EmbeddedBroker.StartAsync(address.Port);
        Client = await TopicRecorder.StartAsync(address, Requests);
    }

    public async ValueTask DisposeAsync()
    {
        await (tab?.DisposeAsync() ?? ValueTask.CompletedTask);
        await StopServerAsync();
        await StopBrokerAsync();
    }

    private sealed class MeshTime(GatewayRig rig) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeMilliseconds(rig.Clock.TrueUnixMs);
    }
}
