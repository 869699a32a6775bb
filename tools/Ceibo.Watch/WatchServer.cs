using System.Net;
using System.Net.Sockets;
using Ceibo.Common;
using Ceibo.Desktop.Mqtt;
using Ceibo.Watch.Http;
using Ceibo.Watch.Topics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Ceibo.Watch;

/// <summary>The operator's page as one object, which <c>ceibo watch</c> and <c>ceibo demo</c> both start.</summary>
internal sealed class WatchServer : IAsyncDisposable
{
    public const int DefaultPort = 8080;

    private const int MaxRequestBytes = 4096;
    private const int MaxConnections = 256;

    private readonly WebApplication web;
    private readonly BrokerFeed feed;

    private WatchServer(WebApplication web, BrokerFeed feed)
    {
        this.web = web;
        this.feed = feed;
    }

    public Uri Url => Openable(new Uri(web.Urls.Single()));

    /// <summary>Returns once the topics are subscribed to and the page is being served.</summary>
    /// <param name="listen">Port 0 takes any free port.</param>
    /// <param name="emulated">Has the page say so, since nothing in the topics does.</param>
    /// <param name="clock">What ages are measured against, when that is not this machine's clock.</param>
    public static async Task<WatchServer> StartAsync(
        BrokerAddress broker, IPEndPoint listen, CancellationToken cancellation, bool emulated = false, TimeProvider? clock = null)
    {
        var store = new TopicStore(new StoreLimits(), clock ?? TimeProvider.System);
        var feed = new BrokerFeed(broker, store);
        var server = new WatchServer(BuildWeb(new PageApi(store, feed, broker.ToString(), emulated), listen), feed);
        try
        {
            await feed.StartAsync(cancellation);
            await server.ListenAsync(listen, cancellation);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        // No grace: a request that is waiting for a gateway must not hold up Ctrl+C.
        await web.StopAsync(new CancellationToken(canceled: true));
        await web.DisposeAsync();
        await feed.DisposeAsync();
    }

    /// <summary>"Every address" is something to listen on, but nothing that a browser can open.</summary>
    internal static Uri Openable(Uri listening) =>
        listening.Host is "0.0.0.0" or "[::]" ? new UriBuilder(listening) { Host = "localhost" }.Uri : listening;

    private static WebApplication BuildWeb(PageApi api, IPEndPoint listen)
    {
        // The empty builder reads no environment variable or settings file, so none can move the page off loopback.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = MaxRequestBytes;
            kestrel.Limits.MaxConcurrentConnections = MaxConnections;
            kestrel.Listen(listen);
        });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CallerLifetime>();

        var web = builder.Build();
        web.Use(RequestGuard.InvokeAsync);
        web.MapGet("/api/changes", api.Changes);
        web.MapPost("/api/range-test", api.RangeTestAsync);
        web.MapGet("/{**name}", PageFiles.Get);
        return web;
    }

    private async Task ListenAsync(IPEndPoint listen, CancellationToken cancellation)
    {
        try
        {
            await web.StartAsync(cancellation);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw new FailureException(
                $"Cannot serve the page on {listen}: {error.GetBaseException().Message.TrimEnd('.')}. --http-port chooses another port.");
        }
    }

    /// <summary>Leaves Ctrl+C to the command. The default lifetime would take it.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
