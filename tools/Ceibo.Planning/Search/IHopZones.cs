using NetTopologySuite.Geometries;

namespace Ceibo.Planning.Search;

/// <summary>
/// Where a router can stand and be one, two, … eleven hops from the coordinator. Redundancy takes
/// nothing from these zones, because any relay can be doubled. So they decide whether a plan exists.
/// </summary>
internal interface IHopZones
{
    /// <summary>The part of the area that some layout can cover.</summary>
    Geometry Coverable { get; }

    /// <summary>The closest place to the target where a router would be within the hop limit, if there is any.</summary>
    Spot? Nearest(Spot target);

    /// <summary>
    /// Of the places with a usable link to this spot, one with the fewest hops, where 0 is the coordinator itself.
    /// Null if the spot would be beyond the hop limit.
    /// </summary>
    (Spot Spot, int Hops)? RelayFor(Spot spot, double limitM, int leastHops = 0);
}
