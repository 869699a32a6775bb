using Ceibo.Common;

namespace Ceibo.Station.Storage;

/// <summary>One version's statements: those for both databases, and those that PostgreSQL runs after them.</summary>
internal sealed record Migration(string Both, string PostgresOnly = "");

/// <summary>The history's versions. A released step is never edited: a change is a new step, with a new fixture in the tests.</summary>
internal static class Schema
{
    public static IReadOnlyList<Migration> Steps => [new(Resource.Read("schema-1.sql"), Resource.Read("views-1.sql"))];

    /// <summary>Runs the steps that the history lacks. The caller's transaction makes that all or nothing.</summary>
    public static void Upgrade(Sql sql, Store store, IReadOnlyList<Migration> steps)
    {
        var version = VersionOf(sql, store, steps.Count);
        for (var next = version; next < steps.Count; next++)
        {
            sql.Execute(store.Script(steps[next]));
            Facts.Set(sql, Facts.SchemaVersion, next + 1);
        }

        if (version == 0)
        {
            Facts.Set(sql, Facts.StoreId, Random.Shared.GetHexString(8, lowercase: true));
        }
    }

    /// <summary>Returns the version of a history that can be read as it is.</summary>
    public static int Check(Sql sql, Store store) => VersionOf(sql, store, Steps.Count) switch
    {
        0 => throw new InputException($"There is no history in {store.Description}. 'ceibo watch' starts one."),
        var old when old < Steps.Count => throw new InputException(
            $"The history in {store.Description} has version {old}. Run 'ceibo watch' on it once to upgrade it."),
        var current => current,
    };

    private static int VersionOf(Sql sql, Store store, int newest)
    {
        var version = store.HasSchema(sql) ? Facts.Number(sql, Facts.SchemaVersion) : 0;
        return version <= newest
            ? (int)version
            : throw new InputException(
                $"The history in {store.Description} has version {version}, and this ceibo knows up to {newest}. Upgrade ceibo.");
    }
}
