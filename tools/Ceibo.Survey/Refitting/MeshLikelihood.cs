using MathNet.Numerics;

namespace Ceibo.Survey.Refitting;

/// <summary>What is assumed of a parameter before the links are seen: a normal distribution.</summary>
internal readonly record struct Prior(double Mean, double Sigma);

/// <summary>
/// How probable a model makes what a mesh reported. Each pair's power is normal about the model. Every pair gives its LQI, or
/// that it was too weak to be listed. A pair that carried traffic also gives its RSSI, which is judged given that LQI. The mesh
/// picks its routes by LQI, so its choice of links then carries no further information. In wind it also picks their best
/// moments, which this does not allow for.
/// </summary>
internal sealed class MeshLikelihood
{
    public const int Level = 0;
    public const int Exponent = 1;
    public const int LogShadowing = 2;

    private const int LogLqiError = 3;
    private const int LogRssiError = 4;
    private const int LogFading = 5;
    private const int CutOff = 6;
    private const int GroundShare = 7;
    private const int CurveStart = 8;
    private const int FirstLogSlope = 9;

    // A wrong position, a blocked path or an RSSI credited to the wrong neighbour must not drag the fit, so both tails are heavy.
    private const double StrayShare = 0.003;
    private const double StraySpread = 4;
    private const double RssiFreedom = 6;

    // Further down than this, the normal distribution's tail is lost in rounding.
    private const double DeepestSigmas = -6;

    private readonly IReadOnlyList<NodePair> pairs;
    private readonly double[] decades;
    private readonly LqiScale scale;
    private readonly double fadingDb;

    public MeshLikelihood(IReadOnlyList<NodePair> pairs, double referenceM, double sensitivityDbm, RefitSettings settings)
    {
        (this.pairs, fadingDb, scale) = (pairs, settings.FadingDb, new LqiScale(pairs));
        decades = [.. pairs.Select(pair => Math.Log10(pair.DistanceM / referenceM))];

        // The fading, the cut-off and the ground's share can hardly be told from a history, so their doubt goes into the intervals.
        // The rest are wide, and only keep the fit of a small mesh finite.
        Priors =
        [
            new(pairs.Where(pair => pair.HasUsableRssi).Average(pair => pair.MeanDbm!.Value + pair.EdgeDb + pair.FurtherDb), 30),
            settings.Exponent is { } held ? new(held, 1e-4) : new(3, 3),
            new(Math.Log(4), 1),
            new(Math.Log(0.7), 0.7),
            new(Math.Log(0.7), 0.7),
            new(Math.Log(fadingDb), 0.15),
            new(sensitivityDbm, 1),
            new(1, 0.3),
            new(sensitivityDbm, 20),
            .. Enumerable.Repeat(new Prior(Math.Log(3), 1.5), scale.Pieces),
        ];
    }

    /// <summary>One for each parameter.</summary>
    public Prior[] Priors { get; }

    /// <summary>The negative log-likelihood of each pair, less a constant.</summary>
    public double[] Costs(double[] parameters)
    {
        var curve = scale.Curve(parameters[CurveStart], parameters.AsSpan(FirstLogSlope));
        var (shadowing, fading) = (Math.Exp(2 * parameters[LogShadowing]), Math.Exp(parameters[LogFading]));
        var rssiError = Math.Exp(2 * parameters[LogRssiError]);
        var variance = shadowing + Math.Exp(2 * parameters[LogLqiError]);
        var (sigma, trust) = (Math.Sqrt(variance), shadowing / variance);
        var costs = new double[pairs.Count];
        for (var index = 0; index < costs.Length; index++)
        {
            var pair = pairs[index];
            var modelDbm = parameters[Level] - (10 * parameters[Exponent] * decades[index])
                - pair.EdgeDb - (parameters[GroundShare] * pair.FurtherDb);
            var (lowDbm, highDbm) = pair switch
            {
                { IsCensored: true, LeastLqi: { } least } => (double.NegativeInfinity, curve[least]),
                { Lqi: { } lqi } => (curve[lqi], lqi < LqiScale.Saturated ? curve[lqi + 1] : double.PositiveInfinity),
                _ => (parameters[CutOff], double.PositiveInfinity),
            };
            var (low, high) = ((lowDbm - modelDbm) / sigma, (highDbm - modelDbm) / sigma);

            // Without tables nothing says which pairs went unheard, and a link is only known to be above the cut-off.
            costs[index] = pair.LeastLqi is null ? 0 : -Math.Log(
                double.Epsilon + ((1 - StrayShare) * Between(low, high)) + (StrayShare * Between(low / StraySpread, high / StraySpread)));
            if (pair.HasUsableRssi)
            {
                var (shift, spread) = double.IsFinite(high) ? ((low + high) / 2, (high - low) * (high - low) / 12) : Above(low);
                var powerDbm = modelDbm + (trust * sigma * shift);
                var doubt = (shadowing * (1 - trust)) + (trust * shadowing * spread);

                // Packets under the cut-off leave no sample, which lifts a weak link's mean and flattens its response to the power.
                var (lift, response) = Above((parameters[CutOff] - powerDbm) / fading);

                // A mean of running means counts the first packets several times, which doubles its variance.
                var scatter = (response * response * doubt) + rssiError + (2 * fadingDb * fadingDb / pair.Samples);
                var miss = pair.MeanDbm!.Value - powerDbm - (fading * lift);
                costs[index] += (Math.Log(scatter) + ((RssiFreedom + 1) * Math.Log(1 + (miss * miss / scatter / RssiFreedom)))) / 2;
            }
        }

        return costs;
    }

    private static double Tail(double sigmas) => SpecialFunctions.Erfc(sigmas / Constants.Sqrt2) / 2;

    private static double Between(double low, double high) => low > 0 ? Tail(low) - Tail(high) : Tail(-high) - Tail(-low);

    /// <summary>The mean and variance of the part of a standard normal distribution that lies above a bound.</summary>
    private static (double Mean, double Variance) Above(double bound)
    {
        var kept = Math.Min(bound, -DeepestSigmas);
        var mean = Math.Exp(-kept * kept / 2) / Constants.Sqrt2Pi / Tail(kept);
        return (mean + bound - kept, 1 - (mean * (mean - kept)));
    }
}
