namespace Ceibo.Station.Storage;

/// <summary>A node with the name that it had last.</summary>
internal sealed record StoredNode(long Id, string Gateway, string Address, string? Name, string? Role, double? Lat, double? Lon)
{
    public string Label => Name ?? Address;

    /// <summary>The nodes that meet a condition on <c>n</c>, by their number.</summary>
    public static Dictionary<long, StoredNode> Find(Sql sql, Where where) => sql.List(
        $"SELECT n.id, n.gateway, n.address, n.name, n.role, n.lat, n.lon FROM nodes n {where}",
        row =>
            new StoredNode(row.Whole(), row.Text(), row.Text(), row.TextOrNull(), row.TextOrNull(), row.NumberOrNull(), row.NumberOrNull()),
        where.Arguments).ToDictionary(node => node.Id);
}

/// <summary>One sensor of one node, with the unit that it had last.</summary>
internal sealed record StoredSensor(long Id, long NodeId, string Name, string? Unit)
{
    public const string Supply = "supply_mv";

    /// <summary>The sensors that meet a condition on <c>s</c> and its node <c>n</c>, by their number.</summary>
    public static Dictionary<long, StoredSensor> Find(Sql sql, Where where) => sql.List(
        $"SELECT s.id, s.node_id, s.name, s.unit FROM sensors s JOIN nodes n ON n.id = s.node_id {where}",
        row => new StoredSensor(row.Whole(), row.Whole(), row.Text(), row.TextOrNull()),
        where.Arguments).ToDictionary(sensor => sensor.Id, sensor => sensor with { Unit = sensor.Unit ?? UnitInName(sensor.Name) });

    // The gateway gives no unit for the supply or for a pin without a sensor.
    private static string? UnitInName(string name) => name.EndsWith("_mv", StringComparison.Ordinal) ? "mV" : null;
}

/// <summary>What one node hears of another.</summary>
internal sealed record StoredLink(long Id, StoredNode From, StoredNode To, string? Method, double? SensitivityDbm)
{
    /// <summary>The links of one gateway or of all, by their number.</summary>
    public static Dictionary<long, StoredLink> Find(Sql sql, string? gateway)
    {
        var where = new Where().And("n.gateway = ?", gateway);
        var links = sql.List(
            $"SELECT l.id, l.from_id, l.to_id, l.rssi_method, l.sensitivity_dbm FROM links l JOIN nodes n ON n.id = l.from_id {where}",
            row => (Id: row.Whole(), From: row.Whole(), To: row.Whole(), Method: row.TextOrNull(), Sensitivity: row.NumberOrNull()),
            where.Arguments);

        // Read second, so that a link that was stored meanwhile finds its nodes.
        var nodes = StoredNode.Find(sql, where);
        return links.ToDictionary(
            link => link.Id, link => new StoredLink(link.Id, nodes[link.From], nodes[link.To], link.Method, link.Sensitivity));
    }
}
