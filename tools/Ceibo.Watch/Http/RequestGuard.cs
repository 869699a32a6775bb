using System.Net;
using Microsoft.AspNetCore.Http;

namespace Ceibo.Watch.Http;

/// <summary>Keeps other web sites, open in the operator's browser, from reading or driving the page.</summary>
/// <param name="anyHostName">
/// Safe with accounts or HTTPS: a site that points its own name here has neither the cookie nor the certificate.
/// </param>
internal sealed class RequestGuard(bool anyHostName)
{
    private const string ContentSecurityPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = ContentSecurityPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Referrer-Policy"] = "same-origin";

        var refusal = !anyHostName && !IsOwnHost(context) ? "Open this page by its IP address or as localhost."
            : IsCrossSite(context.Request) ? "Requests from other sites are refused."
            : null;
        return refusal is null ? next(context) : Results.Text(refusal, statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context);
    }

    /// <summary>Any other name could be a site that points its DNS here. The port is free, so that an SSH tunnel works.</summary>
    private static bool IsOwnHost(HttpContext context)
    {
        var host = context.Request.Host.Host;
        if (!IPAddress.TryParse(host, out var address))
        {
            return host.Equals("localhost", StringComparison.OrdinalIgnoreCase);
        }

        var local = context.Connection.LocalIpAddress;
        return IPAddress.IsLoopback(address) || address.Equals(local is { IsIPv4MappedToIPv6: true } ? local.MapToIPv4() : local);
    }

    private static bool IsCrossSite(HttpRequest request)
    {
        var origin = request.Headers.Origin;

        // Behind a proxy that adds HTTPS, the browser's scheme is not the one that arrives here.
        string[] ownOrigins = [$"{request.Scheme}://{request.Host}", $"https://{request.Host}"];
        if (origin.Count > 0 && !ownOrigins.Contains($"{origin}", StringComparer.OrdinalIgnoreCase))
        {
            return true;
        }

        // Following a link to the page gives the linking site nothing.
        var followsLink = HttpMethods.IsGet(request.Method) && request.Path == "/" && request.Headers["Sec-Fetch-Dest"] == "document";
        return !followsLink && request.Headers["Sec-Fetch-Site"].ToString() is not ("" or "none" or "same-origin");
    }
}
