using System.Net;
using System.Net.Sockets;

namespace Ceibo.TestSupport;

internal static class FreePort
{
    /// <summary>A loopback port that nothing listens on now.</summary>
    public static int Next()
    {
        using var listener = new TcpListener(IPAddress.Loopback, port: 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
