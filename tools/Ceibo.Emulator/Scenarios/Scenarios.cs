using Ceibo.Propagation;

namespace Ceibo.Emulator;

/// <summary>The sites that come with the emulator.</summary>
internal static class Scenarios
{
    public const string C = "0013A20040E3137A";
    public const string R1 = "0013A20040E43745";
    public const string R2 = "0013A2004124222E";
    public const string R3 = "0013A20040E82BAF";
    public const string R4 = "0013A2004124222B";

    private const double ForestSpacingM = 62;
    private const double ForestJitterM = 3.5;

    private static readonly GeoPoint HighGround = Prosperina(8.19, 34.92);

    /// <summary>
    /// The five nodes that Avellán Beltrán and Madrid Mosquera (ESPOL, 2018) deployed, with their measurements.
    /// They do not say which LQI of a pair belongs to which direction; here the first is what the second node hears.
    /// </summary>
    public static Scenario Study()
    {
        List<NodePlan> nodes =
        [
            new(C, "Coordinador", NodeRole.Coordinator, HighGround),
            new(R1, "Ruteador 1", NodeRole.Router, Prosperina(6.71, 33.96)),
            new(R2, "Ruteador 2", NodeRole.Router, Prosperina(7.46, 36.14)),
            new(R3, "Ruteador 3", NodeRole.Router, Prosperina(6.00, 35.48)),
            new(R4, "Ruteador 4", NodeRole.Router, Prosperina(4.39, 34.02)),
        ];
        return new Scenario("prosperina", nodes)
        {
            SampleIntervalMs = 10_000,
            Links =
            [
                new(C, R1, 213, 218) { DistanceM = 56.82, MeanDbm = -88.0 },
                new(C, R2, 254, 255) { DistanceM = 45.15, MeanDbm = -84.7, TxErrorChance = 2 / 50.0 },
                new(C, R3, 169, 211) { DistanceM = 73.86, MeanDbm = -86.8, TxErrorChance = 4 / 50.0 },
                new(R3, R4, 248, 254) { DistanceM = 69.30, MeanDbm = -81.4, TxErrorChance = 1 / 50.0 },
                new(C, R4, 99, 119),
                new(R1, R2, 254, 247),
                new(R1, R3, 193, 215),
                new(R1, R4, 224, 234),
                new(R2, R3, 251, 232),
                new(R2, R4, 211, 62),
            ],
        };
    }

    /// <summary>
    /// A forest on a triangular grid around the coordinator, with neighbours 55 to 69 m apart. The count
    /// includes the coordinator; the sleeping sensors come on top, each 15 to 30 m from a router.
    /// </summary>
    public static Scenario Forest(int nodeCount, int seed, int sleepingSensors = 0)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(nodeCount, 1);
        var random = new SeededRandom(~seed);
        int reach = (int)Math.Sqrt(nodeCount) + 1;
        var steps = Enumerable.Range(-reach, (2 * reach) + 1).ToList();
        var positions = steps.SelectMany(row => steps.Select(column => (East: column + (row / 2.0), North: row * Math.Sqrt(3) / 2)))
            .OrderBy(point => Math.Round((point.East * point.East) + (point.North * point.North), 6))
            .ThenBy(point => Math.Atan2(point.North, point.East))
            .Take(nodeCount)
            .Select(point => Offset(HighGround, point.East * ForestSpacingM, point.North * ForestSpacingM))
            .Select(point => Scatter(point, ForestJitterM * random.Fraction(), random))
            .ToList();

        var forest = FromPositions(positions, new LeeModel()) with { Name = "forest" };
        for (int sensor = 1; sensor <= sleepingSensors; sensor++)
        {
            var position = Scatter(positions[random.Between(0, nodeCount - 1)], random.Between(15, 30), random);
            forest.Nodes.Add(new NodePlan(GeneratedAddress(forest.Nodes.Count), $"Sensor {sensor}", NodeRole.EndDevice, position));
        }

        return forest;
    }

    /// <summary>A coordinator at the first position and a router at each of the others.</summary>
    public static Scenario FromPositions(IEnumerable<GeoPoint> positions, LeeModel model)
    {
        var nodes = positions.Select((position, index) => index == 0
            ? new NodePlan(GeneratedAddress(index), "Coordinator", NodeRole.Coordinator, position)
            : new NodePlan(GeneratedAddress(index), $"Router {index}", NodeRole.Router, position));
        return new Scenario("site", [.. nodes]) { Model = model };
    }

    /// <summary>The devices of a plan.geojson, given as text, in a forest that may differ from the one it was planned for.</summary>
    public static Scenario FromPlan(string geoJson, LeeModel model) => PlannedSite.Read(geoJson) with { Model = model };

    /// <summary>One radio straight from the box, alone on the bench. A Series 2 comes with the transparent router image.</summary>
    public static Scenario FactoryRadio(RadioFamily family, int? firmware = null)
    {
        var radio = new NodePlan(GeneratedAddress(0), "Radio", NodeRole.Router, HighGround)
        {
            FactoryFresh = true,
            Firmware = firmware ?? (family.IsS2 ? 0x22A7 : null),
        };
        return new Scenario("bench", [radio]) { Family = family };
    }

    /// <summary>An address in Digi's range. Many of them hold bytes that AP=2 must escape.</summary>
    public static string GeneratedAddress(int index) => $"0013A200{0x417D0000 + index:X8}";

    public static GeoPoint Offset(GeoPoint origin, double eastM, double northM)
    {
        return new GeoPoint(
            origin.Lat + (northM / GeoPoint.MetresPerDegreeLat(origin.Lat)),
            origin.Lon + (eastM / GeoPoint.MetresPerDegreeLon(origin.Lat)));
    }

    private static GeoPoint Scatter(GeoPoint origin, double distanceM, SeededRandom random)
    {
        double bearing = 2 * Math.PI * random.Fraction();
        return Offset(origin, distanceM * Math.Sin(bearing), distanceM * Math.Cos(bearing));
    }

    // The whole site lies within 2° 9' S, 79° 58' W.
    private static GeoPoint Prosperina(double southSeconds, double westSeconds)
    {
        return new GeoPoint(-(2 + (9 / 60.0) + (southSeconds / 3600)), -(79 + (58 / 60.0) + (westSeconds / 3600)));
    }
}
