using NetTopologySuite.Geometries;

namespace Ceibo.Planning.Audit;

/// <summary>What the auditor found. Devices are referred to by their place in <see cref="Devices"/>.</summary>
internal sealed record AuditReport
{
    public required RadioLimits Limits { get; init; }

    /// <summary>The coordinator comes first.</summary>
    public required IReadOnlyList<AuditedDevice> Devices { get; init; }

    /// <summary>Every pair within the longest link allowed.</summary>
    public required IReadOnlyList<AuditedLink> Links { get; init; }

    /// <summary>All ground within reach of a device, inside the area or not.</summary>
    public required double ReachedM2 { get; init; }

    /// <summary>Null when no area was given.</summary>
    public required AreaCoverage? Coverage { get; init; }

    /// <summary>Each broken rule, as a sentence.</summary>
    public required IReadOnlyList<string> Faults { get; init; }

    public bool Passed => Faults.Count == 0;

    /// <summary>Doubts that break no rule.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            if (Links.Count(link => link.MarginDb < 0) is > 0 and var dead)
            {
                yield return $"The model puts {Units.Count(dead, "link")} below the radio's sensitivity, which it reaches at " +
                    $"{Limits.Model.DistanceM(Limits.SensitivityDbm):0} m. Calibrate the site, or shorten --link-max.";
            }
            else if (Limits.SigmaDb is { } sigmaDb && Links.Count(link => link.MarginDb < sigmaDb) is > 0 and var weak)
            {
                yield return $"The margin of {Units.Count(weak, "link")} is less than the site's scatter of {sigmaDb:0.0} dB, so expect "
                    + "losses there. " +
                    $"Links of at most {Math.Floor(Limits.Model.DistanceM(Limits.SensitivityDbm + sigmaDb))} m keep that much; "
                        + "see --link-max.";
            }
        }
    }
}

/// <param name="Device">The device as it was given.</param>
/// <param name="Hops">To the coordinator; null without a route.</param>
/// <param name="WorstHops">After the worst failure of another router; null if that leaves no route.</param>
/// <param name="Strands">The routers that its failure leaves without a route within the hop limit.</param>
/// <param name="NearestM">To the closest other device, if there is one.</param>
internal sealed record AuditedDevice(Device Device, int? Hops, int? WorstHops, IReadOnlyList<int> Strands, double? NearestM);

internal sealed record AuditedLink(int From, int To, double DistanceM, bool Measured, double ExpectedDbm, double MarginDb);

/// <summary>The area and its uncovered part, in metres east and north of the coordinator.</summary>
internal sealed record AreaCoverage(Geometry Area, Geometry Gaps)
{
    public double Share => 1 - (Gaps.Area / Area.Area);
}
