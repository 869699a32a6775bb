using Ceibo.Station.Storage;
using Ceibo.TestSupport;

namespace Ceibo.Station.Tests.Support;

/// <summary>One server for all the tests, started by the first that needs it. Each has a database of its own there.</summary>
[TestClass]
public sealed class SharedPostgres
{
    private static readonly Lazy<Task<Postgres>> Server = new(() => Task.Run(() => Postgres.StartAsync()));

    [AssemblyCleanup]
    public static async Task StopAsync()
    {
        if (Server is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await (await Server.Value).DisposeAsync();
        }
    }

    internal static StoreAddress.Database NewDatabase() => new(Server.Value.GetAwaiter().GetResult().NewDatabase());
}
