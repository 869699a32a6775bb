using Ceibo.Propagation;
using Ceibo.Station.Storage;

namespace Ceibo.Station.Alarms;

/// <summary>What something is called and where it stands, as far as that is known.</summary>
internal sealed record Place(string? Name, double? Lat, double? Lon)
{
    private const int LongestName = 200;

    private static readonly Place Unknown = new(null, null, null);

    public GeoPoint? Point => Lat is { } lat && Lon is { } lon ? new GeoPoint(lat, lon) : null;

    public static Place Of(Payload body) => (body.Number("lat"), body.Number("lon")) is ( >= -90 and <= 90, >= -180 and <= 180) and var at
        ? new Place(body.Text("name", LongestName), at.Item1, at.Item2)
        : new Place(body.Text("name", LongestName), null, null);

    /// <summary>A node's place, the middle of a link, or for the site and the gateway the position of the coordinator.</summary>
    public static Place Find(Sql sql, string gateway, string subject)
    {
        if (subject.Split('/') is [var from, var to])
        {
            var (first, second) = (Find(sql, gateway, from), Find(sql, gateway, to));
            return new Place($"{first.Name ?? from} → {second.Name ?? to}", (first.Lat + second.Lat) / 2, (first.Lon + second.Lon) / 2);
        }

        return subject is "site" or StationAlarms.GatewaySubject
            ? Coordinator(sql, gateway) with { Name = gateway }
            : Node(sql, gateway, "address = $2", subject);
    }

    public static Place Coordinator(Sql sql, string gateway) => Node(sql, gateway, "role = $2", "coordinator");

    /// <summary>This place, with what it lacks taken from another.</summary>
    public Place Or(Place other) => (Lat is null ? other : this) with { Name = Name ?? other.Name };

    private static Place Node(Sql sql, string gateway, string condition, string value) => sql.List(
        $"SELECT name, lat, lon FROM nodes WHERE gateway = $1 AND {condition} ORDER BY id DESC LIMIT 1",
        row => new Place(row.TextOrNull(), row.NumberOrNull(), row.NumberOrNull()),
        gateway, value).FirstOrDefault(Unknown);
}
