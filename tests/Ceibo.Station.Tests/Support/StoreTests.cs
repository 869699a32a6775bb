using Ceibo.Station.Storage;
using Ceibo.TestSupport;

namespace Ceibo.Station.Tests.Support;

/// <summary>Tests that run once on each database, through a subclass for each.</summary>
public abstract class StoreTests(bool onPostgres) : IDisposable
{
    private readonly TempFolder folder = new();
    private StoreAddress? address;

    private protected StoreAddress Address => address ??= NewAddress();

    private protected bool OnPostgres => onPostgres;

    public void Dispose()
    {
        folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected string PathOf(string name) => folder.PathOf(name);

    private protected StoreAddress NewAddress() =>
        onPostgres ? SharedPostgres.NewDatabase() : new StoreAddress.Folder(PathOf(Path.GetRandomFileName()));
}
