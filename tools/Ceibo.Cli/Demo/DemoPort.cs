using System.CommandLine;
using System.Net;
using System.Net.NetworkInformation;
using Ceibo.Common;

namespace Ceibo.Cli.Demo;

/// <summary>
/// A port that the demo listens on. The demo needs no set-up, so it steps aside from a busy default; a port that was asked for is never
/// swapped.
/// </summary>
internal sealed class DemoPort(string name, string what, int usualPort)
{
    private const int AnyFreePort = 0;

    public Option<int?> Option { get; } = new(name)
    {
        HelpName = "N",
        Description = $"The port of {what}, on 127.0.0.1; 0 takes any free one. [default: {usualPort}, if it is free]",
    };

    public async Task<T> StartAsync<T>(ParseResult parsed, Func<int, Task<T>> start)
    {
        var asked = parsed.GetValue(Option);
        if (asked is < 0 or > IPEndPoint.MaxPort)
        {
            throw new InputException($"{name} must be from 0 to {IPEndPoint.MaxPort}.");
        }

        var port = asked ?? usualPort;
        if (IsBusy(port))
        {
            port = asked is null
                ? AnyFreePort
                : throw new FailureException($"Port {port} is in use. Give {name} another, or leave it out.");
        }

        try
        {
            return await start(port);
        }
        catch (FailureException) when (asked is null)
        {
            return await start(AnyFreePort);
        }
    }

    // Windows and macOS would let the demo bind loopback over a server that listens on every address, and take its local clients.
    private static bool IsBusy(int port)
    {
        try
        {
            return IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Any(listener => listener.Port == port);
        }
        catch (NetworkInformationException)
        {
            return false;
        }
    }
}
