using System.Text;

namespace Ceibo.Station.Notify.Channels;

/// <summary>Posts each message as JSON. Any 2xx answer is success.</summary>
internal sealed class WebhookChannel(Uri url, string? authorization) : IChannel
{
    public string Kind => "webhook";

    public static WebhookChannel Read(Settings settings)
    {
        settings.Allow("url", "url_file", "authorization", "authorization_file");
        var url = settings.WebAddress("url", settings.Secret("url") ?? throw settings.Missing("url"));
        var authorization = settings.Secret("authorization");
        return authorization is null || (Ascii.IsValid(authorization) && !authorization.Any(char.IsControl))
            ? new WebhookChannel(url, authorization ?? LoginOf(url))
            : throw settings.Error("authorization", "must be one line of ASCII, such as \"Bearer abc123\".");
    }

    public Task<Outcome> SendAsync(Notice notice, CancellationToken cancellation)
    {
        List<(string, string)> headers = [("Idempotency-Key", notice.Key)];
        if (authorization is not null)
        {
            headers.Add(("Authorization", authorization));
        }

        return JsonPost.SendAsync(url, notice.Fields, headers, (response, _) => Task.FromResult(Judge(response)), cancellation);
    }

    // HttpClient drops a user and password that stand in the address.
    private static string? LoginOf(Uri url) => url.UserInfo.Length == 0
        ? null
        : $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(url.UserInfo)))}";

    private Outcome Judge(HttpResponseMessage response)
    {
        var status = (int)response.StatusCode;
        var wait = response.Headers.RetryAfter;
        return response.IsSuccessStatusCode ? Outcome.Success : Outcome.Failure(
            $"{url.Authority} answered {status} "
                + $"{response.ReasonPhrase}.{(status is >= 300 and < 400 ? " Give the address that it redirects to." : "")}",
            wait?.Delta ?? wait?.Date - (response.Headers.Date ?? DateTimeOffset.UtcNow));
    }
}
