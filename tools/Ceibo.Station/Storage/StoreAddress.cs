namespace Ceibo.Station.Storage;

/// <summary>Where a history is kept.</summary>
internal abstract record StoreAddress
{
    /// <summary>A SQLite file in this folder.</summary>
    internal sealed record Folder(string Path) : StoreAddress;

    /// <summary>A PostgreSQL database.</summary>
    internal sealed record Database(string Connection) : StoreAddress
    {
        /// <summary>The connection may hold a password.</summary>
        public override string ToString() => nameof(Database);
    }
}
