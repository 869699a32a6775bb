using Microsoft.AspNetCore.Http;

namespace Ceibo.Watch.Http;

/// <summary>Serves the page from the assembly, so that the installed tool needs no files beside it and no internet.</summary>
internal static class PageFiles
{
    /// <summary>By path. A build on Windows names the resources with backslashes.</summary>
    private static readonly Dictionary<string, string> Resources =
        typeof(PageFiles).Assembly.GetManifestResourceNames().ToDictionary(resource => resource.Replace('\\', '/'));

    public static IResult Get(string? name)
    {
        name ??= "index.html";
        var contentType = Path.GetExtension(name) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            ".js" => "text/javascript",
            ".txt" => "text/plain",
            ".svg" => "image/svg+xml",
            _ => null,
        };
        return contentType is not null && Resources.TryGetValue($"Page/{name}", out var resource)
            ? Results.Stream(typeof(PageFiles).Assembly.GetManifestResourceStream(resource)!, $"{contentType}; charset=utf-8")
            : Results.NotFound();
    }
}
