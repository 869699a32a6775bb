using Ceibo.Station.Storage;

namespace Ceibo.Station.Recording;

/// <summary>
/// The numbers under which nodes, sensors and links are stored, given out on first sight.
/// Their rows are never deleted, so what is remembered here stays true whatever other stations do.
/// </summary>
internal sealed class RowIds
{
    public const int LongestName = 100;

    private const int MostRemembered = 200_000;

    private readonly Dictionary<(string Table, object First, object Second), long> known = [];

    public long Node(Sql sql, string gateway, string address) => Find(sql, "nodes", ("gateway", gateway), ("address", address));

    public long Sensor(Sql sql, long node, string name) =>
        Find(sql, "sensors", ("node_id", node), ("name", Payload.Storable(name, LongestName)));

    public long Link(Sql sql, long from, long to) => Find(sql, "links", ("from_id", from), ("to_id", to));

    /// <summary>A rollback takes back the numbers that its transaction gave out.</summary>
    public void Forget() => known.Clear();

    private long Find(Sql sql, string table, (string Column, object Value) first, (string Column, object Value) second)
    {
        if (known.TryGetValue((table, first.Value, second.Value), out var id))
        {
            return id;
        }

        if (known.Count >= MostRemembered)
        {
            Forget();
        }

        return known[(table, first.Value, second.Value)] =
            sql.Whole($"SELECT id FROM {table} WHERE {first.Column} = $1 AND {second.Column} = $2", first.Value, second.Value)
            ?? sql.Whole($"INSERT INTO {table} ({first.Column}, {second.Column}) VALUES ($1, $2) RETURNING id", first.Value, second.Value)!
                .Value;
    }
}
