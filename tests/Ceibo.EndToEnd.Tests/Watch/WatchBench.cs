using System.Globalization;
using System.Net;
using Ceibo.Desktop.Mqtt;
using Ceibo.Simulation;
using Ceibo.Station;
using Ceibo.TestSupport;
using Ceibo.Watch;
using Ceibo.Watch.Accounts;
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
    private BaseStation? station;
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

    /// <summary>Set it before the server starts.</summary>
    public AccountFile? Accounts { get; set; }

    /// <summary>It hears nothing unless <see cref="ListenAsync"/> is called.</summary>
    public BaseStation Station => station ??= BaseStation.Open(new StationOptions(), new MeshTime(Rig));

    /// <summary>It records the requests, and publishes for the gateway.</summary>
    public TopicRecorder Client { get; private set; }

    /// <summary>The gateway, by default on the study's five nodes, has not run yet.</summary>
    public static async Task<WatchBench> StartAsync(GatewayRig? rig = null)
    {
        var broker = await EmbeddedBroker.StartAsync();
        return new WatchBench(rig ?? GatewayRig.CalmStudy(), broker, await TopicRecorder.StartAsync(broker.Address, Requests));
    }

    /// <summary>Has the station store what is published from now on.</summary>
    public Task ListenAsync(StationOptions? options = null)
    {
        station = BaseStation.Open(options ?? new StationOptions(), new MeshTime(Rig));
        return station.ListenAsync(address, CancellationToken.None);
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
    public async Task AnswerRequestAsync(double thenSeconds = 0)
    {
        await Wait.UntilAsync(() => Client.On(Requests).Count > requestsPassed, () => "a request from the page");
        var request = Client.On(Requests)[requestsPassed++];
        await RunAsync(rig =>
        {
            rig.Request(request.Topic.Split('/')[^1], request.Payload);
            rig.RunSeconds(thenSeconds);
        });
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
        var settings = new PageSettings(new(IPAddress.Loopback, port)) { Emulated = true, Clock = new MeshTime(Rig), Accounts = Accounts };
        server ??= await WatchServer.StartAsync(address, Station, settings, CancellationToken.None);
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

    /// <summary>A client of the page's server that keeps cookies, as a browser does.</summary>
    public async Task<HttpClient> NewClientAsync() => new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = await ServeAsync() };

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
        await (station?.DisposeAsync() ?? ValueTask.CompletedTask);
        await StopBrokerAsync();
    }

    private sealed class MeshTime(GatewayRig rig) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeMilliseconds(rig.Clock.TrueUnixMs);
    }
}
