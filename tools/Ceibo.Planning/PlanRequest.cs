using NetTopologySuite.Geometries;

namespace Ceibo.Planning;

/// <param name="Area">In degrees. It is empty when only sensors are to be connected.</param>
/// <param name="Fixed">The coordinator, then the routers that must stay where they are. Empty when the planner chooses gateways.</param>
/// <param name="Limits">What the plan must meet.</param>
internal sealed record PlanRequest(Geometry Area, IReadOnlyList<Device> Fixed, RadioLimits Limits)
{
    public int Seed { get; init; } = 1;

    /// <summary>Scales the work that the search may do.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>Sleeping sensors that the mesh must reach.</summary>
    public IReadOnlyList<Device> Sensors { get; init; } = [];

    /// <summary>Set when the planner is to choose where the gateways stand.</summary>
    public GatewayChoice? Gateways { get; init; }

    /// <summary>How far the user's outline may lie from <see cref="Area"/>, if that was thinned.</summary>
    public double OutlineErrorM { get; init; }

    /// <summary>Distances between installed radios that override their coordinates, keyed by two addresses.</summary>
    public IReadOnlyDictionary<(string, string), double>? MeasuredM { get; init; }

    /// <summary>Names that new routers must not take, beside those of the fixed devices and the sensors.</summary>
    public IReadOnlyCollection<string> TakenNames { get; init; } = [];
}

/// <param name="Name">Each gateway is called this, with its number.</param>
/// <param name="Sites">The only places with power and an uplink; null if any place in the area will do.</param>
internal sealed record GatewayChoice(string Name, IReadOnlyList<Device>? Sites = null);
