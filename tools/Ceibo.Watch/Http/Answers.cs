using Microsoft.AspNetCore.Http;

namespace Ceibo.Watch.Http;

/// <summary>The page's calls are answered in the form of a gateway's response, so that it reads both alike.</summary>
internal static class Answers
{
    public static IResult Ok(object? data = null) => Results.Json(new { status = "ok", data });

    /// <param name="code">Lets the page say it in Spanish.</param>
    public static IResult Error(int statusCode, string error, string? code = null) =>
        Results.Json(new { status = "error", error, code }, statusCode: statusCode);
}
