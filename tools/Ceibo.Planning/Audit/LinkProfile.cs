using Ceibo.Common;
using Ceibo.Propagation;
using Ceibo.Terrain;

namespace Ceibo.Planning.Audit;

/// <summary>The ground between two devices, with what it costs their link.</summary>
internal sealed class LinkProfile
{
    private const int Steps = 400;

    public LinkProfile(Device from, Device to, RadioLimits limits, IReadOnlyDictionary<(string, string), double>? measuredM = null)
    {
        (From, To, Limits) = (from, to, limits);
        Ground = limits.Ground ?? throw new InputException("A profile needs the ground's heights. Add --terrain FILE.");
        Link = new LinkJudge([from, to], limits, measuredM).Between(0, 1);
        if (double.IsNaN(Link.LossDb))
        {
            throw Ground.Void($"between {from.Name} and {to.Name}");
        }

        if (Link.DistanceM < LinkJudge.ClosestModelledM)
        {
            throw new InputException($"{from.Name} and {to.Name} stand on one spot, so there is no ground between them.");
        }

        var (startM, endM) = (HeightM(0) + Ground.AntennaM, HeightM(1) + Ground.AntennaM);
        Points = [.. Enumerable.Range(0, Steps + 1).Select(step => (double)step / Steps).Select(share =>
        {
            var (nearM, farM) = (share * Link.DistanceM, (1 - share) * Link.DistanceM);
            return new ProfilePoint(
                nearM,
                HeightM(share) + (nearM * farM / (2 * Relief.EarthRadiusM)),
                double.Lerp(startM, endM, share),
                Math.Sqrt(limits.Model.WavelengthM * nearM * farM / Link.DistanceM));
        })];
    }

    public Device From { get; }

    public Device To { get; }

    public RadioLimits Limits { get; }

    public Ground Ground { get; }

    public AuditedLink Link { get; }

    public IReadOnlyList<ProfilePoint> Points { get; }

    public string Verdict => Link.IsUsable ? "usable"
        : Link.DistanceM > Limits.LinkMaxM || Link.LossDb == 0 ? "not usable: too long" : "not usable: blocked by the ground";

    public IEnumerable<string> Sentences()
    {
        // The ground comes closest to the line where it takes the greatest share of the Fresnel zone.
        var worst = Points.Skip(1).SkipLast(1).MaxBy(point => (point.GroundM - point.SightM) / point.FresnelM)!;
        var clearanceM = worst.SightM - worst.GroundM;
        yield return $"{From.Name} – {To.Name}: {Link.DistanceM:0.0} m, with antennas {Ground.AntennaM:0.##} m above the ground.";
        yield return $"The worst point is {worst.DistanceM:0} m from {From.Name}, where the ground is {Math.Abs(clearanceM):0.0} m "
            + $"{(clearanceM < 0 ? "above" : "below")} the line of sight.";
        yield return $"The ground costs {Link.LossDb:0.0} dB, which leaves {Link.ExpectedDbm:0.0} dBm. "
            + $"A link of {Limits.LinkMaxM:0.##} m on flat ground has {Limits.Model.ExpectedDbm(Limits.LinkMaxM):0.0} dBm.";
        yield return $"The link is {Verdict}.";
    }

    private double HeightM(double share) => Ground.Relief.At(new GeoPoint(
        double.Lerp(From.Position.Lat, To.Position.Lat, share), double.Lerp(From.Position.Lon, To.Position.Lon, share))).HeightM;
}

/// <param name="DistanceM">From the first end.</param>
/// <param name="GroundM">With the earth's bulge.</param>
/// <param name="SightM">The height of the straight line between the antennas.</param>
/// <param name="FresnelM">The radius of the first Fresnel zone.</param>
internal sealed record ProfilePoint(double DistanceM, double GroundM, double SightM, double FresnelM);
