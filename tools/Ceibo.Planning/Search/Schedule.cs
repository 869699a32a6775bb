namespace Ceibo.Planning.Search;

/// <summary>
/// How one annealing run cools. Temperatures are in routers' worth of ground; stiffness is the cost
/// of a link twice as long as allowed. Both change geometrically from the first value to the last.
/// </summary>
internal sealed record Schedule(double FirstTemperature, double LastTemperature, double FirstStiffness, double LastStiffness)
{
    /// <summary>Hot and with soft links, so that loops can trade routers and change shape.</summary>
    public static readonly Schedule Explore = new(0.02, 0.002, 1, 8);

    /// <summary>Cold and ever stiffer, until no link is too long.</summary>
    public static readonly Schedule Settle = new(0.001, 0.00002, 8, 2000);

    /// <summary>Eases close neighbours apart in a layout that is already sound.</summary>
    public static readonly Schedule Spread = new(0.0005, 0.00002, 50, 4000);

    /// <summary>The cost of two devices on one spot. It falls to nothing at the preferred spacing.</summary>
    public double Crowding { get; init; }

    public Schedule Stiffened(double factor) =>
        this with { FirstStiffness = FirstStiffness * factor, LastStiffness = LastStiffness * factor };

    public double Temperature(double progress) => FirstTemperature * Math.Pow(LastTemperature / FirstTemperature, progress);

    public double Stiffness(double progress) => FirstStiffness * Math.Pow(LastStiffness / FirstStiffness, progress);
}
