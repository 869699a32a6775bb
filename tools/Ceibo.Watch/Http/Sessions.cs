using System.Net;
using System.Net.Http.Headers;
using System.Security.Claims;
using System.Text;
using Ceibo.Common;
using Ceibo.Watch.Accounts;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Ceibo.Watch.Http;

/// <summary>Signs people in and out, and says who each request is from and what they may do.</summary>
/// <param name="accounts">Null for a page with no sign-in.</param>
internal sealed class Sessions(AccountFile? accounts) : IDisposable
{
    private const string Scheme = CookieAuthenticationDefaults.AuthenticationScheme;
    private const string StampClaim = "stamp";

    /// <summary>An open page renews its session, so a screen on the wall is never signed out.</summary>
    private static readonly TimeSpan IdleLimit = TimeSpan.FromDays(14);

    private readonly PasswordCheck? passwords = accounts is null ? null : new PasswordCheck(accounts);

    /// <summary>Who a request is from, in an endpoint of <see cref="Group"/>.</summary>
    public static Visitor VisitorOf(HttpContext context) => context.Features.Get<Visitor>()!;

    public void AddServices(IServiceCollection services)
    {
        if (accounts is null)
        {
            return;
        }

        services.AddDataProtection().SetApplicationName("ceibo").PersistKeysToFileSystem(CreateKeyFolder(accounts.Path + ".keys"));
        services.AddAuthentication(Scheme).AddCookie(options =>
        {
            options.Cookie.Name = "ceibo";
            options.Cookie.SameSite = SameSiteMode.Strict;
            options.ExpireTimeSpan = IdleLimit;
        });
    }

    public void Map(WebApplication web)
    {
        if (accounts is not null)
        {
            web.UseAuthentication();
            web.MapPost("/api/sign-in", SignInAsync);
            web.MapPost("/api/sign-out", async (HttpContext context, CancellationToken _) =>
            {
                await context.SignOutAsync();
                return Answers.Ok();
            });
        }
    }

    /// <summary>For the endpoints that need these rights.</summary>
    /// <param name="takesBasic">Also takes a name and password in the request itself, for programs that keep no cookie.</param>
    public RouteGroupBuilder Group(WebApplication web, string prefix, Rights needed, bool takesBasic = false) =>
        web.MapGroup(prefix).AddEndpointFilter(async (invocation, next) =>
        {
            var context = invocation.HttpContext;
            var visitor = Identify(context) ?? (takesBasic ? await IdentifyByBasicAsync(context) : null);
            if (visitor is null)
            {
                return Answers.Error(StatusCodes.Status401Unauthorized, "Sign in first.", "signed-out");
            }

            context.Features.Set(visitor);
            return visitor.Rights >= needed
                ? await next(invocation)
                : Answers.Error(StatusCodes.Status403Forbidden, "Only an operator may do that.", "forbidden");
        });

    /// <summary>The file is asked each time, so a removed account, a new role or a new password counts at once.</summary>
    public Visitor? Identify(HttpContext context)
    {
        if (accounts is null)
        {
            // Nobody on the network gets more than a range test without an account: the rest can take away a forest's fire cover.
            var isLocal = context.Connection.RemoteIpAddress is { } address
                && IPAddress.IsLoopback(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address);
            return new Visitor(Name: null, isLocal ? Rights.Operate : Rights.RangeTest);
        }

        try
        {
            return context.User.Identity?.Name is { } name && accounts.Find(name) is { } account
                && context.User.HasClaim(StampClaim, account.Stamp) ? VisitorFor(account) : null;
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            return null;
        }
    }

    public void Dispose() => passwords?.Dispose();

    private static Visitor VisitorFor(Account account) => new(account.Name, account.Role == Role.Operator ? Rights.Operate : Rights.View);

    private static bool IsUnreadable(Exception error) => error is InputException or IOException or UnauthorizedAccessException;

    /// <summary>The keys that seal the cookies are kept, so that a restart of the station signs nobody out.</summary>
    private static DirectoryInfo CreateKeyFolder(string path)
    {
        try
        {
            var folder = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(path)
                : Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            File.Create(Path.Combine(path, Path.GetRandomFileName()), bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
            return folder;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new FailureException(
                $"Cannot write in {path}, which holds the keys of the sign-in cookies. "
                    + "Keep the accounts file in a folder that ceibo watch may write, such as its data folder.",
                error);
        }
    }

    private async Task<IResult> SignInAsync(Credentials given, HttpContext context)
    {
        var (account, refusal) = await CheckAsync(given.Name ?? "", given.Password ?? "", context);
        if (account is null)
        {
            return refusal!;
        }

        var identity = new ClaimsIdentity([new Claim(ClaimTypes.Name, account.Name), new Claim(StampClaim, account.Stamp)], Scheme);
        await context.SignInAsync(new ClaimsPrincipal(identity), new AuthenticationProperties { IsPersistent = true });
        return Answers.Ok();
    }

    private async Task<Visitor?> IdentifyByBasicAsync(HttpContext context)
    {
        var bytes = new byte[4 * (Account.MaxNameLength + Account.MaxPasswordLength)];
        if (AuthenticationHeaderValue.TryParse(context.Request.Headers.Authorization, out var header)
            && header.Scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64String(header.Parameter ?? "", bytes, out var length)
            && Encoding.UTF8.GetString(bytes, 0, length).Split(':', 2) is [var name, var password]
            && (await CheckAsync(name, password, context)).Account is { } account)
        {
            return VisitorFor(account);
        }

        context.Response.Headers.WWWAuthenticate = "Basic realm=\"ceibo\", charset=\"UTF-8\"";
        return null;
    }

    private async Task<(Account? Account, IResult? Refusal)> CheckAsync(string name, string password, HttpContext context)
    {
        try
        {
            var (account, limited) = await passwords!.TryAsync(name, password, context.Connection.RemoteIpAddress, context.RequestAborted);
            return account is not null ? (account, null) : (null, limited
                ? Answers.Error(StatusCodes.Status429TooManyRequests, "Too many failed attempts. Wait a few minutes.", "too-many-attempts")
                : Answers.Error(StatusCodes.Status401Unauthorized, "The name or the password is wrong.", "wrong-password"));
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            const string Sentence = "The station cannot read its accounts file. There, 'ceibo account list' says why.";
            return (null, Answers.Error(StatusCodes.Status503ServiceUnavailable, Sentence, "no-accounts"));
        }
    }

    private sealed record Credentials(string? Name, string? Password);
}
