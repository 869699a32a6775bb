using System.Text;
using System.Text.Json.Nodes;

namespace Ceibo.Station.Notify.Channels;

/// <summary>One POST of JSON. The address may hold a secret, so only its host is ever named.</summary>
internal static class JsonPost
{
    private const int TimeoutS = 10;

    // A redirect would turn the POST into a GET, which a server may answer with success.
    private static readonly HttpClient Direct = NewClient(useProxy: false);
    private static readonly HttpClient ThroughProxy = NewClient(useProxy: true);

    public static async Task<Outcome> SendAsync(
        Uri url,
        JsonObject body,
        IEnumerable<(string Name, string Value)> headers,
        Func<HttpResponseMessage, CancellationToken, Task<Outcome>> judge,
        CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(TimeSpan.FromSeconds(TimeoutS));
        using var request = new HttpRequestMessage(HttpMethod.Post, url)
        {
            Content = new StringContent(body.ToJsonString(), Encoding.UTF8, "application/json"),
        };
        foreach (var (name, value) in headers.Append(("User-Agent", "ceibo")))
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        try
        {
            var client = url.IsLoopback ? Direct : ThroughProxy;
            using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, deadline.Token);
            return await judge(response, deadline.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return Outcome.Failure($"{url.Authority} did not answer in {TimeoutS} s.");
        }
        catch (Exception error) when (error is HttpRequestException or IOException)
        {
            return Outcome.Failure($"Cannot reach {url.Authority}: {error.GetBaseException().Message.TrimEnd('.')}.");
        }
    }

    private static HttpClient NewClient(bool useProxy) => new(new SocketsHttpHandler
    {
        UseProxy = useProxy,
        AllowAutoRedirect = false,
        UseCookies = false,
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
    });
}
