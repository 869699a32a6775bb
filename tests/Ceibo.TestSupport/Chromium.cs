using PuppeteerSharp;

namespace Ceibo.TestSupport;

/// <summary>
/// One installed Chromium for a class of tests, started when the first needs it. It can resolve no name, so it has no internet.
/// </summary>
internal sealed class Chromium : IAsyncDisposable
{
    private IBrowser? browser;

    public async Task<IPage> NewPageAsync()
    {
        browser ??= await LaunchAsync();
        return await browser.NewPageAsync();
    }

    public ValueTask DisposeAsync() => browser?.DisposeAsync() ?? ValueTask.CompletedTask;

    private static Task<IBrowser> LaunchAsync()
    {
        List<string> arguments =
        [
            "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
            "\"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
        ];
        if (Environment.IsPrivilegedProcess && OperatingSystem.IsLinux())
        {
            // Chromium refuses to start its sandbox as root.
            arguments.Add("--no-sandbox");
        }

        return Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Programs.Require("chromium", "chromium-browser", "google-chrome", "chrome"),
            Args = [.. arguments],
            Timeout = (int)Wait.DefaultLimit.TotalMilliseconds,
        });
    }
}
