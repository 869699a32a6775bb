using System.Collections.Concurrent;
using System.Collections.Specialized;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Ceibo.TestSupport;

namespace Ceibo.Station.Tests.Support;

internal sealed record WebCall(string Path, NameValueCollection Headers, JsonNode Body)
{
    public string? this[string field] => Body[field]?.ToString();
}

internal sealed record WebAnswer(int Status, string Body = "", string? Header = null);

/// <summary>A web server on loopback that keeps what it is sent.</summary>
internal sealed class WebStandIn : IDisposable
{
    private readonly HttpListener listener = new();

    public WebStandIn()
    {
        listener.Prefixes.Add(Url.AbsoluteUri);
        listener.Start();
        _ = ServeAsync();
    }

    public Uri Url { get; } = new($"http://127.0.0.1:{FreePort.Next()}/");

    public ConcurrentQueue<WebCall> Calls { get; } = new();

    public Func<WebCall, WebAnswer> Answer { get; set; } = _ => new WebAnswer(204);

    public async Task<WebCall> WaitForAsync(Func<WebCall, bool> condition)
    {
        await Wait.UntilAsync(() => Calls.Any(condition), () => $"another call than {string.Join('\n', Calls.Select(call => call.Body))}");
        return Calls.First(condition);
    }

    public void Dispose() => listener.Close();

    private async Task ServeAsync()
    {
        while (listener.IsListening)
        {
            var context = await listener.GetContextAsync();
            var request = context.Request;
            var call = new WebCall(request.Url!.AbsolutePath, request.Headers, (await JsonNode.ParseAsync(request.InputStream))!);
            var answer = Answer(call);
            Calls.Enqueue(call);
            context.Response.StatusCode = answer.Status;
            if (answer.Header is not null)
            {
                context.Response.Headers.Add(answer.Header);
            }

            context.Response.Close(Encoding.UTF8.GetBytes(answer.Body), willBlock: false);
        }
    }
}
